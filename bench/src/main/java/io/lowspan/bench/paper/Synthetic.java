package io.lowspan.bench.paper;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Orthonormal;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Loss;
import java.util.Arrays;

/** Appendix A.1's data: random singular vectors, a given decay, and targets without noise. */
final class Synthetic {
  static final double LAMBDA = 1e-4;

  enum Decay {
    EXPONENTIAL,
    POLYNOMIAL;

    /** Returns the j-th singular value over the root of n; the error is predicted to follow it. */
    double at(double j) {
      return this == EXPONENTIAL ? Math.exp(-0.05 * j) : 1 / j;
    }

    String label() {
      return this == EXPONENTIAL ? "exponential decay" : "polynomial decay";
    }
  }

  private final MatrixView a;
  private final double[] margins;

  Synthetic(Decay decay, Setup setup, int trial) {
    int n = setup.quick() ? 100 : 1000;
    MatrixView left = gaussian(n, n, trial, 1);
    MatrixView right = gaussian(2 * n, n, trial, 2);
    Orthonormal.columnsInPlace(left);
    Orthonormal.columnsInPlace(right);
    for (int j = 0; j < n; j++) {
      Blas.scale(Math.sqrt(n) * decay.at(j + 1), left.column(j));
    }
    a = product(left, right.transposed());
    margins = new double[n];
    Blas.gemv(1, a, gaussian(2 * n, 1, trial, 3), 0, MatrixView.of(margins));
  }

  static MatrixView gaussian(int rows, int columns, int trial, int stream) {
    MatrixView matrix = zeros(rows, columns);
    Gaussian.fill(matrix, trial, stream, 0, 0);
    return matrix;
  }

  static MatrixView product(MatrixView left, MatrixView right) {
    MatrixView product = zeros(left.rows(), right.columns());
    Blas.gemm(1, left, right, 0, product);
    return product;
  }

  static MatrixView zeros(int rows, int columns) {
    return MatrixView.of(new double[rows * columns], rows, columns);
  }

  MatrixView features() {
    return a;
  }

  /** The targets are the planted margins' signs for a classifier, else their positive parts. */
  Dataset data(Loss loss) {
    return Dataset.of(
        a,
        Arrays.stream(margins)
            .map(z -> loss.isClassification() ? Math.signum(z) : Math.max(0, z))
            .toArray());
  }
}

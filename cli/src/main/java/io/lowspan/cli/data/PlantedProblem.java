package io.lowspan.cli.data;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Orthonormal;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Dataset;
import java.util.Arrays;

/**
 * The synthetic problem of Lacotte, Pilanci and Pavone (NeurIPS 2019, appendix A.1): {@code A = U S
 * V^T} with random orthonormal U and V and {@code S_jj = sqrt(n) / j}, and as labels the signs of
 * {@code A x} for a planted Gaussian x.
 */
public record PlantedProblem(Matrix features, Dataset dataset) implements AutoCloseable {

  /** Generates a problem with no more rows than columns. */
  public static PlantedProblem generate(int rows, int columns, long seed, Context context) {
    try (Matrix u = Matrix.allocate(Precision.F64, rows, rows);
        Matrix v = Matrix.allocate(Precision.F64, columns, rows)) {
      fillOrthonormal(u, seed + 1, context);
      fillOrthonormal(v, seed + 2, context);
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < rows; j++) {
          u.set(i, j, u.get(i, j) * Math.sqrt(rows) / (j + 1));
        }
      }
      Matrix a = Matrix.allocate(Precision.F64, rows, columns);
      Blas.gemm(1.0, u, v.transposed(), 0.0, a, context);

      MatrixView planted = MatrixView.of(new double[columns]);
      Gaussian.fill(planted, seed + 3);
      double[] labels = new double[rows];
      Blas.gemm(1.0, a, planted, 0.0, MatrixView.of(labels), context);
      Arrays.setAll(labels, row -> labels[row] > 0 ? 1 : 0);
      return new PlantedProblem(a, Dataset.of(a, labels));
    }
  }

  private static void fillOrthonormal(MatrixView matrix, long seed, Context context) {
    Gaussian.fill(matrix, seed);
    Orthonormal.columnsInPlace(matrix, context);
  }

  @Override
  public void close() {
    features.close();
  }
}

package io.lowspan.solver.internal.rows;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Triangle;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Order;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.run.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Forms {@code [B 1]^T D [B 1]} for several diagonal matrices D. */
final class SubspaceHessians {
  private final MatrixView b;
  private final int stride;
  private final Products products;
  private final Run run;

  /** Uses every {@code stride}-th row of B, which is stored by rows. */
  SubspaceHessians(MatrixView b, int stride, Products products, Run run) {
    int rows = Math.ceilDiv(b.rows(), stride);
    this.b =
        MatrixView.of(
            b.segment(), b.precision(), rows, b.columns(), Order.BY_ROWS, b.rowStride() * stride);
    this.stride = stride;
    this.products = products;
    this.run = run;
  }

  void write(double[][] curvatures, List<MatrixView> out) {
    int m = b.columns();
    // Least squares has one curvature for all its targets, and so have all classes at the start.
    List<Integer> distinct = new ArrayList<>();
    for (int c = 0; c < curvatures.length; c++) {
      if (c == 0 || !Arrays.equals(curvatures[c], curvatures[c - 1])) {
        distinct.add(c);
      }
    }
    double[][] sampled = new double[distinct.size()][];
    Arrays.setAll(sampled, s -> sample(curvatures[distinct.get(s)]));
    double[][] borders = products.multiplyTransposed(new DenseBlock(b), b.precision(), sampled);
    for (int c = 0, s = 0; c < curvatures.length; c++) {
      MatrixView hessian = out.get(c);
      if (s < sampled.length && distinct.get(s) == c) {
        if (m > 0) {
          gram(sampled[s], hessian.block(0, 0, m, m));
        }
        for (int j = 0; j <= m; j++) {
          hessian.set(m, j, borders[s][j]);
        }
        s++;
      } else {
        Blas.copy(out.get(c - 1), hessian, run.engine());
      }
    }
  }

  private double[] sample(double[] curvature) {
    if (stride == 1) {
      return curvature;
    }
    double[] sampled = new double[b.rows()];
    Arrays.setAll(sampled, i -> stride * curvature[i * stride]);
    return sampled;
  }

  /** Sums in the precision of B, as the result only preconditions. */
  private void gram(double[] curvature, MatrixView out) {
    run.checkStop();
    int m = b.columns();
    MatrixView weights = products.stage(new double[][] {curvature}, b.rows(), b.precision());
    MatrixView gram = products.result(b.precision(), m, m);
    Blas.scale(0, gram, run.engine());
    Blas.syrk(Triangle.LOWER, 1, b, weights, 0, gram, run.engine());
    Blas.copy(gram, out, run.engine());
  }
}

package io.lowspan.bench.paper;

import io.lowspan.bench.paper.Synthetic.Decay;
import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Orthonormal;
import io.lowspan.kernels.SymmetricEigen;
import io.lowspan.kernels.Triangle;
import io.lowspan.memory.MatrixView;

/** Section 3.1: the condition number of the sketched logistic problem at 0, rescaled or not. */
record Conditioning(Setup setup) {
  /** Past this, the smallest eigenvalue of an f64 matrix is rounding error. */
  private static final double HIGHEST = 1e15;

  void run(Page page) {
    for (Decay decay : Decay.values()) {
      MatrixView a = new Synthetic(decay, setup, 0).features();
      // A is wide, so the primal's least curvature is lambda.
      double primal = 1 + Math.pow(decay.at(1), 2) / 4 / Synthetic.LAMBDA;
      Grid grid = new Grid("m");
      for (int m : setup.sizes(8).stream().filter(size -> size <= 256).toList()) {
        MatrixView sketch =
            Synthetic.product(a.transposed(), Synthetic.gaussian(a.rows(), m, 0, 4));
        grid.add(m, "as drawn", conditionNumber(a, sketch));
        int rank = Orthonormal.columnsInPlace(sketch);
        grid.add(m, "rescaled", conditionNumber(a, sketch.block(0, 0, sketch.rows(), rank)));
        grid.add(m, "primal", primal);
      }
      page.table(
          "Condition numbers, " + decay.label() + ".",
          grid,
          cell -> cell.mean() < HIGHEST ? Page.twoDigits(cell.mean()) : "over 1e15");
      page.panel(decay.label(), "sketch size", "condition number", grid);
    }
  }

  /** Returns that of {@code S^T (A^T A / 4n + lambda I) S}. */
  private static double conditionNumber(MatrixView a, MatrixView sketch) {
    int m = sketch.columns();
    MatrixView hessian = Synthetic.zeros(m, m);
    Blas.syrk(Triangle.LOWER, 0.25 / a.rows(), Synthetic.product(a, sketch), 0, hessian);
    Blas.syrk(Triangle.LOWER, Synthetic.LAMBDA, sketch, 1, hessian);
    double[] values = new double[m];
    SymmetricEigen.decompose(hessian, MatrixView.of(values), Synthetic.zeros(m, m));
    return values[0] * HIGHEST > values[m - 1] ? values[m - 1] / values[0] : HIGHEST;
  }
}

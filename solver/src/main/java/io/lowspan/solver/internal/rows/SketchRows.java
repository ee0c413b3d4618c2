package io.lowspan.solver.internal.rows;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;

/** The part of {@link Rows} that builds a sketch. Here W holds the rows' sample weights. */
public interface SketchRows {
  /** Returns the precision of B and of the products that need not be exact. */
  Precision precision();

  /** Makes all later products F64. B keeps its precision until it is projected again. */
  void useExactProducts();

  /** Sets {@code out = A^T G} for {@code G = sqrt(W) T}, and returns the column sums of G. */
  double[] sketch(TestMatrix test, MatrixView out);

  /** Sets {@code out = A^T G} for {@code G = W (A x + offsets)}; returns the column sums of G. */
  double[] powerStep(MatrixView x, double[] offsets, MatrixView out);

  /** Keeps the first {@code kept} columns of B and appends {@code A x + offsets}. */
  void project(int kept, MatrixView x, double[] offsets);
}

package io.lowspan.kernels.internal.range;

import io.lowspan.kernels.Context;
import io.lowspan.kernels.Orthonormal;
import io.lowspan.memory.MatrixView;

/**
 * Grows an orthonormal basis of the directions that a matrix stretches most, for the solver's
 * sketch and for the truncated SVD.
 */
public final class RangeFinder {
  /** The products that give new directions. */
  @FunctionalInterface
  public interface Products {
    /**
     * Overwrites the columns: at step 0 with a sketch of the matrix, and later with their own power
     * step.
     */
    void fill(MatrixView fresh, int step);
  }

  private RangeFinder() {}

  /**
   * Fills the columns after the first {@code known}, and returns the rank, after which they are
   * zero.
   */
  public static int grow(
      MatrixView basis, int known, int powerSteps, Products products, Context context) {
    int rank = basis.columns();
    for (int step = 0; step <= powerSteps && rank > known; step++) {
      products.fill(basis.block(0, known, basis.rows(), rank - known), step);
      rank = Orthonormal.columnsInPlace(basis.block(0, 0, basis.rows(), rank), known, context);
    }
    return rank;
  }
}

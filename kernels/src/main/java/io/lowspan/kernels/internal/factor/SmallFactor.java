package io.lowspan.kernels.internal.factor;

import io.lowspan.kernels.NotPositiveDefiniteException;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Platform;
import io.lowspan.kernels.internal.leaf.Sizes;
import io.lowspan.memory.MatrixView;

/** Factors and solves with small native triangles where they lie, with no workspace. */
public final class SmallFactor {
  private SmallFactor() {}

  public static boolean tryCholesky(MatrixView a) {
    if (a.rows() > Sizes.SMALL_FACTOR || !Platform.OFF_HEAP.isInstance(a.segment())) {
      return false;
    }
    int bytes = a.precision().bytes();
    int pivot =
        Leaves.of(a.precision())
            .small()
            .factor(a.rows(), a.segment(), 0, a.rowStride() * bytes, a.columnStride() * bytes);
    if (pivot >= 0) {
      throw new NotPositiveDefiniteException(pivot, a.get(pivot, pivot));
    }
    return true;
  }

  /**
   * Returns whether {@link #solve} takes this system. Without vectors it takes only a few sides.
   */
  public static boolean suits(MatrixView t, MatrixView b) {
    boolean vectors = b.columnStride() == 1 && b.columns() >= Leaves.of(b.precision()).lanes();
    return t.rows() <= Sizes.SMALL_SOLVE
        && t.rows() == b.rows()
        && (b.columns() <= 3
            || (b.columns() <= Sizes.SMALL_SOLVE && (vectors || t.rows() <= Sizes.SMALL_FACTOR)))
        && t.precision() == b.precision()
        && Platform.OFF_HEAP.isInstance(t.segment())
        && Platform.OFF_HEAP.isInstance(b.segment());
  }

  /** Solves with T or its transpose, which is then lower or upper. */
  public static void solve(boolean lower, boolean transposed, MatrixView t, MatrixView b) {
    // An upper triangle is a lower one walked backwards.
    long bytes = b.precision().bytes();
    long step = lower ? bytes : -bytes;
    long origin = lower ? 0 : (t.rows() - 1) * bytes;
    Leaves.of(b.precision())
        .small()
        .substitute(
            t.rows(),
            b.columns(),
            t.segment(),
            origin * (t.rowStride() + t.columnStride()),
            step * (transposed ? t.columnStride() : t.rowStride()),
            step * (transposed ? t.rowStride() : t.columnStride()),
            b.segment(),
            origin * b.rowStride(),
            step * b.rowStride(),
            bytes * b.columnStride());
  }
}

package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/** Adds multiples of four long rows to a few sums. Of all products it reads memory the fastest. */
public abstract class Axpys {
  /** The rows of B in one call. */
  public static final int ROWS = 4;

  /** The most sums, for which all the factors must fit in registers. */
  public static final int SUMS = Platform.REGISTERS == 32 ? 4 : 2;

  /**
   * Computes {@code C += A B} for A ({@code sums} x 4) and B (4 x {@code columns}), all by rows.
   */
  public abstract void accumulate(
      int sums,
      int columns,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment b,
      long bAt,
      long bRow,
      MemorySegment c,
      long cAt,
      long cRow);
}

package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/**
 * Adds multiples of four long rows to a few sums. It takes each cache line once, at an even pace,
 * so the hardware's prefetching overlaps with the arithmetic.
 */
public abstract class Axpys {
  /** The rows of B in one call. */
  public static final int ROWS = 4;

  /** The vectors of each row in one step. */
  public static final int VECTORS = 2;

  /** The most sums in one call. HotSpot does not compile a much longer method. */
  public static final int SUMS = 10;

  /** Rounds a number of sums up to one that has a loop. Each loop is a long compilation. */
  public static int padded(int sums) {
    return sums == 1 ? 1 : (sums + 1) & ~1;
  }

  /**
   * Computes {@code C += A^T B} for A (4 x {@code sums}, without gaps) and B (4 rows of {@code
   * steps} steps), all by rows. The number of sums must be {@link #padded}.
   */
  public abstract void accumulate(
      int sums,
      int steps,
      Object a,
      int aAt,
      MemorySegment b,
      long bAt,
      long bRow,
      MemorySegment c,
      long cAt,
      long cRow);
}

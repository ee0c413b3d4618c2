package io.lowspan.kernels;

import io.lowspan.kernels.internal.random.RandomFill;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;

/**
 * Standard normal numbers, by Box-Muller on Threefry-4x32-20.
 *
 * <p>An entry depends on its seed, stream, row and column alone, so a block drawn by itself equals
 * that block of the whole, on any number of threads. Both precisions draw the same numbers up to
 * rounding. The radius has 31 random bits, so no draw exceeds 6.67 in magnitude. Entries are made
 * 64 columns at a time: draw a long vector as a row.
 */
public final class Gaussian {
  private Gaussian() {}

  /** Fills A with standard normal numbers from stream 0, starting at row 0 and column 0. */
  public static void fill(MatrixView a, long seed) {
    fill(a, seed, 0, 0, 0);
  }

  /** As {@link #fill(MatrixView, long)}, with a context. */
  public static void fill(MatrixView a, long seed, Context context) {
    fill(a, seed, 0, 0, 0, context);
  }

  /** Sets element (i, j) of A to the stream's entry at (firstRow + i, firstColumn + j). */
  public static void fill(MatrixView a, long seed, long stream, long firstRow, int firstColumn) {
    try (Context context = Engine.forOneCall()) {
      fill(a, seed, stream, firstRow, firstColumn, context);
    }
  }

  /** As {@link #fill(MatrixView, long, long, long, int)}, with a context. */
  public static void fill(
      MatrixView a, long seed, long stream, long firstRow, int firstColumn, Context context) {
    RandomFill.fill(
        RandomFill.Distribution.GAUSSIAN, a, seed, stream, firstRow, firstColumn, context);
  }
}

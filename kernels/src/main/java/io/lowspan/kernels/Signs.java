package io.lowspan.kernels;

import io.lowspan.kernels.internal.random.RandomFill;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;

/**
 * Random signs, -1 or +1 with equal chance. They are addressed as {@link Gaussian} describes, and
 * are independent of its numbers under the same seed.
 */
public final class Signs {
  private Signs() {}

  /** Fills A with signs from stream 0, starting at row 0 and column 0. */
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
    RandomFill.fill(RandomFill.Distribution.SIGNS, a, seed, stream, firstRow, firstColumn, context);
  }
}

package io.lowspan.kernels;

import io.lowspan.kernels.internal.random.RandomFill;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;

/**
 * Uniform numbers on [0, 1), with 24 random bits in f32 and 53 in f64. They are addressed as {@link
 * Gaussian} describes, and are independent of its numbers under the same seed.
 */
public final class Uniform {
  private Uniform() {}

  /** Fills A with uniform numbers from stream 0, starting at row 0 and column 0. */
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
        RandomFill.Distribution.UNIFORM, a, seed, stream, firstRow, firstColumn, context);
  }
}

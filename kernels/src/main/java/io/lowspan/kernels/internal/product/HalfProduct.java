package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/**
 * Products with a matrix of which one triangle is stored. Its bands are made whole for the tiles.
 */
public final class HalfProduct {
  private static final int BAND = 192;

  private HalfProduct() {}

  /** Overwrites B with {@code alpha T B}. */
  public static void triangular(
      boolean lower, boolean unit, double alpha, Block t, Block b, Engine engine) {
    Scratch scratch = engine.scratch();
    // Each band is computed before the rows that it needs are overwritten.
    for (int done = 0, size; done < t.rows; done += size) {
      size = Math.min(BAND, t.rows - done);
      int first = lower ? t.rows - done - size : done;
      int mark = scratch.mark();
      Block corner = scratch.allocate(b.precision(), size, size);
      Copy.zero(corner);
      Copy.copy(
          lower ? Part.LOWER : Part.UPPER,
          0,
          scratch.part(t, first, first, size, size),
          corner,
          scratch);
      for (int i = 0; unit && i < size; i++) {
        corner.set(i, i, 1);
      }
      Block band = scratch.rows(b, first, size);
      Gemm.multiply(
          alpha, corner, Copy.stagedInOrder(band, b.precision(), scratch), 0, band, engine);
      int left = lower ? 0 : first + size;
      int count = t.rows - done - size;
      Gemm.multiply(
          alpha,
          scratch.part(t, first, left, size, count),
          scratch.rows(b, left, count),
          1,
          band,
          engine);
      scratch.release(mark);
    }
  }

  /** Computes {@code C = alpha S B + beta C}, for an S of which the lower triangle is stored. */
  public static void symmetric(
      double alpha, Block s, Block b, double beta, Block c, Engine engine) {
    Scratch scratch = engine.scratch();
    for (int first = 0, size; first < s.rows; first += size) {
      size = Math.min(2 * BAND, s.rows - first);
      int mark = scratch.mark();
      Block band = scratch.allocate(c.precision(), size, s.rows);
      Block below = scratch.part(s, first, first, s.rows - first, size);
      Copy.copy(scratch.transposed(below), scratch.columns(band, first, below.rows), scratch);
      Copy.copy(
          Part.LOWER,
          first,
          scratch.part(s, first, 0, size, first + size),
          scratch.columns(band, 0, first + size),
          scratch);
      Gemm.multiply(alpha, band, b, beta, scratch.rows(c, first, size), engine);
      scratch.release(mark);
    }
  }
}

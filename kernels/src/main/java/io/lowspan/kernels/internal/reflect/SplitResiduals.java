package io.lowspan.kernels.internal.reflect;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * The residuals of a least-squares problem, to more digits than f64 has. Each factor is split into
 * a short head and a tail. The products of heads then add up with no rounding at all, and the
 * others are too small for theirs to matter.
 */
final class SplitResiduals {
  private static final int CHUNK_ELEMENTS = 1 << 16;

  private SplitResiduals() {}

  /**
   * For problems in rows, and A with its columns equilibrated, sets {@code misfit = b - r - A x}
   * and {@code slope = -A^T r}. All but A are f64.
   */
  static void compute(
      Block a,
      Columns scales,
      Block b,
      Block r,
      Block x,
      Block misfit,
      Block slope,
      Engine engine) {
    Scratch scratch = engine.scratch();
    int mark = scratch.mark();
    int bits = (51 - Integer.SIZE + Integer.numberOfLeadingZeros(a.rows)) / 2;
    Block xTail = Copy.staged(x, Precision.F64, scratch);
    Block xHead = takeHeads(xTail, bits, false, scratch);
    Block rTail = Copy.staged(r, Precision.F64, scratch);
    Block rHead = takeHeads(rTail, bits, false, scratch);
    Block exactSlope = scratch.allocate(Precision.F64, slope.rows, slope.columns);
    int height = Math.max(256, CHUNK_ELEMENTS / a.columns);
    for (int top = 0, count; top < a.rows; top += count) {
      count = Math.min(height, a.rows - top);
      int innerMark = scratch.mark();
      Block tail =
          Copy.staged(scratch.transposed(scratch.rows(a, top, count)), Precision.F64, scratch);
      for (int j = 0; j < tail.rows; j++) {
        Line.scale(scales.scale(j), tail, j, 0, count);
      }
      Block head = takeHeads(tail, bits, true, scratch);

      Block part = scratch.columns(misfit, top, count);
      Gemm.multiply(-1, xHead, head, 0, part, engine);
      Sweep.axpby(1, scratch.columns(b, top, count), 1, part, engine);
      Sweep.axpby(-1, scratch.columns(r, top, count), 1, part, engine);
      Gemm.multiply(-1, xTail, head, 1, part, engine);
      Gemm.multiply(-1, x, tail, 1, part, engine);

      double kept = top == 0 ? 0 : 1;
      Gemm.multiply(
          -1,
          scratch.columns(rHead, top, count),
          scratch.transposed(head),
          kept,
          exactSlope,
          engine);
      Gemm.multiply(
          -1, scratch.columns(rTail, top, count), scratch.transposed(head), kept, slope, engine);
      Gemm.multiply(-1, scratch.columns(r, top, count), scratch.transposed(tail), 1, slope, engine);
      scratch.release(innerMark);
    }
    Sweep.axpby(1, exactSlope, 1, slope, engine);
    scratch.release(mark);
  }

  /**
   * Leaves the tails, and returns the heads: multiples of one power of two for each row, or for all
   * if their size is about 1.
   */
  private static Block takeHeads(Block values, int bits, boolean unitSize, Scratch scratch) {
    Block heads = scratch.allocate(Precision.F64, values.rows, values.columns);
    for (int i = 0; i < values.rows; i++) {
      int exponent = unitSize ? 0 : Math.getExponent(Line.maxAbs(values, i, 0, values.columns));
      double rounder = Math.scalb(1.5, exponent + 53 - bits);
      for (int j = 0; j < values.columns; j++) {
        heads.set(i, j, (values.get(i, j) + rounder) - rounder);
      }
      Line.axpby(-1, heads, i, 1, values, i, 0, values.columns);
    }
    return heads;
  }
}

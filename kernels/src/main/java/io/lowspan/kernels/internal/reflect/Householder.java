package io.lowspan.kernels.internal.reflect;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.factor.Inverses;
import io.lowspan.kernels.internal.leaf.Sizes;
import io.lowspan.kernels.internal.leaf.Strips;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * Reflections {@code I - tau v v^T}, for every factorisation that needs them. A vector v is a row
 * of a scratch block, with zeros before its leading 1 and in the padding. Where there is nothing to
 * reflect, both v and tau are 0.
 */
public final class Householder {
  /** Blocks of reflectors are a multiple of this, and so start at whole vectors. */
  public static final int PANEL = 16;

  /** So few rows take the reflectors one at a time. */
  private static final int FEW_ROWS = 8;

  private final double[] sums = new double[Strips.ROWS];

  private Householder() {}

  /**
   * Returns a factor for a graded matrix of norm 1, which brings more of its squares into range.
   */
  public static double lift(Precision precision) {
    return precision == Precision.F32 ? 0x1p30 : 0x1p300;
  }

  /**
   * Turns columns {@code from} to {@code to} of a row, whole vectors, into the reflector that takes
   * those from {@code head} on to a multiple of the first, and returns that multiple. The matrix
   * must have a norm of about 1, or more.
   */
  public static double make(
      Block lines, int row, int from, int head, int to, double[] taus, int index) {
    double lead = head < to ? lines.get(row, head) : 0;
    Line.zero(lines, row, from, Math.min(head + 1, to));
    int start = Line.vectorStart(lines, head);
    double tail = Line.squares(lines, row, start, to);
    // Far below the matrix's rounding, and small enough for squares to lose digits.
    if (tail < (lines.precision() == Precision.F32 ? 0x1p-90 : 0x1p-600)) {
      Line.zero(lines, row, start, to);
      taus[index] = 0;
      return lead;
    }
    double beta = -Math.copySign(Math.sqrt(lead * lead + tail), lead);
    Line.scale(1 / (lead - beta), lines, row, start, to);
    lines.set(row, head, 1);
    taus[index] = (beta - lead) / beta;
    return beta;
  }

  /** Reflects the rows {@code top} to {@code bottom}, whose padding is zero, by reflector j. */
  static void reflect(
      Block vectors, int j, double tau, Block rows, int top, int bottom, double[] sums) {
    int from = Line.vectorStart(rows, j);
    int to = Line.paddedEnd(rows);
    for (int count; tau != 0 && top < bottom; top += count) {
      count = Math.min(Strips.ROWS, bottom - top);
      Line.dots(rows, top, count, vectors, j, from, to, sums);
      for (int i = 0; i < count; i++) {
        sums[i] *= -tau;
      }
      Line.addToRows(rows, top, count, vectors, j, from, to, sums);
    }
  }

  /** Returns how many reflectors to apply at a time to so many rows. */
  static int blockFor(int rows) {
    return rows <= 96
        ? PANEL
        : rows <= 384 ? 2 * PANEL : rows <= 1200 ? Sizes.QR_BLOCK : 2 * Sizes.QR_BLOCK;
  }

  /**
   * Applies the first {@code count} reflectors to each row, in their order or against it. The rows'
   * padding must be zero.
   */
  public static void apply(
      Block vectors, double[] taus, int count, boolean forward, Block rows, Engine engine) {
    int block = blockFor(rows.rows);
    int last = (count - 1) / block * block;
    for (int done = 0; done <= last; done += block) {
      int first = forward ? done : last - done;
      applyBlock(vectors, taus, first, Math.min(first + block, count), forward, rows, engine);
    }
  }

  /** Fills the rows with the first columns of the reflectors' product. */
  static void expand(Block vectors, double[] taus, Block rows, Engine engine) {
    Scratch scratch = engine.scratch();
    Copy.zero(rows);
    Line.zeroPadding(rows);
    for (int i = 0; i < rows.rows; i++) {
      rows.set(i, i, 1);
    }
    int block = blockFor(rows.rows);
    for (int first = (rows.rows - 1) / block * block; first >= 0; first -= block) {
      int mark = scratch.mark();
      int end = Math.min(first + block, rows.rows);
      applyAsOne(
          vectors,
          taus,
          first,
          end,
          false,
          scratch.rows(rows, first, rows.rows - first),
          end - first,
          engine);
      scratch.release(mark);
    }
  }

  /** Applies the reflectors {@code first} to {@code end}. */
  static void applyBlock(
      Block vectors,
      double[] taus,
      int first,
      int end,
      boolean forward,
      Block rows,
      Engine engine) {
    if (rows.rows > FEW_ROWS) {
      applyAsOne(vectors, taus, first, end, forward, rows, 0, engine);
      return;
    }
    double[] sums = engine.reusable(Householder.class, Householder::new).sums;
    for (int done = 0; done < end - first; done++) {
      int j = forward ? first + done : end - 1 - done;
      reflect(vectors, j, taus[j], rows, 0, rows.rows, sums);
    }
  }

  /**
   * Against their order, reflectors V act as {@code I - V^T L^-1 V}, where L is the lower part of
   * {@code V V^T} with {@code 1 / tau} on its diagonal. The first {@code units} rows are known to
   * be those of the identity, from {@code first} on.
   */
  private static void applyAsOne(
      Block vectors,
      double[] taus,
      int first,
      int end,
      boolean forward,
      Block rows,
      int units,
      Engine engine) {
    Scratch scratch = engine.scratch();
    Precision precision = rows.precision();
    int mark = scratch.mark();
    int size = end - first;
    Block affected = scratch.columns(rows, first, rows.columns - first);
    Block v = scratch.part(vectors, first, first, size, affected.columns);
    Block columns = Copy.staged(scratch.transposed(v), precision, scratch);
    Block lower = scratch.allocate(precision, size, size);
    if (size <= 2 * PANEL) {
      Gemm.multiply(1, v, columns, 0, lower, engine);
    } else {
      Gemm.multiply(Part.LOWER, 1, v, null, columns, 0, lower, engine);
    }
    for (int i = 0; i < size; i++) {
      lower.set(i, i, taus[first + i] == 0 ? 1 : 1 / taus[first + i]);
    }
    Block inverse = Inverses.ofLower(lower, precision, engine);
    Block along = scratch.allocate(precision, rows.rows, size);
    Copy.copy(scratch.rows(columns, 0, units), scratch.rows(along, 0, units), scratch);
    Gemm.multiply(
        1,
        scratch.rows(affected, units, rows.rows - units),
        columns,
        0,
        scratch.rows(along, units, rows.rows - units),
        engine);
    Block amounts = scratch.allocate(precision, rows.rows, size);
    Gemm.multiply(1, along, forward ? scratch.transposed(inverse) : inverse, 0, amounts, engine);
    Gemm.multiply(-1, amounts, v, 1, affected, engine);
    scratch.release(mark);
  }
}

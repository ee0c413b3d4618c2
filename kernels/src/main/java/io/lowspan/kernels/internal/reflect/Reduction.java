package io.lowspan.kernels.internal.reflect;

import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.leaf.Strips;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * A matrix whose rows are reflected one step at a time, for the factorisations that must look at
 * all of it in each step. The changes are kept aside, as pairs whose products are still to be
 * subtracted, so that a step only reads the matrix, and just once.
 */
@SuppressWarnings("NullAway.Init") // Every use begins by setting the fields.
final class Reduction implements Engine.Task {
  private static final int MOST_PENDING = 2 * Householder.PANEL;
  private static final int SLICE_ELEMENTS = 64 << 10;
  private static final int MOST_SLICES = 32;

  private final double[] sums = new double[Strips.ROWS];
  private final double[] weights = new double[MOST_PENDING];
  private Block lines;

  /** Of each pair, what goes down the rows and what goes along them. */
  private Block down;

  private Block along;

  /** For each slice of rows, their sum when each is weighted by its entry of the step's column. */
  private Block gathered;

  private int pending;

  /** The first row and column that pending changes touch. */
  private int start;

  private int step;
  private double tau;
  private int slices;
  private boolean gathers;

  /** Takes its memory from the scratch stack. The padding of the lines must be zero. */
  void begin(Block lines, boolean gathers, Scratch scratch) {
    Precision precision = lines.precision();
    this.lines = lines;
    this.gathers = gathers;
    down = scratch.allocate(precision, MOST_PENDING + 1, lines.rows);
    along = scratch.allocate(precision, Math.min(MOST_PENDING, 2 * lines.rows), lines.columns);

    gathered =
        scratch.allocate(
            precision, gathers ? slicesFor(lines.rows, lines.columns) : 0, lines.columns);
    pending = 0;
    start = 0;
  }

  private static int slicesFor(int rows, int columns) {
    return Math.clamp(Math.min((long) rows * columns / SLICE_ELEMENTS, rows / 16), 1, MOST_SLICES);
  }

  /** Applies the pending changes to one row. */
  void bringUpToDate(int row) {
    for (int k = 0; k < pending; k++) {
      weights[k] = down.get(k, row);
    }
    subtract(along, 1, lines, row);
  }

  /** As above, for a row that later steps will still change. */
  void settle(int row) {
    bringUpToDate(row);
    for (int k = 0; k < pending; k++) {
      down.set(k, row, 0);
    }
  }

  void swapRows(int row, int other) {
    Line.swap(lines, row, other);
    Line.swapColumns(down, row, other, pending);
  }

  void swapColumns(int column, int other) {
    Line.swapColumns(lines, column, other, lines.rows);
    Line.swapColumns(along, column, other, pending);
  }

  /** Reflects the rows after j by the reflector in row j. */
  void reflectLaterRows(int j, double tau, Engine engine) {
    this.step = j;
    this.tau = tau;
    Line.copy(lines, j, along, pending, start, Line.paddedEnd(lines));
    // The pass adds the stored matrix's share to these two rows: the dot products, and column j.
    Line.zero(down, pending, start, Line.paddedEnd(down));
    Line.zero(down, pending + 1, start, Line.paddedEnd(down));
    setWeights(along);
    subtract(down, 1, down, pending);
    for (int k = 0; k < pending; k++) {
      weights[k] = along.get(k, j);
    }
    subtract(down, 1, down, pending + 1);
    slices = slicesFor(lines.rows - j, lines.columns - j);
    engine.forEach(slices, this);
    pending++;
  }

  /** Returns a later row's entry in the column of the last step. */
  double entry(int row) {
    return down.get(pending, row);
  }

  /**
   * Reflects the later rows among themselves, so that only the first keeps an entry in column j,
   * and returns that.
   */
  double reflectColumn(int j, Block reflectors, double[] taus) {
    int end = Line.paddedEnd(lines);
    double beta = Householder.make(down, pending, start, j + 1, Line.paddedEnd(down), taus, j);
    Line.copy(down, pending, reflectors, j, start, Line.paddedEnd(down));
    Line.zero(along, pending, start, end);
    if (taus[j] != 0) {
      // The reflector is the column less beta at its head, so its product follows from the
      // column's.
      for (int slice = 0; slice < slices; slice++) {
        Line.axpby(-1 / beta, gathered, slice, 1, along, pending, Line.vectorStart(lines, j), end);
      }
      Line.axpby(1, lines, j + 1, 1, along, pending, start, end);
      setWeights(down);
      subtract(along, taus[j], along, pending);
    }
    pending++;
    return beta;
  }

  /** Ends step j, and applies the pending changes if there is no room for more. */
  void endStep(int j, Engine engine) {
    if (pending == MOST_PENDING) {
      Scratch scratch = engine.scratch();
      int mark = scratch.mark();
      int rows = lines.rows - j - 1;
      int columns = lines.columns - start;
      Gemm.multiply(
          -1,
          scratch.transposed(scratch.part(down, 0, j + 1, pending, rows)),
          scratch.part(along, 0, start, pending, columns),
          1,
          scratch.part(lines, j + 1, start, rows, columns),
          engine);
      scratch.release(mark);
      pending = 0;
      start = j + 1;
    }
  }

  /** Sets the weights to the dot products of the pending rows with the next. */
  private void setWeights(Block block) {
    for (int top = 0, rows; top < pending; top += rows) {
      rows = Math.min(Strips.ROWS, pending - top);
      Line.dots(block, top, rows, block, pending, start, Line.paddedEnd(block), sums);
      System.arraycopy(sums, 0, weights, top, rows);
    }
  }

  /** Subtracts from a row the first rows of the terms, each times the scale and its weight. */
  private void subtract(Block terms, double scale, Block out, int row) {
    for (int top = 0, rows; top < pending; top += rows) {
      rows = Math.min(Strips.ROWS, pending - top);
      for (int i = 0; i < rows; i++) {
        sums[i] = -scale * weights[top + i];
      }
      Line.addRows(terms, top, rows, sums, out, row, start, Line.paddedEnd(out));
    }
  }

  @Override
  public void run(int index, Engine worker) {
    double[] own = worker.reusable(Reduction.class, Reduction::new).sums;
    int from = Line.vectorStart(lines, step);
    int to = Line.paddedEnd(lines);
    int strips = Math.ceilDiv(lines.rows - step - 1, Strips.ROWS);
    if (gathers) {
      Line.zero(gathered, index, from, to);
    }
    for (int s = (int) ((long) strips * index / slices);
        s < (long) strips * (index + 1) / slices;
        s++) {
      // Every other step runs backwards, and so starts with the rows that are still in cache.
      int top = step + 1 + Strips.ROWS * (step % 2 == 0 ? s : strips - 1 - s);
      int rows = Math.min(Strips.ROWS, lines.rows - top);
      Line.dots(lines, top, rows, lines, step, from, to, own);
      for (int i = 0; i < rows; i++) {
        double change = tau * (down.get(pending, top + i) + own[i]);
        down.set(pending, top + i, change);
        own[i] = down.get(pending + 1, top + i) + lines.get(top + i, step) - change;
        down.set(pending + 1, top + i, own[i]);
      }
      if (gathers) {
        Line.addRows(lines, top, rows, own, gathered, index, from, to);
      }
    }
  }
}

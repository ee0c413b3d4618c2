package io.lowspan.kernels.internal.reflect;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.leaf.Strips;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * The QR factorisation of equilibrated columns, as reflectors and the transpose of R. With
 * pivoting, rows are exchanged too, so that the error in each row is small beside that row.
 */
@SuppressWarnings("NullAway.Init") // Every use begins by setting the fields.
public final class HouseholderQr {
  /** Which column comes next. */
  public enum Pivoting {
    NONE,
    /** The one with the most length left. */
    LONGEST,
    /** The one with the largest share of its own length left. */
    LEAST_SPANNED
  }

  private final Reduction reduction = new Reduction();
  private final double[] sums = new double[Strips.ROWS];
  private Columns columns;
  private Block lines;
  private Block transposedR;
  private int steps;
  private boolean pivoted;
  private double[] taus = new double[0];
  private int[] order = new int[0];
  private int[] rowSwaps = new int[0];

  // By place: what is left of a column's squared length, that when last measured, and its weight.
  private double[] left = new double[0];
  private double[] measured = new double[0];
  private double[] weights = new double[0];

  /** Returns the share of a length that rounding can leave of a dependent column. */
  public static double noise(int columns, Precision data, Precision arithmetic) {
    return 4 * (4 + Math.sqrt(columns)) * Math.max(data.epsilon(), arithmetic.epsilon());
  }

  /** Overwrites the columns. R stays on the scratch stack. */
  public void factor(Columns columns, Pivoting pivoting, Engine engine) {
    this.columns = columns;
    columns.equilibrate();
    lines = columns.lines();
    int n = lines.rows;
    steps = Math.min(n, lines.columns);
    pivoted = pivoting != Pivoting.NONE;
    if (order.length < n) {
      taus = new double[n];
      order = new int[n];
      rowSwaps = new int[n];
      left = new double[n];
      measured = new double[n];
      weights = new double[n];
    }
    for (int j = 0; j < n; j++) {
      order[j] = j;
    }
    transposedR = engine.scratch().allocate(lines.precision(), n, steps);
    Copy.zero(transposedR);
    Line.zeroPadding(transposedR);
    int mark = engine.scratch().mark();
    double lift = pivoted ? Householder.lift(lines.precision()) : 1;
    if (pivoted) {
      Sweep.axpby(lift, lines, 0, lines, engine);
      factorPivoted(pivoting, engine);
    } else {
      factorBlocks(0, n, Householder.blockFor(n), engine);
    }
    engine.scratch().release(mark);
    for (int j = steps; j < n; j++) {
      Line.copy(lines, j, transposedR, j, 0, steps);
    }
    if (pivoted) {
      Sweep.axpby(1 / lift, transposedR, 0, transposedR, engine);
    }
  }

  /**
   * Returns the columns of R as rows with zero padding, each times the {@link #scale} of its place.
   */
  public Block transposedR() {
    return transposedR;
  }

  /** Returns the column that went to a place. */
  public int column(int place) {
    return order[place];
  }

  public double scale(int place) {
    return columns.scale(order[place]);
  }

  /** Returns the first columns of Q as scratch rows. */
  public Block transposedQ(Engine engine) {
    Block rows = engine.scratch().allocate(lines.precision(), steps, lines.columns);
    Householder.expand(lines, taus, rows, engine);
    undoRowSwaps(rows);
    return rows;
  }

  /** Multiplies each row, whose padding is zero, by the square Q. */
  public void multiply(Block rows, Engine engine) {
    Householder.apply(lines, taus, steps, false, rows, engine);
    undoRowSwaps(rows);
  }

  public void multiplyTransposed(Block rows, Engine engine) {
    for (int j = 0; pivoted && j < steps; j++) {
      Line.swapColumns(rows, j, rowSwaps[j], rows.rows);
    }
    Householder.apply(lines, taus, steps, true, rows, engine);
  }

  private void undoRowSwaps(Block rows) {
    for (int j = steps - 1; pivoted && j >= 0; j--) {
      Line.swapColumns(rows, j, rowSwaps[j], rows.rows);
    }
  }

  private void factorBlocks(int first, int end, int block, Engine engine) {
    Scratch scratch = engine.scratch();
    for (int top = first, bottom; top < Math.min(end, steps); top = bottom) {
      bottom = Math.min(top + block, Math.min(end, steps));
      if (block > Householder.PANEL) {
        factorBlocks(
            top, bottom, block > 2 * Householder.PANEL ? block / 2 : Householder.PANEL, engine);
      } else {
        for (int j = top; j < bottom; j++) {
          finishColumn(j);
          Householder.reflect(lines, j, taus[j], lines, j + 1, bottom, sums);
        }
      }
      int mark = scratch.mark();
      Householder.applyBlock(
          lines, taus, top, bottom, true, scratch.rows(lines, bottom, end - bottom), engine);
      scratch.release(mark);
    }
  }

  private void finishColumn(int j) {
    Line.copy(lines, j, transposedR, j, 0, j);
    transposedR.set(j, j, Householder.make(lines, j, 0, j, Line.paddedEnd(lines), taus, j));
  }

  private void factorPivoted(Pivoting pivoting, Engine engine) {
    int end = Line.paddedEnd(lines);
    double unit = Sweep.unitScale(columns.largest(), lines.precision());
    for (int c = 0; c < lines.rows; c++) {
      left[c] = measured[c] = Line.squares(lines, c, 0, end);
      weights[c] =
          left[c] == 0
              ? 0
              : pivoting == Pivoting.LONGEST ? unit / scale(c) : 1 / Math.sqrt(left[c]);
    }
    reduction.begin(lines, false, engine.scratch());
    // Subtracting squares has then lost half the digits.
    double stale = Math.sqrt(lines.precision().epsilon());
    for (int j = 0; j < steps; j++) {
      choosePivot(j);
      reduction.bringUpToDate(j);
      rowSwaps[j] = Line.find(Line.maxAbs(lines, j, j, end), lines, j, j);
      reduction.swapColumns(j, rowSwaps[j]);
      finishColumn(j);
      reduction.reflectLaterRows(j, taus[j], engine);
      for (int c = j + 1; c < lines.rows; c++) {
        left[c] -= reduction.entry(c) * reduction.entry(c);
        if (left[c] < stale * measured[c]) {
          reduction.settle(c);
          left[c] = measured[c] = Line.squares(lines, c, j + 1, end);
        }
      }
      reduction.endStep(j, engine);
    }
    for (int c = steps; c < lines.rows; c++) {
      reduction.bringUpToDate(c);
    }
  }

  private void choosePivot(int j) {
    int best = j;
    double most = -1;
    for (int c = j; c < lines.rows; c++) {
      double length = weights[c] * Math.sqrt(Math.max(0, left[c]));
      if (length > most) {
        most = length;
        best = c;
      }
    }
    reduction.swapRows(j, best);
    int column = order[best];
    order[best] = order[j];
    order[j] = column;
    left[best] = left[j];
    measured[best] = measured[j];
    weights[best] = weights[j];
  }
}

package io.lowspan.kernels.internal.dense;

import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Strips;
import io.lowspan.kernels.internal.runtime.Block;
import java.util.Arrays;

/**
 * The leaves, on columns {@code from} to {@code to} of one row of a native block that is by rows.
 */
public final class Line {
  /** A search halves its range down to this many elements. */
  private static final int SCANNED = 40;

  private Line() {}

  private static Leaves leaves(Block block) {
    return Leaves.of(block.precision());
  }

  /** Returns the end of a scratch block's rows, with the padding that fills their last vector. */
  public static int paddedEnd(Block block) {
    return leaves(block).padded(block.columns);
  }

  /** Returns the first column of the vector that holds a column. */
  public static int vectorStart(Block block, int column) {
    return column & -leaves(block).lanes();
  }

  /** Zeroes the padding of all the rows of a scratch block. */
  public static void zeroPadding(Block block) {
    leaves(block)
        .moves()
        .zero(
            block.rows,
            paddedEnd(block) - block.columns,
            block.memory,
            block.at(0, block.columns),
            block.rowStep);
  }

  public static void zero(Block x, int row, int from, int to) {
    leaves(x).moves().zero(1, to - from, x.memory, x.at(row, from), 0);
  }

  public static void fill(double value, Block x, int row) {
    for (int j = 0; j < x.columns; j++) {
      x.set(row, j, value);
    }
  }

  public static void copy(Block x, int xRow, Block y, int yRow, int from, int to) {
    leaves(y)
        .moves()
        .copy(1, to - from, x.memory, x.at(xRow, from), 0, y.memory, y.at(yRow, from), 0);
  }

  /** Computes {@code y = alpha x + beta y}. */
  public static void axpby(
      double alpha, Block x, int xRow, double beta, Block y, int yRow, int from, int to) {
    leaves(y)
        .loops()
        .axpby(to - from, alpha, x.memory, x.at(xRow, from), beta, y.memory, y.at(yRow, from));
  }

  public static void scale(double alpha, Block x, int row, int from, int to) {
    axpby(alpha, x, row, 0, x, row, from, to);
  }

  public static void swap(Block x, int row, int other) {
    if (row != other) {
      leaves(x).loops().swap(x.columns, x.memory, x.at(row, 0), x.at(other, 0));
    }
  }

  public static void swapColumns(Block x, int column, int other, int rows) {
    for (int i = 0; column != other && i < rows; i++) {
      double held = x.get(i, column);
      x.set(i, column, x.get(i, other));
      x.set(i, other, held);
    }
  }

  public static double squares(Block x, int row, int from, int to) {
    return dot(x, row, x, row, from, to);
  }

  public static double dot(Block x, int row, Block y, int yRow, int from, int to) {
    double sum = 0;
    for (int count; from < to; from += count) {
      count = Math.min(Sweep.PIECE, to - from);
      sum += leaves(x).loops().dot(count, x.memory, x.at(row, from), y.memory, y.at(yRow, from));
    }
    return sum;
  }

  /** Returns the largest magnitude, or NaN if there is one. */
  public static double maxAbs(Block x, int row, int from, int to) {
    return leaves(x).loops().maxAbs(to - from, x.memory, x.at(row, from));
  }

  /**
   * Returns the first column from {@code from} on whose magnitude is not below the given one. There
   * must be one.
   */
  public static int find(double magnitude, Block x, int row, int from) {
    int to = x.columns;
    while (to - from > SCANNED) {
      int middle = vectorStart(x, (from + to) / 2);
      if (maxAbs(x, row, from, middle) < magnitude) {
        from = middle;
      } else {
        to = middle;
      }
    }
    while (Math.abs(x.get(row, from)) < magnitude) {
      from++;
    }
    return from;
  }

  /** Sets the sums to the dot products of a strip of A with a row of V, over whole vectors. */
  public static void dots(
      Block a, int top, int rows, Block v, int vRow, int from, int to, double[] sums) {
    Arrays.fill(sums, 0, Strips.ROWS, 0);
    for (int count; from < to; from += count) {
      count = Math.min(Sweep.PIECE, to - from);
      leaves(a)
          .strips()
          .dots(
              rows, count, a.memory, a.at(top, from), a.rowStep, v.memory, v.at(vRow, from), sums);
    }
  }

  /** As {@link Strips#addToRows}. */
  public static void addToRows(
      Block a, int top, int rows, Block v, int vRow, int from, int to, double[] factors) {
    leaves(a)
        .strips()
        .addToRows(
            rows,
            to - from,
            a.memory,
            a.at(top, from),
            a.rowStep,
            v.memory,
            v.at(vRow, from),
            factors);
  }

  /** Adds a strip of A, each row times its factor, to a row of V, over whole vectors. */
  public static void addRows(
      Block a, int top, int rows, double[] factors, Block v, int vRow, int from, int to) {
    Arrays.fill(factors, rows, Strips.ROWS, 0);
    leaves(a)
        .strips()
        .addRows(
            rows,
            to - from,
            a.memory,
            a.at(top, from),
            a.rowStep,
            v.memory,
            v.at(vRow, from),
            factors);
  }

  /** Replaces rows (x, y) by (cosine x + sine y, cosine y - sine x). */
  public static void rotate(double cosine, double sine, Block a, int x, int y, int from, int to) {
    leaves(a).loops().rotate(to - from, cosine, sine, a.memory, a.at(x, from), a.at(y, from));
  }
}

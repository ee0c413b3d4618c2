package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * The step of divide and conquer, for eigenvalues and for singular values. Two solved halves differ
 * from the whole by a rank-one term in a vector z. Pairs that this term barely touches are
 * deflated; the others come from the secular equation and one matrix product.
 */
@SuppressWarnings("NullAway.Init") // Every use begins by setting the fields.
final class RankOneMerge {
  // The halves in which a vector can be non-zero. The order is that of the product's rows.
  private static final int LEFT = 0;
  private static final int BOTH = 1;
  private static final int RIGHT = 2;

  private final SecularEquation secular = new SecularEquation();

  /** Within each solved range, its rows by ascending value. */
  int[] order = new int[0];

  /** The caller fills in a range's z, of length 1, before each merge. */
  double[] z = new double[0];

  private int[] merged = new int[0];
  private int[] support = new int[0];

  /** The rows that were not deflated, by ascending value, and their places in the product. */
  private int[] coupled = new int[0];

  private int[] places = new int[0];
  private boolean[] isCoupled = new boolean[0];
  private double[] values;
  private double negligible;

  /** The eigenvectors, or the right singular vectors. */
  private Block rows;

  private @Nullable Block leftRows;

  // The range, of which the second half starts at the middle.
  private int first;
  private int middle;
  private int end;

  /** Past the range, if its right singular vectors have one more entry. */
  private int lastColumn;

  /** Zeroes the vectors. With left ones, the values are singular values. */
  void begin(double[] values, double negligible, Block rows, @Nullable Block leftRows) {
    int n = rows.rows;
    if (order.length < n) {
      order = new int[n];
      merged = new int[n];
      support = new int[n];
      coupled = new int[n];
      places = new int[n];
      isCoupled = new boolean[n];
      z = new double[n];
      secular.reserve(n);
    }
    this.values = values;
    this.negligible = negligible;
    this.rows = rows;
    this.leftRows = leftRows;
    Copy.zero(rows);
    if (leftRows != null) {
      Copy.zero(leftRows);
    }
  }

  /** Takes note of a range that was solved directly. */
  void solved(int first, int end) {
    for (int i = first; i < end; i++) {
      order[i] = i;
    }
    sortNearlySorted(first, end);
  }

  /**
   * Solves {@code diag(values) + strength z z^T}. For singular values it solves the diagonal matrix
   * whose row {@code middle - 1}, which has the value 0 and comes first in the order, is replaced
   * by {@code strength z}.
   */
  void merge(int first, int middle, int end, int lastColumn, double strength, Engine engine) {
    this.first = first;
    this.middle = middle;
    this.end = end;
    this.lastColumn = lastColumn;
    for (int i = first; i < end; i++) {
      support[i] = i < middle ? LEFT : RIGHT;
    }
    support[middle - 1] = lastColumn > end ? BOTH : LEFT;
    mergeOrders(middle);
    int mark = engine.scratch().mark();
    combine(deflate(strength), leftRows == null ? strength : strength * strength, engine);
    engine.scratch().release(mark);
  }

  /** Lists the rows that the rank-one term still couples, and returns their number. */
  private int deflate(double strength) {
    int fixed = leftRows == null ? 0 : 1;
    int count = 0;
    for (int position = first; position < end; position++) {
      int row = merged[position];
      isCoupled[row] = count < fixed || strength * Math.abs(z[row]) > negligible;
      if (!isCoupled[row]) {
        continue;
      }
      if (fixed > 0 && count > 0) {
        values[row] = Math.max(values[row], negligible); // Apart from the pole at 0.
      }
      if (count > fixed && rotateAway(coupled[count - 1], row)) {
        isCoupled[coupled[--count]] = false;
      }
      coupled[count++] = row;
    }
    return count;
  }

  /** Moves all of z from one row to the next, if their values are too close to tell. */
  private boolean rotateAway(int from, int to) {
    double squared = z[from] * z[from] + z[to] * z[to];
    double gap = values[to] - values[from];
    if (Math.abs(gap * z[from] * z[to]) > negligible * squared) {
      return false;
    }
    double length = Math.sqrt(squared);
    double cosine = z[to] / length;
    double sine = -z[from] / length;
    Line.rotate(cosine, sine, rows, from, to, first, lastColumn);
    if (leftRows != null) {
      Line.rotate(cosine, sine, leftRows, from, to, first, end);
    }
    values[from] += gap * sine * sine;
    values[to] -= gap * sine * sine;
    z[to] = length;
    support[to] = support[from] == support[to] ? support[to] : BOTH;
    return true;
  }

  /** Replaces the coupled rows by the whole's vectors, which take the range's first rows. */
  private void combine(int count, double rho, Engine engine) {
    Scratch scratch = engine.scratch();
    int leftOnly = 0;
    int notRightOnly = 0;
    for (int kind = LEFT, place = 0; kind <= RIGHT; kind++) {
      for (int k = 0; k < count; k++) {
        if (support[coupled[k]] == kind) {
          places[k] = place++;
        }
      }
      leftOnly = kind == LEFT ? place : leftOnly;
      notRightOnly = kind == BOTH ? place : notRightOnly;
    }
    Block mixing = scratch.allocate(rows.precision(), count, count);
    Block leftMixing = leftRows == null ? null : scratch.allocate(rows.precision(), count, count);
    secular.solve(count, coupled, places, values, z, rho, mixing, leftMixing, engine);
    Block old = gatherCoupled(rows, count, lastColumn, scratch);
    Block oldLeft = leftRows == null ? null : gatherCoupled(leftRows, count, end, scratch);
    moveDeflatedAside(count);
    for (int k = 0; k < count; k++) {
      values[first + k] = secular.root(k);
      order[first + k] = first + k;
    }
    sortNearlySorted(first + count, end);
    mergeOrders(first + count);
    System.arraycopy(merged, first, order, first, end - first);
    mix(mixing, old, leftOnly, notRightOnly, rows, engine);
    if (leftRows != null && leftMixing != null && oldLeft != null) {
      mix(leftMixing, oldLeft, leftOnly, notRightOnly, leftRows, engine);
    }
  }

  private Block gatherCoupled(Block vectors, int count, int endColumn, Scratch scratch) {
    Block old = scratch.allocate(vectors.precision(), count, endColumn - first);
    Block range = scratch.columns(vectors, first, old.columns);
    for (int k = 0; k < count; k++) {
      Line.copy(range, coupled[k], old, places[k], 0, old.columns);
    }
    return old;
  }

  /** Each half of the columns takes only the old rows that can be non-zero there. */
  private void mix(
      Block mixing, Block old, int leftOnly, int notRightOnly, Block vectors, Engine engine) {
    Scratch scratch = engine.scratch();
    int half = middle - first;
    int rest = old.rows - leftOnly;
    Gemm.multiply(
        1,
        scratch.columns(mixing, 0, notRightOnly),
        scratch.part(old, 0, 0, notRightOnly, half),
        0,
        scratch.part(vectors, first, first, old.rows, half),
        engine);
    Gemm.multiply(
        1,
        scratch.columns(mixing, leftOnly, rest),
        scratch.part(old, leftOnly, half, rest, old.columns - half),
        0,
        scratch.part(vectors, first, middle, old.rows, old.columns - half),
        engine);
  }

  /** Clears the range's first {@code count} rows, and lists the deflated ones after them. */
  private void moveDeflatedAside(int count) {
    int vacant = first + count;
    for (int position = first, listed = first + count; position < end; position++) {
      int row = merged[position];
      if (isCoupled[row]) {
        continue;
      }
      if (row < first + count) {
        while (!isCoupled[vacant]) {
          vacant++;
        }
        Line.copy(rows, row, rows, vacant, first, lastColumn);
        if (leftRows != null) {
          Line.copy(leftRows, row, leftRows, vacant, first, end);
        }
        values[vacant] = values[row];
        row = vacant++;
      }
      order[listed++] = row;
    }
  }

  private void mergeOrders(int middle) {
    for (int i = first, j = middle, position = first; position < end; position++) {
      boolean takeFirst = j == end || (i < middle && values[order[i]] <= values[order[j]]);
      merged[position] = order[takeFirst ? i++ : j++];
    }
  }

  private void sortNearlySorted(int first, int end) {
    for (int i = first + 1; i < end; i++) {
      int row = order[i];
      int j = i;
      for (; j > first && values[order[j - 1]] > values[row]; j--) {
        order[j] = order[j - 1];
      }
      order[j] = row;
    }
  }
}

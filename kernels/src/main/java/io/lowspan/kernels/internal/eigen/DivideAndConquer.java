package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Moves;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/**
 * Cuppen's divide and conquer for a tridiagonal matrix. Two solved halves differ from the whole by
 * a rank-one term. Eigenpairs that this term barely touches are deflated; the others come from the
 * secular equation and one matrix product.
 */
final class DivideAndConquer {
  // The halves in which an eigenvector can be non-zero. The order is that of the product's rows.
  private static final int LEFT = 0;
  private static final int BOTH = 1;
  private static final int RIGHT = 2;

  private final ImplicitQl smallSolver = new ImplicitQl();
  private final SecularEquation secular = new SecularEquation();

  /** Within each solved range, its rows by ascending eigenvalue. */
  private int[] order = new int[0];

  private int[] merged = new int[0];
  private int[] support = new int[0];

  /** The rows that were not deflated, by ascending eigenvalue, and their places in the product. */
  private int[] coupled = new int[0];

  private int[] places = new int[0];
  private boolean[] isCoupled = new boolean[0];
  private double[] z = new double[0];
  private double negligible;

  /** Replaces the diagonal by eigenvalues, fills rows with their vectors, and returns the order. */
  int[] solve(double[] diagonal, double[] offDiagonal, Block rows, Engine engine) {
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
    double largest = 0;
    for (int i = 0; i < n; i++) {
      largest =
          Math.max(
              largest, Math.max(Math.abs(diagonal[i]), i + 1 < n ? Math.abs(offDiagonal[i]) : 0));
    }
    negligible = 2 * rows.precision().epsilon() * largest;
    Copy.zero(rows);
    solve(diagonal, offDiagonal, 0, n, rows, engine);
    return order;
  }

  private void solve(
      double[] values, double[] offDiagonal, int first, int end, Block rows, Engine engine) {
    if (end - first <= ImplicitQl.LARGEST) {
      smallSolver.solve(values, offDiagonal, first, end - first, negligible / 4, rows);
      for (int i = first; i < end; i++) {
        order[i] = i;
      }
      sortNearlySorted(values, first, end);
      return;
    }
    int middle = first + Math.ceilDiv(end - first, 2 * ImplicitQl.LARGEST) * ImplicitQl.LARGEST;
    double coupling = offDiagonal[middle - 1];
    values[middle - 1] -= Math.abs(coupling);
    values[middle] -= Math.abs(coupling);
    solve(values, offDiagonal, first, middle, rows, engine);
    solve(values, offDiagonal, middle, end, rows, engine);

    // The whole is diag(values) + rho z z^T in the halves' eigenvectors, with |z| = 1.
    for (int i = first; i < end; i++) {
      support[i] = i < middle ? LEFT : RIGHT;
      z[i] =
          Math.sqrt(0.5)
              * (i < middle
                  ? rows.get(i, middle - 1)
                  : Math.copySign(1, coupling) * rows.get(i, middle));
    }
    mergeOrders(values, first, middle, end);
    double rho = 2 * Math.abs(coupling);
    int count = deflate(values, rho, first, end, rows);
    int mark = engine.scratch().mark();
    combine(values, rho, count, first, middle, end, rows, engine);
    engine.scratch().release(mark);
  }

  /** Lists the rows that the rank-one term still couples, and returns their number. */
  private int deflate(double[] values, double rho, int first, int end, Block rows) {
    int count = 0;
    for (int position = first; position < end; position++) {
      int row = merged[position];
      isCoupled[row] = rho * Math.abs(z[row]) > negligible;
      if (!isCoupled[row]) {
        continue;
      }
      if (count > 0 && rotateAway(values, coupled[count - 1], row, first, end, rows)) {
        isCoupled[coupled[--count]] = false;
      }
      coupled[count++] = row;
    }
    return count;
  }

  /** Moves all of z from one row to the next, if their eigenvalues are too close to tell. */
  private boolean rotateAway(double[] values, int from, int to, int first, int end, Block rows) {
    double squared = z[from] * z[from] + z[to] * z[to];
    double gap = values[to] - values[from];
    if (Math.abs(gap * z[from] * z[to]) > negligible * squared) {
      return false;
    }
    double length = Math.sqrt(squared);
    double cosine = z[to] / length;
    double sine = -z[from] / length;
    Leaves.of(rows.precision())
        .loops()
        .rotate(end - first, cosine, sine, rows.memory, rows.at(from, first), rows.at(to, first));
    values[from] += gap * sine * sine;
    values[to] -= gap * sine * sine;
    z[to] = length;
    support[to] = support[from] == support[to] ? support[to] : BOTH;
    return true;
  }

  /** Replaces the coupled rows by the whole's eigenvectors, which take the range's first rows. */
  private void combine(
      double[] values,
      double rho,
      int count,
      int first,
      int middle,
      int end,
      Block rows,
      Engine engine) {
    Scratch scratch = engine.scratch();
    Moves moves = Leaves.of(rows.precision()).moves();
    Block old = scratch.allocate(rows.precision(), count, end - first);
    int leftOnly = 0;
    int notRightOnly = 0;
    for (int kind = LEFT, place = 0; kind <= RIGHT; kind++) {
      for (int k = 0; k < count; k++) {
        if (support[coupled[k]] == kind) {
          moves.copy(
              1,
              old.columns,
              rows.memory,
              rows.at(coupled[k], first),
              0,
              old.memory,
              old.at(place, 0),
              0);
          places[k] = place++;
        }
      }
      leftOnly = kind == LEFT ? place : leftOnly;
      notRightOnly = kind == BOTH ? place : notRightOnly;
    }
    Block mixing = scratch.allocate(rows.precision(), count, count);
    secular.solve(count, coupled, places, values, z, rho, mixing, engine);
    moveDeflatedAside(values, count, first, end, rows);
    for (int k = 0; k < count; k++) {
      values[first + k] = secular.root(k);
      order[first + k] = first + k;
    }
    sortNearlySorted(values, first + count, end);
    mergeOrders(values, first, first + count, end);
    System.arraycopy(merged, first, order, first, end - first);

    int half = middle - first;
    int rest = count - leftOnly;
    Gemm.multiply(
        1,
        scratch.columns(mixing, 0, notRightOnly),
        scratch.part(old, 0, 0, notRightOnly, half),
        0,
        scratch.part(rows, first, first, count, half),
        engine);
    Gemm.multiply(
        1,
        scratch.columns(mixing, leftOnly, rest),
        scratch.part(old, leftOnly, half, rest, end - middle),
        0,
        scratch.part(rows, first, middle, count, end - middle),
        engine);
  }

  /** Clears the range's first {@code count} rows, and lists the deflated ones after them. */
  private void moveDeflatedAside(double[] values, int count, int first, int end, Block rows) {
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
        Leaves.of(rows.precision())
            .moves()
            .copy(
                1,
                end - first,
                rows.memory,
                rows.at(row, first),
                0,
                rows.memory,
                rows.at(vacant, first),
                0);
        values[vacant] = values[row];
        row = vacant++;
      }
      order[listed++] = row;
    }
  }

  private void mergeOrders(double[] values, int first, int middle, int end) {
    for (int i = first, j = middle, position = first; position < end; position++) {
      boolean takeFirst = j == end || (i < middle && values[order[i]] <= values[order[j]]);
      merged[position] = order[takeFirst ? i++ : j++];
    }
  }

  private void sortNearlySorted(double[] values, int first, int end) {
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

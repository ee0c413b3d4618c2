package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * The singular values of a pivoted QR's R, each to nearly full relative accuracy, by rotating its
 * rows until they are orthogonal (Drmac and Veselic). A row is held as a length and a unit vector,
 * so no square underflows.
 */
@SuppressWarnings("NullAway.Init") // Every call sets the fields first.
final class JacobiValues {
  private static final int MOST_SWEEPS = 60;

  /** The unit vectors, and a spare row after them. */
  private Block rows;

  private double[] lengths;
  private int n;

  /** {@code columns} holds the columns of R as its rows. */
  void find(Block columns, double[] ascending, Scratch scratch) {
    n = columns.rows;
    lengths = ascending;
    int mark = scratch.mark();
    rows = scratch.allocate(Precision.F64, n + 1, n);
    for (int i = 0; i < n; i++) {
      load(columns, i);
    }
    double orthogonal = Math.sqrt(n) * Precision.F64.epsilon();
    for (int sweeps = 0; sweep(orthogonal); sweeps++) {
      if (sweeps == MOST_SWEEPS) {
        throw new ArithmeticException("the singular values did not converge");
      }
    }
    scratch.release(mark);
    TridiagonalSolver.sort(ascending, n);
  }

  private void load(Block columns, int i) {
    double largest = 0;
    for (int j = i; j < n; j++) {
      largest = Math.max(largest, Math.abs(columns.get(j, i)));
    }
    for (int j = 0; j < n; j++) {
      rows.set(i, j, j < i || largest == 0 ? 0 : columns.get(j, i) / largest);
    }
    lengths[i] = largest * normalise(i);
  }

  /** Returns whether any pair was not yet orthogonal. */
  private boolean sweep(double orthogonal) {
    boolean rotated = false;
    for (int p = 0; p < n; p++) {
      for (int q = p + 1; q < n && lengths[p] > 0; q++) {
        double cosine = lengths[q] == 0 ? 0 : Line.dot(rows, p, rows, q, 0, n);
        if (Math.abs(cosine) > orthogonal) {
          boolean ordered = lengths[p] >= lengths[q];
          rotate(ordered ? p : q, ordered ? q : p, cosine);
          rotated = true;
        }
      }
    }
    return rotated;
  }

  private void rotate(int longer, int shorter, double cosine) {
    double ratio = lengths[shorter] / lengths[longer];
    double gap = (1 - ratio) * (1 + ratio);
    double removed =
        2 * cosine / (gap + Math.sqrt(gap * gap + 4 * ratio * ratio * cosine * cosine));
    double added = ratio * ratio * removed;
    Line.copy(rows, longer, rows, n, 0, n);
    Line.axpby(added, rows, shorter, 1, rows, longer, 0, n);
    Line.axpby(-removed, rows, n, 1, rows, shorter, 0, n);
    double shrink = 1 / Math.sqrt(1 + added * removed);
    lengths[longer] *= shrink * normalise(longer);
    lengths[shorter] *= shrink * normalise(shorter);
  }

  /** Returns the length that the row had. */
  private double normalise(int row) {
    double length = Math.sqrt(Line.squares(rows, row, 0, n));
    Line.scale(length == 0 ? 0 : 1 / length, rows, row, 0, n);
    return length;
  }
}

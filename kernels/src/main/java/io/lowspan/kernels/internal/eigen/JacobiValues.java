package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.array.RowProducts;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.memory.Precision;
import java.util.Arrays;

/**
 * The singular values of a pivoted QR's R, each to nearly full relative accuracy, by rotating its
 * rows until they are orthogonal (Drmac and Veselic). A row is held as a length and a unit vector,
 * so no square underflows.
 */
final class JacobiValues {
  private static final int MOST_SWEEPS = 60;

  private double[][] rows = new double[0][];
  private double[] lengths = new double[0];

  /** {@code columns} holds the columns of R as its rows. */
  void find(Block columns, double[] ascending) {
    int n = columns.rows;
    if (rows.length != n) {
      rows = new double[n][n];
      lengths = new double[n];
    }
    for (int i = 0; i < n; i++) {
      load(columns, i);
    }
    double orthogonal = Math.sqrt(n) * Precision.F64.epsilon();
    for (int sweeps = 0; sweep(orthogonal); sweeps++) {
      if (sweeps == MOST_SWEEPS) {
        throw new ArithmeticException("the singular values did not converge");
      }
    }
    System.arraycopy(lengths, 0, ascending, 0, n);
    Arrays.sort(ascending, 0, n);
  }

  private void load(Block columns, int i) {
    double[] row = rows[i];
    double largest = 0;
    for (int j = 0; j < row.length; j++) {
      row[j] = j < i ? 0 : columns.get(j, i);
      largest = Math.max(largest, Math.abs(row[j]));
    }
    for (int j = i; largest > 0 && j < row.length; j++) {
      row[j] /= largest;
    }
    lengths[i] = largest * normalise(row);
  }

  /** Returns whether any pair was not yet orthogonal. */
  private boolean sweep(double orthogonal) {
    boolean rotated = false;
    for (int p = 0; p < rows.length; p++) {
      for (int q = p + 1; q < rows.length && lengths[p] > 0; q++) {
        double cosine = lengths[q] == 0 ? 0 : RowProducts.dot(rows[p], rows[q]);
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
    double[] x = rows[longer];
    double[] y = rows[shorter];
    for (int j = 0; j < x.length; j++) {
      double old = x[j];
      x[j] = old + added * y[j];
      y[j] -= removed * old;
    }
    double shrink = 1 / Math.sqrt(1 + added * removed);
    lengths[longer] *= shrink * normalise(x);
    lengths[shorter] *= shrink * normalise(y);
  }

  /** Returns the length that the row had. */
  private static double normalise(double[] row) {
    double length = Math.sqrt(RowProducts.dot(row, row));
    double inverse = length == 0 ? 0 : 1 / length;
    for (int j = 0; j < row.length; j++) {
      row[j] *= inverse;
    }
    return length;
  }
}

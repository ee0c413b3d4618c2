package io.lowspan.solver.internal.working;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;

/**
 * The factor U of {@code H = U^T U}, which gains and loses variables in a number of steps that is
 * only quadratic.
 */
public final class UpdatedCholesky {
  private double[][] rows = {};
  private int size;

  /** Returns its bytes on the heap. */
  public double bytes() {
    return (double) Double.BYTES * rows.length * rows.length;
  }

  public void clear() {
    rows = new double[0][];
    size = 0;
  }

  /** Starts again from the lower factor of a whole matrix. */
  public void reset(MatrixView lower) {
    size = 0;
    reserve(lower.rows());
    size = lower.rows();
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        rows[i][j] = lower.get(j, i);
      }
    }
  }

  /**
   * Adds variables, given their rows of H as far as the diagonal, and overwrites those. No pivot
   * falls below its floor.
   */
  public void append(double[][] added, double[] floors) {
    int known = size;
    reserve(known + added.length);
    forward(added, known);
    for (int k = 0; k < added.length; k++) {
      double[] column = added[k];
      for (int i = known; i < known + k; i++) {
        column[i] = (column[i] - Vectors.dot(added[i - known], column, 0, i)) / rows[i][i];
      }
      column[known + k] =
          Math.sqrt(
              Math.max(column[known + k] - Vectors.dot(column, column, 0, known + k), floors[k]));
      for (int i = 0; i <= known + k; i++) {
        rows[i][known + k] = column[i];
      }
    }
    size += added.length;
  }

  public void remove(int variable) {
    size--;
    for (int i = 0; i <= size; i++) {
      int from = Math.max(variable + 1, i);
      System.arraycopy(rows[i], from, rows[i], from - 1, size + 1 - from);
    }
    for (int i = variable; i < size; i++) {
      double[] upper = rows[i];
      double[] lower = rows[i + 1];
      double length = Math.sqrt(upper[i] * upper[i] + lower[i] * lower[i]);
      rotate(upper[i] / length, lower[i] / length, upper, lower, i, size);
    }
  }

  /** Overwrites the first elements with the solution of {@code H x = b}. */
  public void solve(double[] b) {
    forward(new double[][] {b}, size);
    for (int i = size - 1; i >= 0; i--) {
      b[i] = (b[i] - Vectors.dot(rows[i], b, i + 1, size)) / rows[i][i];
    }
  }

  private void reserve(int wanted) {
    if (wanted > rows.length) {
      int capacity = wanted + wanted / 4 + 16;
      double[][] earlier = rows;
      rows = new double[capacity][];
      Arrays.setAll(
          rows, i -> i < size ? Arrays.copyOf(earlier[i], capacity) : new double[capacity]);
    }
  }

  /** Solves with the transpose of the first rows, four of them at a time. */
  private void forward(double[][] vectors, int count) {
    for (int top = 0; top < count; top += 4) {
      int end = Math.min(top + 4, count);
      for (double[] y : vectors) {
        for (int i = top; i < end; i++) {
          y[i] /= rows[i][i];
          for (int j = i + 1; j < end; j++) {
            y[j] -= y[i] * rows[i][j];
          }
        }
        if (end < count) {
          subtract(rows[top], rows[top + 1], rows[top + 2], rows[top + 3], y, end, count);
        }
      }
    }
  }

  /** The rows' factors are the four elements of y before {@code from}. */
  private static void subtract(
      double[] a, double[] b, double[] c, double[] d, double[] y, int from, int to) {
    double first = y[from - 4];
    double second = y[from - 3];
    double third = y[from - 2];
    double fourth = y[from - 1];
    for (int j = from; j < to; j++) {
      y[j] -= (first * a[j] + second * b[j]) + (third * c[j] + fourth * d[j]);
    }
  }

  private static void rotate(double cosine, double sine, double[] x, double[] y, int from, int to) {
    for (int j = from; j < to; j++) {
      double first = x[j];
      double second = y[j];
      x[j] = cosine * first + sine * second;
      y[j] = cosine * second - sine * first;
    }
  }
}

package io.lowspan.solver.internal.working;
import io.lowspan.solver.internal.vector.Vectors;
import io.lowspan.memory.MatrixView;
import java.util.Arrays;

/** The factor U of {@code H = U^T U}, which gains and loses variables in a number of steps that is only quadratic. */
public final class UpdatedCholesky {
  private double[][] rows = {};
  private int size;

  /** Returns its bytes on the heap. */
  public double bytes() { return (double) Double.BYTES * rows.length * rows.length; }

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
      for (int j = i; j < size; j++) { rows[i][j] = lower.get(j, i); }
    }
  }

  /** Adds variables, given their rows of H as far as the diagonal, and overwrites those. No pivot falls below its floor. */
  public void append(double[][] added, double[] floors) {
    int known = size;
    reserve(known + added.length);
    for (int i = 0; i < known + added.length; i++) {
      double[] row = rows[i];
      if (i >= known) {
        double[] column = added[i - known];
        for (int above = 0; above < i; above++) { column[i] -= column[above] * column[above]; }
        row[i] = Math.sqrt(Math.max(column[i], floors[i - known]));
      }
      for (int k = Math.max(0, i - known + 1); k < added.length; k++) {
        double[] column = added[k];
        if (i >= known) { column[i] -= Vectors.dot(added[i - known], column, 0, i); }
        column[i] /= row[i];
        row[known + k] = column[i];
        subtract(column[i], row, column, i + 1, known);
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
    for (int i = 0; i < size; i++) {
      b[i] /= rows[i][i];
      subtract(b[i], rows[i], b, i + 1, size);
    }
    for (int i = size - 1; i >= 0; i--) { b[i] = (b[i] - Vectors.dot(rows[i], b, i + 1, size)) / rows[i][i]; }
  }

  private void reserve(int wanted) {
    if (wanted > rows.length) {
      int capacity = wanted + wanted / 4 + 16;
      double[][] earlier = rows;
      rows = new double[capacity][];
      Arrays.setAll(rows, i -> i < size ? Arrays.copyOf(earlier[i], capacity) : new double[capacity]);
    }
  }

  private static void subtract(double factor, double[] x, double[] y, int from, int to) {
    for (int j = from; j < to; j++) { y[j] -= factor * x[j]; }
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

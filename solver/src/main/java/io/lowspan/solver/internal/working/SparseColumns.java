package io.lowspan.solver.internal.working;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.lowspan.solver.internal.data.SparseBlock;
import io.lowspan.solver.internal.rows.Curvatures;
import io.lowspan.solver.internal.rows.LocalRows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.vector.Vectors;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** A sparse matrix by columns. A column that the coordinates centre has a value for every row. */
public final class SparseColumns extends CopiedColumns {
  private static final int MOST_TASKS = 8;

  private final long[] starts;
  private final MemorySegment rowIndices;
  private final MemorySegment values;

  public SparseColumns(LocalRows rows, SparseBlock data, Coordinates coordinates, Run run) {
    super(rows, coordinates, run);
    int n = data.rows();
    starts = new long[data.columns() + 1];
    for (long at = data.start(0), end = data.start(n); at < end; at++) {
      starts[data.column(at) + 1]++;
    }
    for (int j = 0; j < data.columns(); j++) {
      starts[j + 1] = starts[j] + (coordinates.mean(j) == 0 ? starts[j + 1] : n);
    }
    rowIndices =
        run.memory().bytes(Integer.BYTES * starts[data.columns()], "the sparse data by columns");
    values =
        run.memory().bytes(Double.BYTES * starts[data.columns()], "the sparse data by columns");
    for (int j = 0; j < data.columns(); j++) {
      for (int i = 0; coordinates.mean(j) != 0 && i < n; i++) {
        put(starts[j] + i, i, coordinates.entry(j, 0));
      }
    }
    run.countRead();
    long[] next = starts.clone();
    for (int i = 0; i < n; i++) {
      if (i % 4096 == 0) {
        run.checkStop();
      }
      for (long at = data.start(i), end = data.start(i + 1); at < end; at++) {
        int j = data.column(at);
        put(
            coordinates.mean(j) == 0 ? next[j]++ : starts[j] + i,
            i,
            coordinates.entry(j, data.value(at)));
      }
    }
  }

  private void put(long at, int row, double value) {
    rowIndices.setAtIndex(JAVA_INT, at, row);
    values.setAtIndex(JAVA_DOUBLE, at, value);
  }

  /** A copy of one column on the heap, where loops over it need no checks. For one thread. */
  final class Cursor {
    int[] at = {};
    double[] entries = {};
    int count;
    private int column = -1;

    void moveTo(int place) {
      if (column == held[place]) {
        return;
      }
      column = held[place];
      count = (int) (starts[column + 1] - starts[column]);
      if (count > at.length) {
        at = new int[Math.min(rows.count(), 2 * count)];
        entries = new double[at.length];
      }
      MemorySegment.copy(rowIndices, JAVA_INT, Integer.BYTES * starts[column], at, 0, count);
      MemorySegment.copy(values, JAVA_DOUBLE, Double.BYTES * starts[column], entries, 0, count);
    }

    double dot(double[] vector) {
      double even = 0;
      double odd = 0;
      int e = 0;
      for (; e < count - 1; e += 2) {
        even += entries[e] * vector[at[e]];
        odd += entries[e + 1] * vector[at[e + 1]];
      }
      return even + odd + (e < count ? entries[e] * vector[at[e]] : 0);
    }

    void addTo(double factor, double[] out) {
      for (int e = 0; e < count; e++) {
        out[at[e]] += factor * entries[e];
      }
    }

    void addTo(double factor, double[] weights, double[] out) {
      for (int e = 0; e < count; e++) {
        out[at[e]] += factor * entries[e] * weights[at[e]];
      }
    }
  }

  @Override
  public boolean hold(int[] columns) {
    held = columns;
    return true;
  }

  @Override
  void multiply(double[][] x, double[][] out) {
    run.engine()
        .forEach(
            x.length,
            (c, _) -> {
              Cursor cursor = new Cursor();
              Arrays.fill(out[c], x[c][held.length]);
              for (int place = 0; place < held.length; place++) {
                if (x[c][place] != 0) {
                  cursor.moveTo(place);
                  cursor.addTo(x[c][place], out[c]);
                }
              }
            });
  }

  @Override
  double[][] multiplyTransposed(double[][] slopes) {
    double[][] out = new double[slopes.length][held.length + 1];
    int tasks = Math.min(held.length, MOST_TASKS);
    run.engine()
        .forEach(
            tasks,
            (task, _) -> {
              Cursor cursor = new Cursor();
              // Frequent columns tend to lie together, so each task takes some from everywhere.
              for (int place = task; place < held.length; place += tasks) {
                cursor.moveTo(place);
                for (int c = 0; c < slopes.length; c++) {
                  out[c][place] = cursor.dot(slopes[c]);
                }
              }
            });
    for (int c = 0; c < slopes.length; c++) {
      out[c][held.length] = Vectors.sum(slopes[c]);
    }
    return out;
  }

  /** Returns the problem's quadratic model at its present margins. */
  public SparseQuadratic quadratic(int problem, boolean intercept) {
    return new SparseQuadratic(this, Curvatures.of(rows.term(problem)), intercept);
  }

  @Override
  public Hessians hessians(int problem) {
    return (entries, from, out) -> rows.addHessian(problem, entries, from, out);
  }

  @Override
  public boolean keepsHessians() {
    return false;
  }

  @Override
  public double hessianInSteps(int entries) {
    return 0;
  }
}

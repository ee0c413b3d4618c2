package io.lowspan.solver.internal.working;
import io.lowspan.solver.internal.rows.Curvatures;
import io.lowspan.solver.internal.rows.LocalRows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.vector.Vectors;
import java.lang.foreign.MemorySegment;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.data.SparseBlock;
import java.util.Arrays;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

/** A sparse matrix by columns. A column that the coordinates centre has a value for every row. */
public final class SparseColumns extends CopiedColumns {
  private static final int COLUMNS_PER_TASK = 256;

  private final long[] starts;
  private final MemorySegment rowIndices;
  private final MemorySegment values;

  public SparseColumns(LocalRows rows, SparseBlock data, Coordinates coordinates, Run run) {
    super(rows, coordinates, run);
    int n = data.rows();
    starts = new long[data.columns() + 1];
    for (long at = data.start(0), end = data.start(n); at < end; at++) { starts[data.column(at) + 1]++; }
    for (int j = 0; j < data.columns(); j++) { starts[j + 1] = starts[j] + (coordinates.mean(j) == 0 ? starts[j + 1] : n); }
    rowIndices = run.memory().bytes(Integer.BYTES * starts[data.columns()], "the sparse data by columns");
    values = run.memory().bytes(Double.BYTES * starts[data.columns()], "the sparse data by columns");
    for (int j = 0; j < data.columns(); j++) {
      for (int i = 0; coordinates.mean(j) != 0 && i < n; i++) { put(starts[j] + i, i, coordinates.entry(j, 0)); }
    }
    run.countRead();
    long[] next = starts.clone();
    for (int i = 0; i < n; i++) {
      if (i % 4096 == 0) { run.checkStop(); }
      for (long at = data.start(i), end = data.start(i + 1); at < end; at++) {
        int j = data.column(at);
        put(coordinates.mean(j) == 0 ? next[j]++ : starts[j] + i, i, coordinates.entry(j, data.value(at)));
      }
    }
  }

  private void put(long at, int row, double value) {
    rowIndices.setAtIndex(JAVA_INT, at, row);
    values.setAtIndex(JAVA_DOUBLE, at, value);
  }

  /** Returns the first of a held column's entries. */
  long start(int place) { return starts[held[place]]; }

  long end(int place) { return starts[held[place] + 1]; }

  int row(long at) { return rowIndices.getAtIndex(JAVA_INT, at); }

  double value(long at) { return values.getAtIndex(JAVA_DOUBLE, at); }

  @Override public boolean hold(int[] columns) {
    held = columns;
    return true;
  }

  @Override void multiply(double[][] x, double[][] out) {
    run.engine().forEach(x.length, (c, _) -> {
      Arrays.fill(out[c], x[c][held.length]);
      for (int place = 0; place < held.length; place++) {
        if (x[c][place] != 0) { addColumn(place, x[c][place], out[c]); }
      }
    });
  }

  private void addColumn(int place, double factor, double[] out) {
    for (long at = start(place), end = end(place); at < end; at++) { out[row(at)] += factor * value(at); }
  }

  @Override double[][] multiplyTransposed(double[][] slopes) {
    double[][] out = new double[slopes.length][held.length + 1];
    int tasks = Math.ceilDiv(held.length, COLUMNS_PER_TASK);
    run.engine().forEach(tasks, (task, _) -> {
      // Frequent columns tend to lie together, so each task takes some from everywhere.
      for (int place = task; place < held.length; place += tasks) {
        for (int c = 0; c < slopes.length; c++) { out[c][place] = dot(place, slopes[c]); }
      }
    });
    for (int c = 0; c < slopes.length; c++) { out[c][held.length] = Vectors.sum(slopes[c]); }
    return out;
  }

  private double dot(int place, double[] vector) {
    double sum = 0;
    for (long at = start(place), end = end(place); at < end; at++) { sum += value(at) * vector[row(at)]; }
    return sum;
  }

  /** Returns the problem's quadratic model at its present margins. */
  public SparseQuadratic quadratic(int problem, boolean intercept) {
    return new SparseQuadratic(this, Curvatures.of(rows.term(problem)), intercept);
  }

  @Override public Hessians hessians(int problem) { return (entries, from, out) -> rows.addHessian(problem, entries, from, out); }

  @Override public boolean keepsHessians() { return false; }

  @Override public double hessianInSteps(int entries) { return 0; }
}

package io.lowspan.solver.internal.model;

import io.lowspan.kernels.internal.array.RowProducts;
import io.lowspan.memory.Precision;
import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.internal.features.Mapping;
import io.lowspan.solver.internal.vector.Checks;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;

/** Adds up one row's scores from its pieces, for one thread, and allocates nothing. */
public final class RowScorer {
  private final Coefficients weights;
  private final RowProducts products = new RowProducts();
  private final Mapping.OfRows[] stages;

  /** The row before each stage and after the last; empty if there are no stages. */
  private final double[][] staged;

  /** The values that a sparse model has coefficients for. */
  private final double[] used;

  /** A piece of a row, on its way to F64. */
  private final float[] narrow;

  private final double[] widened;

  public RowScorer(Coefficients weights) {
    this.narrow = new float[Math.min(weights.columns(), 1024)];
    this.widened = new double[narrow.length];
    this.used = new double[weights.places() == null ? 0 : weights.stored()[0].length];
    this.weights = weights;
    List<Mapping> mappings = weights.pipeline().stages();
    this.stages = mappings.stream().map(Mapping::ofRows).toArray(Mapping.OfRows[]::new);
    this.staged = new double[stages.length + 1][];
    staged[0] = new double[stages.length == 0 ? 0 : weights.columns()];
    for (int s = 0; s < stages.length; s++) {
      staged[s + 1] = new double[mappings.get(s).count()];
    }
  }

  public void score(double[] row, double[] out) {
    weights.requireColumns(row.length);
    begin(out);
    add(row, 0, row.length, out);
    finish(out);
  }

  public void score(float[] row, double[] out) {
    weights.requireColumns(row.length);
    begin(out);
    for (int first = 0, count; first < row.length; first += count) {
      count = Math.min(widened.length, row.length - first);
      System.arraycopy(row, first, narrow, 0, count);
      add(widen(count), first, count, out);
    }
    finish(out);
  }

  /** Scores the row that starts so many bytes into a segment. */
  public void score(MemorySegment rows, long offset, Precision precision, double[] out) {
    begin(out);
    for (int first = 0, count; first < weights.columns(); first += count) {
      count = Math.min(widened.length, weights.columns() - first);
      long at = offset + (long) first * precision.bytes();
      if (precision == Precision.F64) {
        MemorySegment.copy(rows, ValueLayout.JAVA_DOUBLE_UNALIGNED, at, widened, 0, count);
      } else {
        MemorySegment.copy(rows, ValueLayout.JAVA_FLOAT_UNALIGNED, at, narrow, 0, count);
        widen(count);
      }
      add(widened, first, count, out);
    }
    finish(out);
  }

  public void score(int[] indices, double[] values, int count, double[] out) {
    begin(out);
    for (int e = 0; e < count; e++) {
      if (indices[e] < 0) {
        throw new InvalidDataException("a sparse row has the negative index " + indices[e], -1, -1);
      }
      add(indices[e], values[e], out);
    }
    finish(out);
  }

  private double[] widen(int count) {
    for (int j = 0; j < count; j++) {
      widened[j] = narrow[j];
    }
    return widened;
  }

  public void begin(double[] out) {
    Checks.length("the array for scores", weights.outputs(), out.length);
    for (int c = 0; c < out.length; c++) {
      out[c] = weights.intercepts()[c];
    }
    Arrays.fill(staged[0], 0);
  }

  public void add(int column, double value, double[] out) {
    if (column >= weights.columns()) {
      return;
    }
    if (stages.length > 0) {
      staged[0][column] += value;
    } else {
      int place = weights.find(column);
      for (int c = 0; place >= 0 && c < out.length; c++) {
        out[c] += weights.stored()[c][place] * value;
      }
    }
  }

  public void finish(double[] out) {
    if (stages.length == 0) {
      return;
    }
    for (int s = 0; s < stages.length; s++) {
      stages[s].apply(staged[s], staged[s + 1]);
    }
    addProducts(staged[stages.length], 0, staged[stages.length].length, out);
  }

  /** Adds {@code count} values that belong to the columns from {@code first} on. */
  private void add(double[] values, int first, int count, double[] out) {
    if (stages.length == 0) {
      addProducts(values, first, count, out);
    } else {
      System.arraycopy(values, 0, staged[0], first, count);
    }
  }

  private void addProducts(double[] values, int first, int count, double[] out) {
    int[] places = weights.places();
    if (places == null) {
      products.add(values, count, weights.stored(), first, out);
      return;
    }
    int found = weights.find(first);
    int start = found >= 0 ? found : -found - 1;
    int taken = 0;
    for (; start + taken < places.length && places[start + taken] < first + count; taken++) {
      used[taken] = values[places[start + taken] - first];
    }
    products.add(used, taken, weights.stored(), start, out);
  }
}

package io.lowspan.solver;

import io.lowspan.kernels.internal.array.RowProducts;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.features.Mapping;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Scores one row at a time, in F64, without locks, and once the JIT has compiled it without
 * allocation. It serves one thread; see {@link Model#newScorer} and {@link Model#warmUp}. A feature
 * that is not finite gives scores that are not.
 *
 * <p>A dense row must have {@link Model#columns} elements, or {@link InvalidDataException} is
 * thrown.
 */
public final class Scorer {
  private final ModelHead head;
  private final Weights weights;
  private final Mapping.OfRows[] stages;

  /** The row before each stage and after the last; empty if there are no stages. */
  private final double[][] staged;

  private final double[] widened;
  private final double[] ownScores;
  private final RowProducts products = new RowProducts();

  Scorer(ModelHead head, Weights weights) {
    this.head = head;
    this.weights = weights;
    List<Mapping> mappings = weights.pipeline().stages();
    this.stages = mappings.stream().map(Mapping::ofRows).toArray(Mapping.OfRows[]::new);
    this.staged = new double[stages.length + 1][];
    staged[0] = new double[stages.length == 0 ? 0 : weights.columns()];
    for (int s = 0; s < stages.length; s++) {
      staged[s + 1] = new double[mappings.get(s).count()];
    }
    this.widened = new double[Math.min(weights.columns(), 1024)];
    this.ownScores = new double[weights.outputs()];
  }

  /** Overwrites {@code out} with the row's score for each output. */
  public void scores(double[] row, double[] out) {
    Model.requireWidth(weights.columns(), row.length);
    begin(out);
    add(row, 0, row.length, out);
    finish(out);
  }

  /** Overwrites {@code out} with the row's score for each output. */
  public void scores(float[] row, double[] out) {
    Model.requireWidth(weights.columns(), row.length);
    begin(out);
    for (int first = 0; first < row.length; ) {
      int count = Math.min(widened.length, row.length - first);
      for (int j = 0; j < count; j++) {
        widened[j] = row[first + j];
      }
      add(widened, first, count, out);
      first += count;
    }
    finish(out);
  }

  /**
   * Overwrites {@code out} with the scores of the row that starts {@code offset} bytes into a
   * segment, in the machine's byte order.
   *
   * @throws IndexOutOfBoundsException if the segment ends before the row does
   */
  public void scores(MemorySegment rows, long offset, Precision precision, double[] out) {
    Objects.checkFromIndexSize(
        offset, (long) weights.columns() * precision.bytes(), rows.byteSize());
    begin(out);
    for (int first = 0; first < weights.columns(); ) {
      int count = Math.min(widened.length, weights.columns() - first);
      long at = offset + (long) first * precision.bytes();
      if (precision == Precision.F64) {
        MemorySegment.copy(rows, ValueLayout.JAVA_DOUBLE_UNALIGNED, at, widened, 0, count);
      } else {
        for (int j = 0; j < count; j++) {
          widened[j] = rows.get(ValueLayout.JAVA_FLOAT_UNALIGNED, at + (long) j * Float.BYTES);
        }
      }
      add(widened, first, count, out);
      first += count;
    }
    finish(out);
  }

  /**
   * Overwrites {@code out} with the scores of the sparse row given by the first {@code count}
   * indices and values. Repeated indices add up, and those past the model's width are ignored.
   */
  public void scores(int[] indices, double[] values, int count, double[] out) {
    Objects.checkFromIndexSize(0, count, Math.min(indices.length, values.length));
    begin(out);
    for (int e = 0; e < count; e++) {
      if (indices[e] < 0) {
        throw new InvalidDataException("a sparse row has the negative index " + indices[e]);
      }
      add(indices[e], values[e], out);
    }
    finish(out);
  }

  /** Returns the row's predicted class, as {@link Model#classOf} does. */
  public int classify(double[] row) {
    scores(row, ownScores);
    return head.classOf(ownScores);
  }

  /** Returns the row's predicted class, as {@link Model#classOf} does. */
  public int classify(float[] row) {
    scores(row, ownScores);
    return head.classOf(ownScores);
  }

  /**
   * Writes the row's probability of each class, as {@link Model#probabilitiesOf(double[],
   * double[])} does.
   */
  public void probabilities(double[] row, double[] out) {
    scores(row, ownScores);
    head.probabilities(ownScores, out);
  }

  /**
   * Writes the row's probability of each class, as {@link Model#probabilitiesOf(double[],
   * double[])} does.
   */
  public void probabilities(float[] row, double[] out) {
    scores(row, ownScores);
    head.probabilities(ownScores, out);
  }

  void begin(double[] out) {
    Checks.length("the array for scores", weights.outputs(), out.length);
    System.arraycopy(weights.intercepts(), 0, out, 0, out.length);
    Arrays.fill(staged[0], 0);
  }

  void add(int column, double value, double[] out) {
    if (column >= weights.columns()) {
      return;
    }
    if (stages.length > 0) {
      staged[0][column] += value;
    } else {
      for (int c = 0; c < out.length; c++) {
        out[c] += weights.coefficients()[c][column] * value;
      }
    }
  }

  void finish(double[] out) {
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
    products.add(values, count, weights.coefficients(), first, out);
  }
}

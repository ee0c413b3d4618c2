package io.lowspan.solver;

import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.model.Coefficients;
import io.lowspan.solver.internal.model.ModelHead;
import io.lowspan.solver.internal.model.RowScorer;
import io.lowspan.solver.internal.model.Trained;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;

/**
 * Scores one row at a time, in F64, without locks, and once the JIT has compiled it without
 * allocation. It serves one thread; see {@link Model#newScorer} and {@link Model#warmUp}. A feature
 * that is not finite gives scores that are not, unless a sparse model does not use it.
 *
 * <p>A dense row must have {@link Model#columns} elements, or {@link InvalidDataException} is
 * thrown.
 */
public final class Scorer {
  private final ModelHead head;
  private final Coefficients weights;
  private final double[] widened;
  private final double[] ownScores;
  private final RowScorer sums;

  Scorer(Trained model) {
    this.head = model.head();
    this.weights = model.weights();
    this.sums = new RowScorer(weights);
    this.widened = new double[Math.min(weights.columns(), 1024)];
    this.ownScores = new double[weights.outputs()];
  }

  /** Overwrites {@code out} with the row's score for each output. */
  public void scores(double[] row, double[] out) {
    weights.requireColumns(row.length);
    sums.begin(out);
    sums.add(row, 0, row.length, out);
    sums.finish(out);
  }

  /** Overwrites {@code out} with the row's score for each output. */
  public void scores(float[] row, double[] out) {
    weights.requireColumns(row.length);
    sums.begin(out);
    for (int first = 0; first < row.length; ) {
      int count = Math.min(widened.length, row.length - first);
      for (int j = 0; j < count; j++) {
        widened[j] = row[first + j];
      }
      sums.add(widened, first, count, out);
      first += count;
    }
    sums.finish(out);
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
    sums.begin(out);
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
      sums.add(widened, first, count, out);
      first += count;
    }
    sums.finish(out);
  }

  /**
   * Overwrites {@code out} with the scores of the sparse row given by the first {@code count}
   * indices and values. Repeated indices add up, and those past the model's width are ignored.
   */
  public void scores(int[] indices, double[] values, int count, double[] out) {
    Objects.checkFromIndexSize(0, count, Math.min(indices.length, values.length));
    sums.begin(out);
    for (int e = 0; e < count; e++) {
      if (indices[e] < 0) {
        throw new InvalidDataException("a sparse row has the negative index " + indices[e]);
      }
      sums.add(indices[e], values[e], out);
    }
    sums.finish(out);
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
}

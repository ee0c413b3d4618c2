package io.lowspan.solver;

import io.lowspan.solver.internal.features.FourierFeatures;
import io.lowspan.solver.internal.run.Vectors;
import java.util.Objects;

/**
 * Scores one row at a time, in F64, without locks or allocation. It serves one thread; see {@link
 * Model#newScorer}. A feature that is not finite gives scores that are not.
 *
 * <p>A dense row must have {@link Model#columns} elements, or {@link InvalidDataException} is
 * thrown.
 */
public final class Scorer {
  private final ModelHead head;
  private final Weights weights;
  private final double[] mapped;
  private final double[] widened;
  private final double[] ownScores;

  Scorer(ModelHead head, Weights weights) {
    this.head = head;
    this.weights = weights;
    this.mapped = new double[weights.features() == null ? 0 : weights.width()];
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

  /** Writes the row's probability of each class, as {@link Model#probabilities} does. */
  public void probabilities(double[] row, double[] out) {
    scores(row, ownScores);
    head.probabilities(ownScores, out);
  }

  /** Writes the row's probability of each class, as {@link Model#probabilities} does. */
  public void probabilities(float[] row, double[] out) {
    scores(row, ownScores);
    head.probabilities(ownScores, out);
  }

  void begin(double[] out) {
    Checks.length("the array for scores", weights.outputs(), out.length);
    System.arraycopy(weights.intercepts(), 0, out, 0, out.length);
    FourierFeatures features = weights.features();
    if (features != null) {
      features.begin(mapped);
    }
  }

  void add(int column, double value, double[] out) {
    if (column >= weights.columns()) {
      return;
    }
    FourierFeatures features = weights.features();
    if (features != null) {
      features.add(column, value, mapped);
    } else {
      for (int c = 0; c < out.length; c++) {
        out[c] += weights.coefficients()[c][column] * value;
      }
    }
  }

  void finish(double[] out) {
    FourierFeatures features = weights.features();
    if (features != null) {
      features.finish(mapped);
      addProducts(mapped, 0, mapped.length, out);
    }
  }

  /** Adds {@code count} values that belong to the columns from {@code first} on. */
  private void add(double[] values, int first, int count, double[] out) {
    if (weights.features() == null) {
      addProducts(values, first, count, out);
    } else {
      for (int j = 0; j < count; j++) {
        add(first + j, values[j], out);
      }
    }
  }

  private void addProducts(double[] values, int first, int count, double[] out) {
    for (int c = 0; c < out.length; c++) {
      out[c] += Vectors.dot(values, 0, weights.coefficients()[c], first, count);
    }
  }
}

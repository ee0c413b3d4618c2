package io.lowspan.solver;

import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.model.Coefficients;
import io.lowspan.solver.internal.model.ModelHead;
import io.lowspan.solver.internal.model.RowScorer;
import io.lowspan.solver.internal.model.Trained;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Scores one row at a time, in F64, without locks, and once the JIT has compiled it without
 * allocation. It serves one thread at a time, and throws {@link IllegalStateException} if it gets
 * two; see {@link Model#newScorer} and {@link Model#warmUp}. A feature that is not finite gives
 * scores that are not, unless a sparse model does not use it.
 *
 * <p>A dense row must have {@link Model#columns} elements, or {@link InvalidDataException} is
 * thrown.
 */
public final class Scorer {
  private final ModelHead head;
  private final Coefficients weights;
  private final AtomicBoolean busy = new AtomicBoolean();
  private final double[] ownScores;
  private final RowScorer sums;

  Scorer(Trained model) {
    this.head = model.head();
    this.weights = model.weights();
    this.sums = new RowScorer(weights);

    this.ownScores = new double[weights.outputs()];
  }

  /** Overwrites {@code out} with the row's score for each output. */
  public void scores(double[] row, double[] out) {
    enter();
    try {
      sums.score(row, out);
    } finally {
      busy.setRelease(false);
    }
  }

  /** Overwrites {@code out} with the row's score for each output. */
  public void scores(float[] row, double[] out) {
    enter();
    try {
      sums.score(row, out);
    } finally {
      busy.setRelease(false);
    }
  }

  /**
   * Overwrites {@code out} with the scores of the row that starts {@code offset} bytes into a
   * segment, in the machine's byte order.
   *
   * @throws IndexOutOfBoundsException if the segment ends before the row does
   */
  public void scores(MemorySegment rows, long offset, Precision precision, double[] out) {
    enter();
    try {
      Objects.checkFromIndexSize(
          offset, (long) weights.columns() * precision.bytes(), rows.byteSize());
      sums.score(rows, offset, precision, out);
    } finally {
      busy.setRelease(false);
    }
  }

  /**
   * Overwrites {@code out} with the scores of the sparse row given by the first {@code count}
   * indices and values. Repeated indices add up, and those past the model's width are ignored.
   */
  public void scores(int[] indices, double[] values, int count, double[] out) {
    enter();
    try {
      Objects.checkFromIndexSize(0, count, Math.min(indices.length, values.length));
      sums.score(indices, values, count, out);
    } finally {
      busy.setRelease(false);
    }
  }

  /** Returns the row's predicted class, as {@link Model#classOf} does. */
  public int classify(double[] row) {
    enter();
    try {
      sums.score(row, ownScores);
      return head.classOf(ownScores);
    } finally {
      busy.setRelease(false);
    }
  }

  /** Returns the row's predicted class, as {@link Model#classOf} does. */
  public int classify(float[] row) {
    enter();
    try {
      sums.score(row, ownScores);
      return head.classOf(ownScores);
    } finally {
      busy.setRelease(false);
    }
  }

  /**
   * Writes the row's probability of each class, as {@link Model#probabilitiesOf(double[],
   * double[])} does.
   */
  public void probabilities(double[] row, double[] out) {
    enter();
    try {
      sums.score(row, ownScores);
      head.probabilities(ownScores, out);
    } finally {
      busy.setRelease(false);
    }
  }

  /**
   * Writes the row's probability of each class, as {@link Model#probabilitiesOf(double[],
   * double[])} does.
   */
  public void probabilities(float[] row, double[] out) {
    enter();
    try {
      sums.score(row, ownScores);
      head.probabilities(ownScores, out);
    } finally {
      busy.setRelease(false);
    }
  }

  private void enter() {
    if (!busy.compareAndSet(false, true)) {
      throw new IllegalStateException(
          "two threads are using this scorer at once; give each its own, or call the model");
    }
  }
}

package io.lowspan.solver;

import io.lowspan.solver.internal.model.ModelHead;
import io.lowspan.solver.internal.model.RawScorer;
import io.lowspan.solver.internal.model.Trained;
import io.lowspan.solver.internal.schema.RawRow;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Scores raw rows on a hot path. Look up each field's number once; then, for each row, set every
 * field and score. Scoring forgets the fields, so no row inherits a value. Values mean what they do
 * in {@link Model#predict}, and the same exceptions are thrown.
 *
 * <p>Once compiled it makes no garbage for numbers, booleans, local dates, and words that are
 * spelled as in training. It serves one row at a time, and throws {@link IllegalStateException} if
 * a second thread uses it between a row's first field and its score.
 */
public final class Form {
  private final ModelHead head;
  private final RawScorer scorer;
  private final double[] ownScores;
  private final AtomicReference<@Nullable Thread> user = new AtomicReference<>();

  Form(Trained model, RawRow row) {
    this.head = model.head();
    this.scorer = new RawScorer(model.weights(), row);
    this.ownScores = new double[model.weights().outputs()];
  }

  /** Returns the names of the fields that a row needs, by their numbers. */
  public List<String> fields() {
    return scorer.row.names;
  }

  /**
   * Returns a field's number.
   *
   * @throws IllegalArgumentException if the model takes no such field
   */
  public int field(String name) {
    int field = scorer.row.find(name);
    if (field < 0) {
      throw new IllegalArgumentException("the model takes no field '" + name + "'");
    }
    return field;
  }

  /** Sets a field to a number; NaN is a missing value. */
  public Form set(int field, double number) {
    enter();
    scorer.row.set(field, number);
    return this;
  }

  /** Sets a field to any other value; null is a missing one. */
  @SuppressWarnings("exports") // JSpecify is absent at run time, and callers need not have it.
  public Form set(int field, @Nullable Object value) {
    enter();
    scorer.row.set(field, value);
    return this;
  }

  /** Forgets a row that will not be scored. */
  public void clear() {
    scorer.row.clear();
    user.setRelease(null);
  }

  /** Overwrites {@code out} with the row's score for each output. */
  public void scores(double[] out) {
    enter();
    try {
      scorer.score(out);
    } finally {
      user.setRelease(null);
    }
  }

  /** Returns what a regression predicts for its first target. */
  public double value() {
    enter();
    try {
      scorer.score(ownScores);
      return head.value(ownScores[0]);
    } finally {
      user.setRelease(null);
    }
  }

  /** Returns the predicted class. */
  public String label() {
    enter();
    try {
      scorer.score(ownScores);
      int predicted = head.classOf(ownScores);
      return head.classes().get(predicted);
    } finally {
      user.setRelease(null);
    }
  }

  /** Writes the probability of each of {@link Model#classes}. */
  public void probabilities(double[] out) {
    enter();
    try {
      scorer.score(ownScores);
      head.probabilities(ownScores, out);
    } finally {
      user.setRelease(null);
    }
  }

  /** Returns how many words of the last row were none of their column's categories. */
  public int unknownWords() {
    return scorer.row.unknownCount();
  }

  private void enter() {
    Thread current = Thread.currentThread();
    if (!current.equals(user.getPlain()) && !user.compareAndSet(null, current)) {
      throw new IllegalStateException(
          "another thread is filling this form; give each thread its own");
    }
  }
}

package io.lowspan.solver;

import io.lowspan.solver.internal.fit.ScoreTable;
import io.lowspan.solver.internal.vector.Checks;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Held-out scores for each lambda and fold. Immutable. Lambdas are indexed in the order given. A
 * score is NaN if a time limit or an interruption cut its fit off.
 */
public final class CrossValidation {
  private final ScoreTable table;

  CrossValidation(ScoreTable table) {
    this.table = table;
  }

  /** Returns what the scores measure. */
  public Metric metric() {
    return table.metric();
  }

  /** Returns the number of folds. */
  public int folds() {
    return table.scores()[0].length;
  }

  /** Returns a copy of the lambdas. */
  public double[] lambdas() {
    return table.lambdas().clone();
  }

  /** Returns one fold's score. */
  public double score(int lambdaIndex, int fold) {
    return table.scores()[lambdaIndex][fold];
  }

  /** Returns the model that one fold trained, converged or not; its report tells. */
  public Model model(int lambdaIndex, int fold) {
    return new Model(table.solutions()[lambdaIndex][fold].maker().get());
  }

  /** Returns the mean score over the folds. */
  public double mean(int lambdaIndex) {
    return table.mean(lambdaIndex);
  }

  /** Returns the folds' sample standard deviation over the square root of their number. */
  public double standardError(int lambdaIndex) {
    return table.standardError(lambdaIndex);
  }

  /** Returns whether every fold met its tolerance, or finished its one shot. */
  public boolean converged(int lambdaIndex) {
    return table.converged(lambdaIndex);
  }

  /**
   * Returns the index of the best mean score; of a tie, the largest lambda.
   *
   * @throws IllegalStateException if every lambda was cut off
   */
  public int bestIndex() {
    return table.bestIndex();
  }

  /**
   * Returns the index of the largest lambda whose mean score is within one standard error of the
   * best.
   */
  public int simplestIndex() {
    return table.simplestIndex();
  }

  /** Returns the lambda at {@link #bestIndex}. */
  public double bestLambda() {
    return table.lambdas()[bestIndex()];
  }

  /** Returns the rounds in all; folds that share their reads of the data share their rounds. */
  public int rounds() {
    return table.rounds();
  }

  /** Returns the passes over the features in all. */
  public int dataReads() {
    return table.dataReads();
  }

  /** Returns the final number of columns of the sketch. */
  public int sketchSize() {
    return table.sketchSize();
  }

  /** Returns a line for each lambda. */
  @Override
  public String toString() {
    return IntStream.range(0, table.lambdas().length)
        .mapToObj(l ->
            String.format(
                Locale.ROOT,
                "lambda %.3g: %s %.5g, standard error %.2g%s",
                table.lambdas()[l],
                Checks.word(metric()),
                mean(l),
                standardError(l),
                converged(l) ? "" : ", not converged"))
        .collect(Collectors.joining("\n"));
  }
}

package io.lowspan.solver;

import io.lowspan.solver.internal.run.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Held-out scores for each lambda and fold. Immutable. Lambdas are indexed in the order given. A
 * score is NaN if a time limit or an interruption cut its fit off.
 */
public final class CrossValidation {
  private final Metric metric;
  private final double[] lambdas;
  private final double[][] scores;
  private final Solution[][] solutions;
  private final int rounds;
  private final int dataReads;
  private final int sketchSize;

  CrossValidation(
      Metric metric,
      double[] lambdas,
      double[][] scores,
      Solution[][] solutions,
      int rounds,
      int dataReads,
      int sketchSize) {
    this.metric = metric;
    this.lambdas = lambdas;
    this.scores = scores;
    this.solutions = solutions;
    this.rounds = rounds;
    this.dataReads = dataReads;
    this.sketchSize = sketchSize;
  }

  /** Returns what the scores measure. */
  public Metric metric() {
    return metric;
  }

  /** Returns the number of folds. */
  public int folds() {
    return scores[0].length;
  }

  /** Returns a copy of the lambdas. */
  public double[] lambdas() {
    return lambdas.clone();
  }

  /** Returns one fold's score. */
  public double score(int lambdaIndex, int fold) {
    return scores[lambdaIndex][fold];
  }

  /** Returns the model that one fold trained, converged or not; its report tells. */
  public Model model(int lambdaIndex, int fold) {
    return solutions[lambdaIndex][fold].model();
  }

  /** Returns the mean score over the folds. */
  public double mean(int lambdaIndex) {
    return Vectors.sum(scores[lambdaIndex]) / folds();
  }

  /** Returns the folds' sample standard deviation over the square root of their number. */
  public double standardError(int lambdaIndex) {
    double mean = mean(lambdaIndex);
    double squares = 0;
    for (double score : scores[lambdaIndex]) {
      squares += (score - mean) * (score - mean);
    }
    return Math.sqrt(squares / (folds() - 1) / folds());
  }

  /** Returns whether every fold met its tolerance, or finished its one shot. */
  public boolean converged(int lambdaIndex) {
    return Arrays.stream(solutions[lambdaIndex])
        .allMatch(solution -> solution.report().stopReason().keptItsPromise());
  }

  /**
   * Returns the index of the best mean score; of a tie, the largest lambda.
   *
   * @throws IllegalStateException if every lambda was cut off
   */
  public int bestIndex() {
    double sign = metric.higherIsBetter() ? -1 : 1;
    return IntStream.range(0, lambdas.length)
        .filter(l -> !Double.isNaN(mean(l)))
        .boxed()
        .min(
            Comparator.<Integer>comparingDouble(l -> sign * mean(l))
                .thenComparingDouble(l -> -lambdas[l]))
        .orElseThrow(() ->
            new IllegalStateException(
                "the cross-validation was stopped before any lambda had a score"));
  }

  /** Returns the lambda at {@link #bestIndex}. */
  public double bestLambda() {
    return lambdas[bestIndex()];
  }

  /** Returns the rounds in all; folds that share their reads of the data share their rounds. */
  public int rounds() {
    return rounds;
  }

  /** Returns the passes over the features in all. */
  public int dataReads() {
    return dataReads;
  }

  /** Returns the final number of columns of the sketch. */
  public int sketchSize() {
    return sketchSize;
  }
}

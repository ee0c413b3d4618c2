package io.lowspan.solver.internal.fit;

import io.lowspan.solver.Metric;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** What a cross-validation found, by lambda and then by fold. */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record ScoreTable(
    Metric metric,
    double[] lambdas,
    double[][] scores,
    Solution[][] solutions,
    int rounds,
    int dataReads,
    int sketchSize) {
  public double mean(int lambdaIndex) {
    return Vectors.sum(scores[lambdaIndex]) / scores[0].length;
  }

  public boolean converged(int lambdaIndex) {
    return Arrays.stream(solutions[lambdaIndex])
        .allMatch(solution -> solution.outcome().keptItsPromise());
  }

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

  public double standardError(int lambdaIndex) {
    double mean = mean(lambdaIndex);
    double[] folds = scores[lambdaIndex];
    return Math.sqrt(
        Arrays.stream(folds).map(score -> (score - mean) * (score - mean)).sum()
            / (folds.length - 1)
            / folds.length);
  }

  public int simplestIndex() {
    int best = bestIndex();
    return IntStream.range(0, lambdas.length)
        .filter(l -> l == best || Math.abs(mean(l) - mean(best)) <= standardError(best))
        .boxed()
        .max(Comparator.comparingDouble(l -> lambdas[l]))
        .orElseThrow();
  }
}

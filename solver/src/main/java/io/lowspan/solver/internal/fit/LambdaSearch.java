package io.lowspan.solver.internal.fit;

import io.lowspan.solver.Metric;
import io.lowspan.solver.Scaling;
import io.lowspan.solver.internal.features.MapSpec;
import io.lowspan.solver.internal.labels.FoldRule;
import io.lowspan.solver.internal.labels.LabelledRows;
import io.lowspan.solver.internal.labels.Targets;
import io.lowspan.solver.internal.labels.TrainingData;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.StoppedException;
import io.lowspan.solver.internal.vector.Checks;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * One cross-validation: which lambdas are tried, and whether the folds can share their features.
 */
public final class LambdaSearch {
  /** The grid's steps are half decades down from a thousand times the usual lambda. */
  private static final int FIRST_STEPS = 10;

  private static final int MORE_STEPS = 3;
  private static final int HIGHEST_STEP = -9;
  private static final int LOWEST_STEP = 24;

  private static final int STEPS_IN_A_DECADE = 10;
  private static final int MOST_DECADES = 6;

  /** A gain below this share of the scores' range does not extend the grid. */
  private static final double NEGLIGIBLE_GAIN = 1e-4;

  private final Settings settings;
  private final TrainingData data;
  private final Metric metric;
  private final Targets targets;
  private final HeldOut heldOut;
  private final List<Integer> folds;
  private final FoldScores scores;
  private final long startNanos = System.nanoTime();

  public LambdaSearch(Settings settings, TrainingData data, FoldRule folds, Metric metric) {
    this.settings = settings;
    this.data = data;
    this.metric = metric;
    LabelledRows labels = new LabelledRows(data, settings);
    this.targets = labels.targets;
    this.heldOut = new HeldOut(folds, metric, labels, data.weights(), settings.seed());
    this.folds = IntStream.range(0, folds.count()).boxed().toList();
    this.scores = new FoldScores(metric, folds.count());
  }

  public ScoreTable of(double[] lambdas) {
    Arrays.stream(lambdas).forEach(Checks::lambda);
    score(lambdas);
    return scores.of(lambdas);
  }

  /** Searches the usual grid, and goes on past an end for as long as that is the best. */
  public ScoreTable ofGrid() {
    if (settings.l1Ratio() > 0) {
      return downFromZero();
    }
    int first = 0;
    int end = FIRST_STEPS;
    ScoreTable found = of(grid(first, end));
    while (true) {
      if (first > HIGHEST_STEP && gainsAt(found, 0, 1)) {
        score(grid(first - MORE_STEPS, first));
        first -= MORE_STEPS;
      } else if (end <= LOWEST_STEP && gainsAt(found, end - first - 1, end - first - 2)) {
        score(grid(end, end + MORE_STEPS));
        end += MORE_STEPS;
      } else {
        return found;
      }
      found = scores.of(grid(first, end));
    }
  }

  /**
   * Goes down from the lambda of all zeros, a decade at a time, until the best has worse ones after
   * it.
   */
  private ScoreTable downFromZero() {
    double first = new LocalSource(settings, data, null, startNanos).zeroLambda();
    double[] all =
        IntStream.rangeClosed(0, MOST_DECADES * STEPS_IN_A_DECADE)
            .mapToDouble(step -> first * StrictMath.pow(10, -step / (double) STEPS_IN_A_DECADE))
            .toArray();
    int end = 2 * STEPS_IN_A_DECADE + 1;
    ScoreTable found = of(Arrays.copyOf(all, end));
    for (; end < all.length && gainsAt(found, end - 1, end - 2); end += STEPS_IN_A_DECADE) {
      score(Arrays.copyOfRange(all, end, end + STEPS_IN_A_DECADE));
      found = scores.of(Arrays.copyOf(all, end + STEPS_IN_A_DECADE));
    }
    return found;
  }

  private double[] grid(int first, int end) {
    return IntStream.range(first, end)
        .mapToDouble(step -> Math.pow(10, 3 - step / 2.0) * targets.usualLambda)
        .toArray();
  }

  private boolean gainsAt(ScoreTable found, int edge, int inner) {
    DoubleSummaryStatistics means =
        IntStream.range(0, found.lambdas().length).mapToDouble(found::mean).summaryStatistics();
    double gain = (found.mean(inner) - found.mean(edge)) * (metric.higherIsBetter() ? -1 : 1);
    // A search that was stopped has a NaN, and so no gain.
    return gain > NEGLIGIBLE_GAIN * (means.getMax() - means.getMin())
        && found.bestIndex() == edge
        && found.converged(edge);
  }

  private void score(double[] lambdas) {
    if (canShare()) {
      new LocalSource(settings, data, null, startNanos).validate(heldOut, folds, lambdas, scores);
      return;
    }
    // Each group of lambdas makes every fold's features again, so that a stop finds whole lambdas.
    double[] rising = Arrays.stream(lambdas).sorted().toArray();
    int size = settings.mayBeStopped() ? 1 : rising.length;
    for (int end = rising.length; end > 0; end -= size++) {
      double[] group = Arrays.copyOfRange(rising, Math.max(0, end - size), end);
      folds.forEach(fold -> scoreAlone(fold, group));
    }
  }

  private void scoreAlone(int fold, double[] lambdas) {
    Consumer<TrainingData> validate =
        own ->
            new LocalSource(settings, data.lendingRowsTo(own), null, startNanos)
                .validate(heldOut, List.of(fold), lambdas, scores);
    TrainingData.Encoding encoding = data.encoding();
    if (encoding == null || settings.cancelled().getAsBoolean() || nanosLeft() <= 0) {
      validate.accept(data);
    } else {
      encoding.encoder().accept(heldOut.trainingWeights(fold), validate);
    }
  }

  /** Returns whether every fold would make the same features of the rows. */
  private boolean canShare() {
    MapSpec map = settings.featureMap();
    TrainingData.Encoding encoding = data.encoding();
    if (map == null && settings.kernel() == null) {
      return encoding == null || !encoding.changesValues();
    }
    if (encoding != null || (map != null && map.name().equals(MapSpec.NYSTROM))) {
      return false;
    }
    return settings.scaling() == Scaling.NONE
        || (settings.scaling() == Scaling.MAX && haveOneLargestValue());
  }

  private boolean haveOneLargestValue() {
    try (Run run = settings.open(data.features(), 1, false, startNanos)) {
      return folds.stream()
              .map(heldOut::trainingWeights)
              .map(weights -> data.features().moments(weights, true, run).largest())
              .distinct()
              .count()
          == 1;
    } catch (StoppedException e) {
      return true; // The folds will stop as well.
    }
  }

  private long nanosLeft() {
    return settings.timeLimitNanos() - (System.nanoTime() - startNanos);
  }
}

package io.lowspan.cli.options;

import io.lowspan.cli.base.UsageException;
import io.lowspan.solver.CrossValidation;
import io.lowspan.solver.Folds;
import io.lowspan.solver.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Option;

/** How lambda is cross-validated. */
public final class TuningOptions {
  enum Split {
    RANDOM,
    TIME
  }

  @Option(
      names = "--folds",
      paramLabel = "K",
      converter = Converters.Count.class,
      description = "The number of folds (default: 5).")
  private int folds = 5;

  @Option(
      names = "--lambdas",
      paramLabel = "X",
      split = ",",
      converter = Converters.Lambda.class,
      description =
          "The values to try (default: ten around train's, and more while the best is at an end).")
  private List<Double> lambdas = new ArrayList<>();

  @Option(
      names = "--metric",
      paramLabel = "METRIC",
      converter = Converters.MetricOrAuto.class,
      description =
          "auto (rmse for the squared loss, deviance with a log link, otherwise loss), loss, error-rate, auc, rmse, mae or deviance.")
  private Automatic<Metric> metric = Automatic.auto();

  @Option(
      names = "--split",
      paramLabel = "HOW",
      description = "random (the default; stratified), or time: always predict later rows.")
  private Split split = Split.RANDOM;

  @Option(
      names = "--one-standard-error",
      description = "Take the largest lambda that scores within one standard error of the best.")
  private boolean simplest;

  /** Returns the index of the lambda to fit with. */
  public int choose(CrossValidation search) {
    return simplest ? search.simplestIndex() : search.bestIndex();
  }

  public Folds folds() {
    UsageException.require(folds >= 2, "--folds must be at least 2");
    return byTime() ? Folds.byTime(folds) : Folds.random(folds);
  }

  public boolean byTime() {
    return split == Split.TIME;
  }

  /** Returns the lambdas given; none stands for the solver's own. */
  public double[] lambdas() {
    return lambdas.stream().mapToDouble(Double::doubleValue).distinct().toArray();
  }

  public Optional<Metric> metric() {
    return metric.chosen();
  }
}

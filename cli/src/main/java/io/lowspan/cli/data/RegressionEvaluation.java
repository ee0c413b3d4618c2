package io.lowspan.cli.data;

import io.lowspan.cli.base.Numbers;
import io.lowspan.formats.Labels;
import io.lowspan.solver.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * RMSE, MAE, R² and, under a log link, the mean deviance. Several targets share them, and R² is
 * their mean.
 */
public final class RegressionEvaluation implements Evaluation {
  private static final int MOST_POINTS = 1000;

  /** A row's first target, and what was predicted for it. */
  public record Point(double actual, double predicted) {}

  /** The sums of one way to predict. */
  private static final class Errors {
    final double[] squares;
    double magnitudes;
    double deviance;

    Errors(int outputs) {
      squares = new double[outputs];
    }
  }

  private final Model model;
  private final Labels targets;
  private final double[] exposure;
  private final boolean logLink;
  private final int pointStride;
  private final List<Point> points = new ArrayList<>();
  private final Errors own;
  private final Errors ofBaseline;

  /**
   * Each target's mean, its mean for a unit of exposure, and its squared deviations from the first.
   */
  private final double[] means;

  private final double[] rates;
  private final double[] spreads;
  private int rows;

  RegressionEvaluation(Model model, Examples examples, BitSet chosen) {
    int outputs = model.outputs();
    this.model = model;
    this.targets = examples.targets().labels();
    this.exposure = examples.table().exposure().orElse(new double[0]);
    this.logLink = model.link().equals("log");
    this.pointStride = Math.ceilDiv(chosen.cardinality(), MOST_POINTS);
    this.own = new Errors(outputs);
    this.ofBaseline = new Errors(outputs);
    this.spreads = new double[outputs];
    this.means =
        IntStream.range(0, outputs)
            .mapToDouble(
                c -> chosen.stream().mapToDouble(row -> targets.number(row, c)).average().orElse(0))
            .toArray();
    double meanExposure = chosen.stream().mapToDouble(this::exposureOf).average().orElse(1);
    this.rates = Arrays.stream(means).map(mean -> mean / meanExposure).toArray();
  }

  private double exposureOf(int row) {
    return exposure.length == 0 ? 1 : exposure[row];
  }

  @Override
  public void add(int row, double[] scores) {
    if (rows++ % pointStride == 0) {
      points.add(new Point(targets.number(row, 0), model.prediction(scores[0])));
    }
    for (int output = 0; output < scores.length; output++) {
      double actual = targets.number(row, output);
      double usual = rates[output] * exposureOf(row);
      count(own, output, actual, model.prediction(scores[output]), scores[output]);
      count(ofBaseline, output, actual, usual, logLink ? Math.log(usual) : usual);
      spreads[output] += (actual - means[output]) * (actual - means[output]);
    }
  }

  private void count(Errors errors, int output, double actual, double predicted, double score) {
    errors.squares[output] += (predicted - actual) * (predicted - actual);
    errors.magnitudes += Math.abs(predicted - actual);
    errors.deviance += logLink ? model.deviance(actual, score) : 0;
  }

  private double rmse(Errors errors) {
    return Math.sqrt(Arrays.stream(errors.squares).sum() / rows / means.length);
  }

  private double mae(Errors errors) {
    return errors.magnitudes / rows / means.length;
  }

  /** Not finite if a target is constant. */
  private double r2(Errors errors) {
    return IntStream.range(0, means.length)
        .mapToDouble(output -> 1 - errors.squares[output] / spreads[output])
        .average()
        .orElseThrow();
  }

  /** Returns evenly spaced rows, few enough to draw. */
  public List<Point> points() {
    return points;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public List<Figure> figures() {
    List<Figure> figures = new ArrayList<>();
    if (logLink) {
      figures.add(
          new Figure(
              "deviance",
              "mean deviance",
              own.deviance / rows / means.length,
              ofBaseline.deviance / rows / means.length,
              false));
    }
    figures.add(new Figure("rmse", "RMSE", rmse(own), rmse(ofBaseline), false));
    figures.add(new Figure("mae", "MAE", mae(own), mae(ofBaseline), false));
    figures.add(new Figure("r2", "R\u00B2", r2(own), r2(ofBaseline), false));
    return figures;
  }

  @Override
  public String baseline() {
    return exposure.length == 0
        ? "always predicts the mean of these rows"
        : "predicts one mean rate, times the exposure";
  }

  /** A quantile is not meant to be near the target. */
  @Override
  public Optional<String> verdict() {
    Figure main = figures().getFirst();
    boolean judged =
        !model.lossName().equals("quantile") || model.lossParameter().orElse(0.5) == 0.5;
    return judged && main.value() >= main.baseline()
        ? Optional.of("the model's " + main.name() + " is no better than the baseline's")
        : Optional.empty();
  }

  @Override
  public String summary() {
    return "RMSE %s, MAE %s, R\u00B2 %s (%s)"
        .formatted(
            Numbers.digits(rmse(own), 6),
            Numbers.digits(mae(own), 6),
            Numbers.digits(r2(own), 4),
            Numbers.count(rows, "row"));
  }
}

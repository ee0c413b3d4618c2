package io.lowspan.solver.internal.labels;

import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.internal.data.Quantiles;
import io.lowspan.solver.internal.data.WeightUnit;
import io.lowspan.solver.internal.loss.Shares;
import io.lowspan.solver.internal.loss.TargetSummary;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.List;

/** The labels of this process's rows as a loss sees them, and what each row weighs. */
public final class LabelledRows {
  public final Targets targets;

  /** Empty for regression. */
  public final int[] classOfRow;

  /** See {@link Outputs#columns}. */
  public final double[][] columns;

  /** One for each row, or none. */
  public final double[] offsets;

  private final Settings settings;
  private final Outputs outputs;
  private final double[][] numbers;

  public LabelledRows(TrainingData data, Settings settings) {
    this.settings = settings;
    this.offsets = data.offsets();
    if (offsets.length > 0) {
      Targets.requireLogLink(settings.loss());
    }
    double[] weights = data.weights();
    if (settings.loss().link.isOfClasses()) {
      Labels.Classes found = data.labels().asClasses(weights);
      outputs = Outputs.ofClasses(found.names(), weights.length, settings);
      classOfRow = found.ofRow();
      numbers = new double[0][];
    } else {
      outputs = Outputs.REGRESSION;
      classOfRow = new int[0];
      numbers = data.labels().asNumbers();
    }
    // A row of an unknown class has no weight, so any class will do for it.
    for (int i = 0; i < classOfRow.length; i++) {
      classOfRow[i] = Math.max(0, classOfRow[i]);
    }
    int rows = 0;
    for (double weight : weights) {
      rows += weight > 0 ? 1 : 0;
    }
    double unit = new WeightUnit(weights).given(Vectors.sum(weights) / rows);
    targets =
        new Targets(outputs, summaries(weights), Vectors.sum(rowWeights(weights)), unit, settings);
    columns = outputs.columns(classOfRow, numbers, targets.origins);
  }

  /**
   * Returns the sample weights times the class weights.
   *
   * @throws InvalidDataException if no optimum exists on the rows of positive weight
   */
  public double[] rowWeights(double[] sampleWeights) {
    double[] weights = sampleWeights.clone();
    for (int c = 0; c < numbers.length; c++) {
      int place = numbers.length > 1 ? c : -1;
      for (int i = 0; i < weights.length; i++) {
        if (weights[i] > 0) {
          Targets.requireValid(settings.loss(), numbers[c][i], i, place);
        }
      }
      double sum = Vectors.dot(weights, numbers[c], 0, weights.length);
      Targets.requireBestIntercept(settings, sum / Vectors.sum(weights), place);
    }
    double[] factors = classFactors(sampleWeights);
    for (int i = 0; i < classOfRow.length; i++) {
      weights[i] *= factors[classOfRow[i]];
    }
    return weights;
  }

  /** Returns one summary for each numeric target. */
  public List<TargetSummary> summaries(double[] weights) {
    List<TargetSummary> summaries = new ArrayList<>();
    for (double[] values : numbers) {
      double[] shares = Shares.of(weights).values();
      // Sums about one of the values give a constant's mean exactly.
      double shift = values[Vectors.placeOfLargest(shares)];
      double first = 0;
      double second = 0;
      double lowest = shift;
      double highest = shift;
      for (int i = 0; i < values.length; i++) {
        first += shares[i] * (values[i] - shift);
        second += shares[i] * (values[i] - shift) * (values[i] - shift);
        lowest = Math.min(lowest, values[i]);
        highest = Math.max(highest, values[i]);
      }
      summaries.add(
          new TargetSummary(
              shift + first,
              second - first * first,
              lowest,
              highest,
              () -> Quantiles.of(values, weights)));
    }
    return summaries;
  }

  private double[] classFactors(double[] sampleWeights) {
    double[] totals = new double[outputs.classes().size()];
    for (int i = 0; i < classOfRow.length; i++) {
      totals[classOfRow[i]] += sampleWeights[i];
    }
    double[] factors = new double[totals.length];
    double total = Vectors.sum(totals);
    for (int c = 0; c < totals.length; c++) {
      if (totals[c] == 0) {
        throw new InvalidDataException(
            "there is no row of class \"%s\"".formatted(outputs.classes().get(c)), -1, -1);
      }
      factors[c] = settings.balanced() ? total / (totals.length * totals[c]) : 1;
    }
    settings
        .classWeights()
        .forEach((label, weight) -> factors[Outputs.find(label, outputs.classes())] *= weight);
    return factors;
  }
}

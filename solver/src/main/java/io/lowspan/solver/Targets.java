package io.lowspan.solver;

import io.lowspan.solver.internal.loss.SingleTerm;
import io.lowspan.solver.internal.loss.SoftmaxTerm;
import io.lowspan.solver.internal.loss.Term;
import io.lowspan.solver.internal.run.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The labels as a loss sees them: how they split into problems, and what each row weighs. */
final class Targets {
  /** More classes than this, with under two rows each, are surely targets given the wrong loss. */
  private static final int PLAUSIBLE_CLASSES = 50;

  private final Settings settings;
  private final List<String> classes;
  private final int[] classOfRow;
  private final int positiveClass;
  private final @Nullable Multiclass multiclass;

  /** The target of each independent output: a number, or -1 and 1. Empty for softmax. */
  private final double[][] columns;

  Targets(Dataset data, Settings settings) {
    this.settings = settings;
    if (!settings.loss().isClassification()) {
      classes = List.of();
      classOfRow = new int[0];
      positiveClass = -1;
      multiclass = null;
      columns = data.labels().asNumbers();
      return;
    }
    Labels.Classes found = data.labels().asClasses(data.weights());
    classes = found.names();
    requireUsableClasses(classes, data.rows());
    classOfRow = found.ofRow();
    // A row of an unknown class has no weight, so any class will do for it.
    Arrays.setAll(classOfRow, i -> Math.max(0, classOfRow[i]));
    positiveClass = findPositive(settings.positiveClass(), classes);
    multiclass = classes.size() > 2 ? settings.multiclass() : null;
    int independent =
        multiclass == null ? 1 : multiclass == Multiclass.SOFTMAX ? 0 : classes.size();
    columns = new double[independent][classOfRow.length];
    for (int c = 0; c < independent; c++) {
      int positive = multiclass == null ? positiveClass : c;
      Arrays.setAll(columns[c], i -> classOfRow[i] == positive ? 1 : -1);
    }
  }

  List<String> classes() {
    return classes;
  }

  /** Returns each row's class; empty for regression. */
  int[] classOfRow() {
    return classOfRow;
  }

  /** Returns the values of one independent output. */
  double[] column(int output) {
    return columns[output];
  }

  int outputs() {
    return multiclass == Multiclass.SOFTMAX ? classes.size() : columns.length;
  }

  ModelHead head() {
    Loss loss = settings.loss();
    return new ModelHead(
        loss.name(), loss.parameter(), settings.intercept(), classes, positiveClass, multiclass);
  }

  /** Returns whether F32 has the range for gradients of these targets. */
  boolean suitF32() {
    for (double[] column : columns) {
      double largest = 0;
      for (double value : column) {
        largest = Math.max(largest, Math.abs(value));
      }
      if (!ColumnDesign.suitsF32(largest)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns the sample weights times the class weights.
   *
   * @throws InvalidDataException if no optimum exists on the rows of positive weight
   */
  double[] rowWeights(double[] sampleWeights) {
    double[] weights = sampleWeights.clone();
    if (classes.isEmpty()) {
      if (settings.loss().name().equals(Loss.POISSON)) {
        requireCounts(weights);
      }
      if (settings.loss().name().equals(Loss.RELU) && settings.intercept()) {
        requirePositiveMeans(weights);
      }
      return weights;
    }
    double[] factors = classFactors(sampleWeights);
    Arrays.setAll(weights, i -> weights[i] * factors[classOfRow[i]]);
    return weights;
  }

  /** Returns one term for each independent problem. The weights must sum to 1. */
  List<Term> terms(double[] weights) {
    if (multiclass == Multiclass.SOFTMAX) {
      return List.of(new SoftmaxTerm(classOfRow, classes.size(), weights));
    }
    List<Term> terms = new ArrayList<>();
    for (double[] column : columns) {
      terms.add(new SingleTerm(settings.loss().on(column), weights));
    }
    return terms;
  }

  /** Returns the scale of an output's residuals. The weights must sum to 1. */
  double spread(int output, double[] weights) {
    if (!classes.isEmpty()) {
      return 1;
    }
    double[] values = columns[output];
    double mean = settings.intercept() ? Vectors.dot(weights, values, 0, values.length) : 0;
    double variance = 0;
    for (int i = 0; i < values.length; i++) {
      variance += weights[i] * (values[i] - mean) * (values[i] - mean);
    }
    return variance > 0 ? Math.max(Math.sqrt(variance), 1e-8 * Math.abs(mean)) : 1;
  }

  private double[] classFactors(double[] sampleWeights) {
    double[] totals = new double[classes.size()];
    for (int i = 0; i < sampleWeights.length; i++) {
      totals[classOfRow[i]] += sampleWeights[i];
    }
    double[] factors = new double[totals.length];
    double total = Vectors.sum(totals);
    for (int c = 0; c < totals.length; c++) {
      if (totals[c] == 0) {
        throw new InvalidDataException(
            "a fold would train without any row of class \"%s\"; use fewer folds or drop the class"
                .formatted(classes.get(c)));
      }
      factors[c] = settings.balanced() ? total / (totals.length * totals[c]) : 1;
    }
    settings.classWeights().forEach((label, weight) -> factors[find(label, classes)] *= weight);
    return factors;
  }

  private void requireCounts(double[] weights) {
    for (int c = 0; c < columns.length; c++) {
      int place = columns.length > 1 ? c : -1;
      for (int i = 0; i < weights.length; i++) {
        if (columns[c][i] < 0 && weights[i] > 0) {
          throw new InvalidDataException(
              "Poisson counts cannot be negative, but one is " + columns[c][i], i, place);
        }
      }
      if (settings.intercept() && Vectors.dot(weights, columns[c], 0, weights.length) == 0) {
        throw new InvalidDataException(
            "no intercept is best, because all Poisson counts are 0", -1, place);
      }
    }
  }

  private void requirePositiveMeans(double[] weights) {
    for (int c = 0; c < columns.length; c++) {
      if (Vectors.dot(weights, columns[c], 0, weights.length) <= 0) {
        throw new InvalidDataException(
            "no intercept is best for the relu loss, because the targets' mean is not positive",
            -1,
            columns.length > 1 ? c : -1);
      }
    }
  }

  private static void requireUsableClasses(List<String> classes, int rows) {
    if (classes.size() == 1) {
      throw new InvalidDataException(
          "all rows are in class \"" + classes.getFirst() + "\", and a classifier needs two");
    }
    if (classes.size() > Math.max(PLAUSIBLE_CLASSES, rows / 2)) {
      throw new InvalidDataException(
          "%d rows have %d different labels, too many to be classes; use a regression loss"
              .formatted(rows, classes.size()));
    }
  }

  private static int findPositive(@Nullable String label, List<String> classes) {
    if (label == null) {
      return classes.size() == 2 ? 1 : -1;
    }
    if (classes.size() != 2) {
      throw new InvalidDataException(
          "a positive class can be named only among two, and there are " + classes.size());
    }
    return find(label, classes);
  }

  private static int find(String label, List<String> classes) {
    int index = Labels.indexOf(classes, label);
    if (index < 0) {
      throw new InvalidDataException(
          "there is no class \"%s\" among %s%s"
              .formatted(
                  label,
                  String.join(", ", classes.subList(0, Math.min(10, classes.size()))),
                  classes.size() > 10 ? ", ..." : ""));
    }
    return index;
  }
}

package io.lowspan.solver.internal.fit;

import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.Metric;
import io.lowspan.solver.internal.labels.FoldRule;
import io.lowspan.solver.internal.labels.LabelledRows;
import io.lowspan.solver.internal.loss.DataTerm;
import io.lowspan.solver.internal.loss.Link;
import io.lowspan.solver.internal.model.ModelHead;
import io.lowspan.solver.internal.vector.Checks;
import io.lowspan.solver.internal.vector.Points;
import io.lowspan.solver.internal.vector.Ranking;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Splits rows into folds, as weights, and scores each fold's margins on the rows it left out. */
final class HeldOut {
  private final FoldRule folds;
  private final Metric metric;
  private final LabelledRows labels;
  private final ModelHead head;
  private final double[] weights;
  private final int[] foldOfRow;

  HeldOut(FoldRule folds, Metric metric, LabelledRows labels, double[] weights, long seed) {
    int classes = labels.targets.outputs.classes().size();
    boolean applies =
        switch (metric) {
          case LOSS -> true;
          case ERROR_RATE -> classes > 0;
          case AUC -> classes == 2;
          case RMSE, MAE -> classes == 0;
          case DEVIANCE -> labels.targets.family.link == Link.LOG;
        };
    if (!applies) {
      throw new IllegalArgumentException(
          "the metric %s does not apply to %s"
              .formatted(
                  Checks.word(metric),
                  metric == Metric.DEVIANCE
                      ? "the " + labels.targets.family.name + " loss"
                      : classes == 0 ? "regression" : classes + " classes"));
    }
    if (folds.count() > weights.length) {
      throw new InvalidDataException(
          weights.length + " rows cannot fill " + folds.count() + " folds", -1, -1);
    }
    this.folds = folds;
    this.metric = metric;
    this.labels = labels;
    this.head = labels.targets.head();
    this.weights = weights;
    this.foldOfRow = folds.assign(weights, labels.classOfRow, seed);
    for (int fold = 0; fold < folds.count(); fold++) {
      requireUsable(fold);
    }
  }

  /** Returns a fold's sample weights. */
  double[] trainingWeights(int fold) {
    double[] training = new double[weights.length];
    for (int i = 0; i < training.length; i++) {
      training[i] = folds.trainsOn(fold, foldOfRow[i]) ? weights[i] : 0;
    }
    return training;
  }

  private void requireUsable(int fold) {
    String name = "fold %d of %d".formatted(fold + 1, folds.count());
    double[] training = trainingWeights(fold);
    int[] tested = rowsOf(fold);
    if (tested.length == 0 || Vectors.sum(training) == 0) {
      throw new InvalidDataException(
          name + " has no rows to train or test on; use fewer folds", -1, -1);
    }
    try {
      labels.rowWeights(training);
    } catch (InvalidDataException e) {
      long rows = Arrays.stream(training).filter(weight -> weight > 0).count();
      throw new InvalidDataException(
          "in the %d rows that %s trains on, %s; use fewer folds or another split"
              .formatted(rows, name, e.problem()),
          -1,
          -1);
    }
    if (metric == Metric.AUC) {
      requireBothClasses(name, tested);
    }
  }

  double score(int fold, List<DataTerm> terms) {
    int[] rows = rowsOf(fold);
    double[][] margins = Points.of(terms, DataTerm::margins).vectors();
    double[] scores = new double[margins.length];
    return switch (metric) {
      case LOSS -> mean(rows, i -> terms.stream().mapToDouble(term -> term.value(i)).sum());
      case ERROR_RATE ->
          mean(
              rows,
              i -> {
                Arrays.setAll(scores, c -> margins[c][i]);
                return head.classOf(scores) == labels.classOfRow[i] ? 0 : 1;
              });
      case AUC ->
          Ranking.of(
                  rows.length,
                  i -> margins[0][rows[i]],
                  i -> labels.columns[0][rows[i]] > 0,
                  i -> weights[rows[i]])
              .auc();
      case RMSE ->
          Math.sqrt(
              meanError(
                  rows,
                  margins,
                  (target, margin) -> Math.pow(head.link().prediction(margin) - target, 2)));
      case MAE ->
          meanError(
              rows, margins, (target, margin) -> Math.abs(head.link().prediction(margin) - target));
      case DEVIANCE -> meanError(rows, margins, head::deviance);
    };
  }

  private int[] rowsOf(int fold) {
    return IntStream.range(0, weights.length)
        .filter(i -> foldOfRow[i] == fold && weights[i] > 0)
        .toArray();
  }

  private void requireBothClasses(String fold, int[] rows) {
    int first = labels.classOfRow[rows[0]];
    if (Arrays.stream(rows).allMatch(i -> labels.classOfRow[i] == first)) {
      throw new InvalidDataException(
          "%s has no AUC, as it holds out no row of class \"%s\"; use fewer folds"
              .formatted(fold, labels.targets.outputs.classes().get(1 - first)),
          -1,
          -1);
    }
  }

  private double mean(int[] rows, IntToDoubleFunction value) {
    double sum = 0;
    double total = 0;
    for (int i : rows) {
      sum += weights[i] * value.applyAsDouble(i);
      total += weights[i];
    }
    return sum / total;
  }

  private double meanError(int[] rows, double[][] margins, DoubleBinaryOperator ofTargetAndMargin) {
    return mean(
        rows,
        i -> {
          double offset = labels.offsets.length == 0 ? 0 : labels.offsets[i];
          double sum = 0;
          for (int c = 0; c < margins.length; c++) {
            sum += ofTargetAndMargin.applyAsDouble(labels.columns[c][i], margins[c][i] + offset);
          }
          return sum / margins.length;
        });
  }
}

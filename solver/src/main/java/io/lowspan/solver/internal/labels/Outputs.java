package io.lowspan.solver.internal.labels;

import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.internal.loss.DataTerm;
import io.lowspan.solver.internal.loss.Family;
import io.lowspan.solver.internal.loss.OffsetLoss;
import io.lowspan.solver.internal.loss.Shares;
import io.lowspan.solver.internal.loss.SingleTerm;
import io.lowspan.solver.internal.loss.SoftmaxTerm;
import io.lowspan.solver.internal.model.ModelHead;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.schema.Vocabulary;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How labels split into outputs and problems. It holds no rows, so every shard can have a copy.
 *
 * @param classes sorted; empty for regression
 * @param positiveClass the class of positive scores if there are two, else -1
 * @param multiclass set if there are more than two classes
 */
public record Outputs(List<String> classes, int positiveClass, @Nullable Multiclass multiclass)
    implements Serializable {
  public static final Outputs REGRESSION = new Outputs(List.of(), -1, null);

  /** More classes than this, with under two rows each, are surely targets given the wrong loss. */
  private static final int PLAUSIBLE_CLASSES = 50;

  public static Outputs ofClasses(List<String> classes, long rows, Settings settings) {
    requireUsableClasses(classes, rows);
    return new Outputs(
        classes,
        findPositive(settings.positiveClass(), classes),
        classes.size() > 2 ? settings.multiclass() : null);
  }

  ModelHead head(Family loss, boolean intercept) {
    return new ModelHead(
        loss.name, loss.parameter(), loss.link, intercept, classes, positiveClass, multiclass);
  }

  /**
   * Returns each independent output's targets: numbers less their origin, or -1 and 1. Softmax has
   * none.
   */
  public double[][] columns(int[] classOfRow, double[][] numbers, double[] origins) {
    if (classes.isEmpty()) {
      double[][] columns = new double[numbers.length][];
      Arrays.setAll(
          columns,
          c ->
              origins[c] == 0
                  ? numbers[c]
                  : Arrays.stream(numbers[c]).map(y -> y - origins[c]).toArray());
      return columns;
    }
    int independent =
        multiclass == null ? 1 : multiclass == Multiclass.SOFTMAX ? 0 : classes.size();
    double[][] columns = new double[independent][classOfRow.length];
    for (int c = 0; c < independent; c++) {
      int positive = multiclass == null ? positiveClass : c;
      Arrays.setAll(columns[c], i -> classOfRow[i] == positive ? 1 : -1);
    }
    return columns;
  }

  /**
   * Returns one term for each independent problem, from the classes or from their targets. The
   * offsets may be none.
   */
  public List<DataTerm> terms(
      Family loss, int[] classOfRow, double[][] columns, double[] offsets, Shares shares) {
    if (multiclass == Multiclass.SOFTMAX) {
      return List.of(new SoftmaxTerm(classOfRow, classes.size(), shares));
    }
    List<DataTerm> terms = new ArrayList<>();
    for (double[] column : columns) {
      terms.add(
          new SingleTerm(
              offsets.length == 0 ? loss.on(column) : new OffsetLoss(loss.on(column), offsets),
              shares));
    }
    return terms;
  }

  private static void requireUsableClasses(List<String> classes, long rows) {
    if (classes.size() == 1) {
      throw new InvalidDataException(
          "all rows are in class \"" + classes.getFirst() + "\", and a classifier needs two",
          -1,
          -1);
    }
    if (classes.size() > Math.max(PLAUSIBLE_CLASSES, rows / 2)) {
      throw new InvalidDataException(
          "%d rows have %d different labels, too many to be classes; use a regression loss"
              .formatted(rows, classes.size()),
          -1,
          -1);
    }
  }

  private static int findPositive(@Nullable String label, List<String> classes) {
    if (label == null) {
      return classes.size() == 2 ? 1 : -1;
    }
    if (classes.size() != 2) {
      throw new InvalidDataException(
          "a positive class can be named only among two, and there are " + classes.size(), -1, -1);
    }
    return find(label, classes);
  }

  static int find(String label, List<String> classes) {
    int index = Vocabulary.indexOf(classes, label);
    if (index < 0) {
      throw new InvalidDataException(
          "there is no class \"%s\" among %s%s"
              .formatted(
                  label,
                  String.join(", ", classes.subList(0, Math.min(10, classes.size()))),
                  classes.size() > 10 ? ", ..." : ""),
          -1,
          -1);
    }
    return index;
  }
}

package io.lowspan.cli.data;

import static java.util.stream.Collectors.joining;

import io.lowspan.cli.base.Numbers;
import io.lowspan.solver.Model;
import io.lowspan.solver.internal.vector.Ranking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Accuracy, log loss, AUC, average precision and the confusion matrix. With more than two classes,
 * AUC and average precision are means over the classes that occur, each against the rest.
 */
public final class ClassEvaluation implements Evaluation {
  private static final int MOST_CLASSES_PRINTED = 20;
  private static final int MOST_CLASSES_CROSSED = 1000;
  private static final int WIDEST_NAME = 16;
  private static final double RANKS_USEFULLY = 0.6;

  private final Model model;
  private final Examples examples;
  private final OptionalDouble threshold;
  private final Map<String, Integer> indices = new HashMap<>();
  private final double[] probabilities;
  private final int[] truths;

  /** Each output's score or probability in each row; none if they would crowd the heap. */
  private final double[][] ranked;

  private final int[][] confusion;
  private @Nullable Ranking ranking;
  private int rows;
  private int errors;
  private int unknownLabels;
  private int firstUnknownRow;
  private double logLoss;

  ClassEvaluation(Model model, Examples examples, int expectedRows, OptionalDouble threshold) {
    this.threshold = threshold;
    int classes = model.classes().size();
    boolean room = 32L * expectedRows * model.outputs() < Runtime.getRuntime().maxMemory();
    this.model = model;
    this.examples = examples;
    this.probabilities = new double[classes];
    this.truths = new int[expectedRows];
    this.ranked = new double[room ? model.outputs() : 0][expectedRows];
    this.confusion = new int[classes <= MOST_CLASSES_CROSSED ? classes : 0][classes];
  }

  @Override
  public void add(int row, double[] scores) {
    int truth =
        indices.computeIfAbsent(examples.targets().labels().label(row), model::indexOfClass);
    int predicted = model.classOf(scores);

    if (model.hasProbabilities()) {
      model.probabilitiesOf(scores, probabilities);
      logLoss -= truth < 0 ? 0 : Math.log(Math.max(Double.MIN_NORMAL, probabilities[truth]));
    }
    if (threshold.isPresent()) {
      predicted =
          probabilities[model.positiveClass()] >= threshold.getAsDouble()
              ? model.positiveClass()
              : 1 - model.positiveClass();
    }
    errors += truth == predicted ? 0 : 1;
    if (truth < 0) {
      firstUnknownRow = unknownLabels++ == 0 ? row : firstUnknownRow;
    } else if (confusion.length > 0) {
      confusion[truth][predicted]++;
    }
    // One score ranks as its probability does, and does not round to 1.
    double[] values = model.hasProbabilities() && scores.length > 1 ? probabilities : scores;
    for (int output = 0; output < ranked.length; output++) {
      ranked[output][rows] = values[output];
    }
    truths[rows++] = truth;
  }

  private Ranking ranking() {
    if (ranking == null) {
      List<Ranking> known =
          IntStream.range(0, ranked.length)
              .mapToObj(output -> rankingOf(output))
              .filter(one -> !Double.isNaN(one.auc()))
              .toList();
      ranking =
          new Ranking(
              known.stream().mapToDouble(Ranking::auc).average().orElse(Double.NaN),
              known.stream().mapToDouble(Ranking::averagePrecision).average().orElse(Double.NaN));
    }
    return ranking;
  }

  private Ranking rankingOf(int output) {
    int wanted = model.outputs() == 1 ? model.positiveClass() : output;
    return Ranking.of(rows, row -> ranked[output][row], row -> truths[row] == wanted, _ -> 1);
  }

  private int[] classCounts() {
    int[] counts = new int[classes().size()];
    Arrays.stream(truths, 0, rows).filter(truth -> truth >= 0).forEach(truth -> counts[truth]++);
    return counts;
  }

  /** Returns the curves of two classes, if the scores were kept and both classes occur. */
  public Optional<Curves> curves() {
    if (ranked.length != 1 || Double.isNaN(ranking().auc())) {
      return Optional.empty();
    }
    return Optional.of(
        new Curves(
            Arrays.copyOf(ranked[0], rows),
            row -> truths[row] == model.positiveClass(),
            model.hasProbabilities()));
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public List<Figure> figures() {
    int[] counts = classCounts();
    double commonest = (double) Arrays.stream(counts).max().orElseThrow() / rows;
    double[] shares =
        Arrays.stream(counts)
            .filter(count -> count > 0)
            .mapToDouble(count -> (double) count / (rows - unknownLabels))
            .toArray();
    int positive = model.positiveClass();
    double chance = positive >= 0 ? (double) counts[positive] / rows : 1.0 / shares.length;
    List<Figure> figures = new ArrayList<>();
    figures.add(
        new Figure("accuracy", "accuracy", (double) (rows - errors) / rows, commonest, true));
    if (model.hasProbabilities()) {
      figures.add(
          new Figure(
              "logLoss",
              "log loss",
              meanLogLoss(),
              Arrays.stream(shares).map(share -> -share * Math.log(share)).sum(),
              false));
    }
    figures.add(new Figure("auc", "AUC", ranking().auc(), 0.5, false));
    figures.add(
        new Figure(
            "averagePrecision", "average precision", ranking().averagePrecision(), chance, false));
    if (positive >= 0) {
      double found = count(positive, positive);
      double usual = 2 * counts[positive] > rows ? 1 : 0;
      figures.add(
          new Figure(
              "precision",
              "precision",
              found / (found + count(1 - positive, positive)),
              chance,
              true));
      figures.add(new Figure("recall", "recall", found / counts[positive], usual, true));
    }
    return figures;
  }

  @Override
  public String baseline() {
    int[] counts = classCounts();
    int commonest =
        IntStream.range(0, counts.length)
            .boxed()
            .max(Comparator.comparingInt(c -> counts[c]))
            .orElseThrow();
    return "always answers '" + classes().get(commonest) + "', the commonest class";
  }

  @Override
  public Optional<String> verdict() {
    if (rows - errors > Arrays.stream(classCounts()).max().orElseThrow()) {
      return Optional.empty();
    }
    boolean ranks =
        ranking().auc() > RANKS_USEFULLY && classes().size() == 2 && model.hasProbabilities();
    return Optional.of(
        "the model's accuracy is no better than the baseline's"
            + (ranks
                ? ", though it ranks the rows better than chance; --threshold trades precision for recall"
                : ""));
  }

  private double meanLogLoss() {
    return model.hasProbabilities() ? logLoss / (rows - unknownLabels) : Double.NaN;
  }

  public List<String> classes() {
    return model.classes();
  }

  /** Returns the rows of a true class that were predicted as another; 0 if the classes are many. */
  public int count(int truth, int predicted) {
    return confusion.length == 0 ? 0 : confusion[truth][predicted];
  }

  @Override
  public Optional<String> notice() {
    Targets targets = examples.targets();
    return unknownLabels == 0
        ? Optional.empty()
        : Optional.of(
            "%s: labels that the model has never seen count as errors: %s, first '%s' in row %s"
                .formatted(
                    targets.origin(),
                    Numbers.count(unknownLabels, "row"),
                    targets.labels().label(firstUnknownRow),
                    examples.rowNumber(firstUnknownRow)));
  }

  @Override
  public String summary() {
    return "error rate %s (%s of %s)"
        .formatted(Numbers.percent((double) errors / rows), errors, Numbers.count(rows, "row"));
  }

  /** Returns the confusion matrix as lines of text; none if it is too wide. */
  public List<String> confusionLines() {
    if (classes().size() > MOST_CLASSES_PRINTED) {
      return List.of();
    }
    List<String> names =
        classes().stream()
            .map(name -> name.substring(0, Math.min(WIDEST_NAME, name.length())))
            .toList();
    String corner = "true \\ predicted";
    int width =
        Math.max(
            Integer.toString(rows).length(),
            names.stream().mapToInt(String::length).max().orElse(0));
    String margin = "%-" + corner.length() + "s";
    String cell = "  %" + width + "s";
    List<String> lines = new ArrayList<>();
    lines.add(corner + names.stream().map(cell::formatted).collect(joining()));
    for (int truth = 0; truth < names.size(); truth++) {
      lines.add(
          margin.formatted(names.get(truth))
              + Arrays.stream(confusion[truth]).mapToObj(cell::formatted).collect(joining()));
    }
    return lines;
  }

  @Override
  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = Evaluation.super.json();
    json.put("errorRate", (double) errors / rows);
    json.putIfAbsent("logLoss", null);
    json.put("classes", classes());
    json.put("confusionMatrix", confusion.length == 0 ? null : List.of(confusion));
    return json;
  }
}

package io.lowspan.cli.data;

import io.lowspan.cli.output.Numbers;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** How well a model predicts known targets. Every row counts once, whatever its weight. */
public final class Evaluation {
  private final Model model;
  private final Targets targets;
  private int rows;
  private int errors;
  private int unknownLabels;
  private int firstUnknownRow;
  private double squaredError;
  private double absoluteError;

  private Evaluation(Model model, Targets targets) {
    this.model = model;
    this.targets = targets;
  }

  public static Evaluation of(BlockScorer scorer, Examples examples) throws IOException {
    return of(scorer, examples, _ -> true);
  }

  /** Evaluates only the given rows, which are in order. */
  public static Evaluation of(BlockScorer scorer, Examples examples, int[] rows)
      throws IOException {
    return of(scorer, examples, row -> Arrays.binarySearch(rows, row) >= 0);
  }

  private static Evaluation of(BlockScorer scorer, Examples examples, IntPredicate wanted)
      throws IOException {
    Model model = scorer.model();
    examples.targets().requireKind(model.isClassifier(), model.outputs());
    Evaluation evaluation = new Evaluation(model, examples.targets());
    scorer.score(
        examples.features(),
        (row, scores) -> {
          if (wanted.test(row)) {
            evaluation.add(row, scores);
          }
        });
    return evaluation;
  }

  private void add(int row, double[] scores) {
    rows++;
    if (model.isClassifier()) {
      int truth = model.indexOfClass(targets.label(row));
      errors += truth == model.classOf(scores) ? 0 : 1;
      if (truth < 0 && unknownLabels++ == 0) {
        firstUnknownRow = row;
      }
      return;
    }
    for (int output = 0; output < scores.length; output++) {
      double residual = model.prediction(scores[output]) - targets.numbers().get(output)[row];
      squaredError += residual * residual / scores.length;
      absoluteError += Math.abs(residual) / scores.length;
    }
  }

  /** Returns a warning if some labels are not among the model's classes. */
  public Optional<String> notice() {
    return unknownLabels == 0
        ? Optional.empty()
        : Optional.of(
            "%s: labels that the model has never seen count as errors: %s, first '%s' in row %s"
                .formatted(
                    targets.origin(),
                    Numbers.count(unknownLabels, "row"),
                    targets.label(firstUnknownRow),
                    firstUnknownRow + 1));
  }

  public String summary() {
    return model.isClassifier()
        ? "error rate %s (%s of %s)"
            .formatted(Numbers.percent((double) errors / rows), errors, Numbers.count(rows, "row"))
        : "RMSE %s, MAE %s (%s)"
            .formatted(
                Numbers.digits(Math.sqrt(squaredError / rows), 6),
                Numbers.digits(absoluteError / rows, 6),
                Numbers.count(rows, "row"));
  }

  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("rows", rows);
    if (model.isClassifier()) {
      json.put("errorRate", (double) errors / rows);
      json.put("accuracy", (double) (rows - errors) / rows);
    } else {
      json.put("rmse", Numbers.finiteOrNull(Math.sqrt(squaredError / rows)));
      json.put("mae", Numbers.finiteOrNull(absoluteError / rows));
    }
    return json;
  }
}

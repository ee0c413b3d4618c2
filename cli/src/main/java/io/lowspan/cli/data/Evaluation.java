package io.lowspan.cli.data;

import io.lowspan.cli.base.Numbers;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** How well a model predicts known targets. Every row counts once, whatever its weight. */
public sealed interface Evaluation permits ClassEvaluation, RegressionEvaluation {
  /** Evaluates the given rows of the examples. */
  static Evaluation of(
      BlockScorer scorer,
      Examples examples,
      BitSet rows,
      OptionalDouble threshold,
      DoubleConsumer progress)
      throws IOException {
    Model model = scorer.model();
    examples.targets().requireKind(model.isClassifier(), model.outputs());
    Evaluation evaluation =
        model.isClassifier()
            ? new ClassEvaluation(model, examples, rows.cardinality(), threshold)
            : new RegressionEvaluation(model, examples, rows);
    scorer.score(
        examples.table(),
        progress,
        (row, scores) -> {
          if (rows.get(row)) {
            evaluation.add(row, scores);
          }
        });
    return evaluation;
  }

  static Evaluation of(
      BlockScorer scorer, Examples examples, OptionalDouble threshold, DoubleConsumer progress)
      throws IOException {
    BitSet all = new BitSet();
    all.set(0, examples.table().rows());
    return of(scorer, examples, all, threshold, progress);
  }

  void add(int row, double[] scores);

  int rows();

  /** Returns the measures, the main one first. */
  List<Figure> figures();

  /** Says what the baseline predicts. */
  String baseline();

  /** Says so if the model does not beat the baseline. */
  Optional<String> verdict();

  /** Returns the main measures, on one line. */
  String summary();

  /** Returns lines that go below the summary. */
  default List<String> details() {
    List<String> lines = new ArrayList<>(figures().stream().map(Figure::toString).toList());
    lines.add("the baseline " + baseline());
    verdict().ifPresent(lines::add);
    return lines;
  }

  default Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    Map<String, @Nullable Object> baseline = new LinkedHashMap<>();
    json.put("rows", rows());
    for (Figure figure : figures()) {
      json.put(figure.key(), Numbers.finiteOrNull(figure.value()));
      baseline.put(figure.key(), Numbers.finiteOrNull(figure.baseline()));
    }
    json.put("baseline", baseline);
    json.put("beatsBaseline", verdict().isEmpty());
    return json;
  }

  /** Returns a warning about the targets, if there is one. */
  default Optional<String> notice() {
    return Optional.empty();
  }
}

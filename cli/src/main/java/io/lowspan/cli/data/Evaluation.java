package io.lowspan.cli.data;

import io.lowspan.solver.Model;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** How well a model predicts known targets. Every row counts once, whatever its weight. */
public sealed interface Evaluation permits ClassEvaluation, RegressionEvaluation {
  /** Evaluates the given rows of the examples. */
  static Evaluation of(BlockScorer scorer, Examples examples, BitSet rows, DoubleConsumer progress)
      throws IOException {
    Model model = scorer.model();
    examples.targets().requireKind(model.isClassifier(), model.outputs());
    Evaluation evaluation =
        model.isClassifier()
            ? new ClassEvaluation(model, examples, rows.cardinality())
            : new RegressionEvaluation(model, examples.targets().labels(), rows.cardinality());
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

  static Evaluation of(BlockScorer scorer, Examples examples, DoubleConsumer progress)
      throws IOException {
    BitSet all = new BitSet();
    all.set(0, examples.table().rows());
    return of(scorer, examples, all, progress);
  }

  void add(int row, double[] scores);

  /** Returns the main measures, on one line. */
  String summary();

  /** Returns lines that go below the summary. */
  List<String> details();

  Map<String, @Nullable Object> json();

  /** Returns a warning about the targets, if there is one. */
  default Optional<String> notice() {
    return Optional.empty();
  }
}

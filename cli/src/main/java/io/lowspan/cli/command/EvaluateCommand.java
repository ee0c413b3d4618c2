package io.lowspan.cli.command;

import io.lowspan.cli.data.BlockScorer;
import io.lowspan.cli.data.ClassEvaluation;
import io.lowspan.cli.data.Evaluation;
import io.lowspan.cli.data.Examples;
import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.ProgressDisplay;
import io.lowspan.formats.ColumnEncoding;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Measure a model's error on data whose targets are known.",
    footerHeading = LowspanCommand.EXAMPLES,
    footer = {
      "  lowspan evaluate churn.lowspan march.csv",
      "  lowspan evaluate digits.lowspan images.npy --labels digits.npy --json"
    })
final class EvaluateCommand extends ModelCommand {
  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "The targets (default: the column that held them in training).")
  @Nullable Path labels;

  @Option(names = "--json", description = "Print the results as one JSON object.")
  boolean json;

  EvaluateCommand(Console console) {
    super(console);
  }

  @Override
  void apply(Model model, ColumnEncoding trained) throws IOException {
    OptionalDouble cut = threshold(model);
    Evaluation evaluation;
    try (Examples test =
            Examples.readForTest(
                dataFile, dialect.dialect(), trained, readOptions(), labels, "--labels");
        BlockScorer scorer = new BlockScorer(model, resources.threads(), resources.budget());
        ProgressDisplay progress = new ProgressDisplay(console, resources.quiet())) {
      test.notices().forEach(this::notice);
      if (model.isClassifier()) {
        test.targets().requireKind(true, 1);
        test.targets().requireAmong(model.classes());
      }
      evaluation = Evaluation.of(scorer, test, cut, done -> progress.show("testing", done, ""));
    }
    evaluation.notice().ifPresent(this::notice);
    if (json) {
      console.json(evaluation.json());
    } else {
      console.line(evaluation.summary());
      evaluation.details().forEach(console::text);
      if (evaluation instanceof ClassEvaluation classes) {
        classes.confusionLines().forEach(console::text);
      }
    }
  }
}

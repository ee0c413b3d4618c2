package io.lowspan.cli.command;

import static io.lowspan.cli.output.Numbers.digits;
import static io.lowspan.cli.output.Numbers.finiteOrNull;

import io.lowspan.cli.data.Examples;
import io.lowspan.cli.data.Holdout;
import io.lowspan.cli.options.Choices;
import io.lowspan.cli.options.TuningOptions;
import io.lowspan.cli.options.UsageException;
import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.ProgressDisplay;
import io.lowspan.cli.output.TrainingReport;
import io.lowspan.solver.CrossValidation;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Metric;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code train}, with a cross-validation that chooses lambda first. */
@Command(
    description = "Choose lambda by cross-validation, then fit a model with it.",
    footerHeading = LowspanCommand.EXAMPLES,
    footer = {
      "  lowspan tune churn.csv --metric auc --model churn.lowspan --report churn.html",
      "  lowspan tune sales.parquet --target units --split time --lambdas 1e-4,1e-3,1e-2"
    })
final class TuneCommand extends TrainCommand {
  @Mixin TuningOptions tuning = new TuningOptions();

  TuneCommand(Console console) {
    super(console);
  }

  @Override
  void checkOptions() {
    super.checkOptions();
    UsageException.require(
        !problem.setsPenalty(), "tune chooses lambda: list the values to try with --lambdas");
    tuning.folds();
  }

  @Override
  Holdout holdOut(Examples training, double fraction, Loss loss) throws IOException {
    return tuning.byTime()
        ? Holdout.latest(training, fraction)
        : super.holdOut(training, fraction, loss);
  }

  @Override
  Trainer tuned(
      Trainer trainer,
      Loss loss,
      Dataset dataset,
      ProgressDisplay progress,
      TrainingReport report) {
    long start = System.nanoTime();
    Metric usual = loss.isClassification() ? Metric.ERROR_RATE : Metric.RMSE;
    // RMSE would pull a quantile, Huber or Poisson fit towards the least-squares one.
    boolean usualFits = loss.isClassification() || loss.name().equals(Loss.squared().name());
    Metric metric = tuning.metric().orElse(usualFits ? usual : Metric.LOSS);
    CrossValidation search =
        trainer.crossValidate(dataset, tuning.folds(), metric, tuning.lambdas());
    int lambdas = search.lambdas().length;
    UsageException.require(
        IntStream.range(0, lambdas).anyMatch(i -> !Double.isNaN(search.mean(i))),
        "--time-limit ended the search before any lambda had a score");
    // The JSON always holds the usual measure, whichever one chose lambda.
    double measured =
        metric == usual || !json
            ? search.mean(search.bestIndex())
            : trainer.crossValidate(dataset, tuning.folds(), usual, search.bestLambda()).mean(0);
    progress.clear();

    Map<String, @Nullable Object> validation = new LinkedHashMap<>();
    validation.put(usual == Metric.RMSE ? "rmse" : "errorRate", finiteOrNull(measured));
    validation.put("metric", Choices.name(metric));
    validation.put("folds", search.folds());
    validation.put("lambda", search.bestLambda());
    validation.put("seconds", (System.nanoTime() - start) / 1e9);
    validation.put("path", path(search));
    report.put("validation", validation);
    printTable(search, report);
    page.lambdaPath(search);

    long missed = IntStream.range(0, lambdas).filter(i -> !search.converged(i)).count();
    if (missed > 0) {
      notice(
          missed
              + " of "
              + lambdas
              + " lambdas missed the tolerance in some fold, so their scores are rough");
    }
    return trainer.toBuilder().lambda(search.bestLambda()).build();
  }

  private static List<Map<String, @Nullable Object>> path(CrossValidation search) {
    List<Map<String, @Nullable Object>> path = new ArrayList<>();
    double[] lambdas = search.lambdas();
    for (int i = 0; i < lambdas.length; i++) {
      Map<String, @Nullable Object> point = new LinkedHashMap<>();
      point.put("lambda", lambdas[i]);
      point.put("score", finiteOrNull(search.mean(i)));
      point.put("standardError", finiteOrNull(search.standardError(i)));
      point.put("converged", search.converged(i));
      path.add(point);
    }
    return path;
  }

  private static void printTable(CrossValidation search, TrainingReport report) {
    String heading = "standard error over " + search.folds() + " folds";
    report.field("validation", row("lambda", Choices.name(search.metric()), heading, ""));
    double[] lambdas = search.lambdas();
    for (int i = 0; i < lambdas.length; i++) {
      String remark =
          (i == search.bestIndex() ? "best " : "") + (search.converged(i) ? "" : "(not converged)");
      report.field(
          "",
          row(
              digits(lambdas[i], 3),
              digits(search.mean(i), 5),
              digits(search.standardError(i), 2),
              remark));
    }
  }

  private static String row(String lambda, String score, String error, String remark) {
    return String.format(Locale.ROOT, "%-10s %-12s %-8s %s", lambda, score, error, remark).strip();
  }
}

package io.lowspan.cli.command;

import static io.lowspan.cli.base.Numbers.digits;
import static io.lowspan.cli.base.Numbers.finiteOrNull;

import io.lowspan.cli.base.UsageException;
import io.lowspan.cli.data.Examples;
import io.lowspan.cli.data.Holdout;
import io.lowspan.cli.options.Choices;
import io.lowspan.cli.options.TuningOptions;
import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.ProgressDisplay;
import io.lowspan.cli.output.TrainingReport;
import io.lowspan.formats.DataFile;
import io.lowspan.solver.Column;
import io.lowspan.solver.CrossValidation;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Metric;
import io.lowspan.solver.Model;
import io.lowspan.solver.Scaling;
import io.lowspan.solver.Schema;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code train}, with a cross-validation that chooses lambda first. */
@Command(
    description = "Choose lambda and any gamma by cross-validation, then fit a model.",
    footerHeading = LowspanCommand.EXAMPLES,
    footer = {
      "  lowspan tune churn.csv --metric auc --model churn.lowspan --report churn.html",
      "  lowspan tune sales.parquet --target units --split time --lambdas 1e-4,1e-3,1e-2"
    })
final class TuneCommand extends TrainCommand {
  private static final Set<String> LOG_LINKS = Set.of("poisson", "gamma", "tweedie");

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
      DataFile file,
      ProgressDisplay progress,
      TrainingReport report) {
    List<Integer> axes = file.featureAxes();
    long start = System.nanoTime();
    Metric usual = loss.isClassification() ? Metric.ERROR_RATE : Metric.RMSE;
    // RMSE ranks lambdas as the squared loss does, and reads better.
    Metric metric =
        tuning
            .metric()
            .orElse(
                loss.name().equals(Loss.squared().name())
                    ? usual
                    : LOG_LINKS.contains(loss.name()) ? Metric.DEVIANCE : Metric.LOSS);
    CrossValidation search =
        trainer.crossValidate(dataset, tuning.folds(), metric, tuning.lambdas());
    UsageException.require(
        GammaSearch.hasScore(search),
        "--time-limit ended the search before any lambda had a score");
    Map<String, @Nullable Object> validation = new LinkedHashMap<>();
    Trainer chosen = trainer;
    Map<Double, CrossValidation> ratios =
        new LinkedHashMap<>(Map.of(problem.l1Ratios().getFirst(), search));
    for (double ratio : problem.l1Ratios().subList(1, problem.l1Ratios().size())) {
      Trainer candidate = trainer.toBuilder().l1Ratio(ratio).build();
      CrossValidation other =
          stopping
              .withTimeLeft(candidate, start)
              .crossValidate(dataset, tuning.folds(), metric, tuning.lambdas());
      if (GammaSearch.hasScore(other)) {
        ratios.put(ratio, other);
      }
      if (isBetter(other, search)) {
        search = other;
        chosen = candidate;
      }
    }
    if (ratios.size() > 1) {
      progress.clear();
      describe("l1Ratio", ratios, search, validation, report);
    }
    Trainer penalised = chosen;
    Model typical = search.model(search.bestIndex(), 0);
    OptionalDouble open = features.openGamma(typical);
    if (open.isPresent()) {
      GammaSearch gammas =
          new GammaSearch(
              open.getAsDouble(),
              search,
              gamma ->
                  stopping
                      .withTimeLeft(withGamma(penalised, axes, gamma), start)
                      .crossValidate(dataset, tuning.folds(), metric, tuning.lambdas()),
              () -> stopping.hasTimeLeft(start));
      search = gammas.best();
      chosen = withGamma(penalised, axes, gammas.gamma());
      progress.clear();
      describe("gamma", gammas.tried(), search, validation, report);
    } else if (file.isTable()
        && data.leavesScaling()
        && features.areNone()
        && tuning.lambdas().length == 0
        && hasQuantities(typical.schema())) {
      Trainer byRange = penalised.toBuilder().scaling(Scaling.RANGE).build();
      CrossValidation other =
          stopping.withTimeLeft(byRange, start).crossValidate(dataset, tuning.folds(), metric);
      if (isBetter(other, search)) {
        search = other;
        chosen = byRange;
      }
    }
    int index = tuning.choose(search);
    double lambda = search.lambdas()[index];
    // The JSON always holds the usual measure, whichever one chose lambda.
    double measured =
        metric == usual || !json
            ? search.mean(index)
            : chosen.crossValidate(dataset, tuning.folds(), usual, lambda).mean(0);
    progress.clear();
    validation.put(usual == Metric.RMSE ? "rmse" : "errorRate", finiteOrNull(measured));
    validation.put("metric", Choices.name(metric));
    validation.put("folds", search.folds());
    validation.put("lambda", lambda);
    validation.put("seconds", (System.nanoTime() - start) / 1e9);
    validation.put("path", path(search));
    report.put("validation", validation);
    printTable(search, index, report);
    page.lambdaPath(search, index);

    noticeDoubts(search);
    return chosen.toBuilder().lambda(lambda).build();
  }

  private static boolean isBetter(CrossValidation other, CrossValidation usual) {
    if (!GammaSearch.hasScore(other) || !other.converged(other.bestIndex())) {
      return false;
    }
    double gain = GammaSearch.scoreOf(usual) - GammaSearch.scoreOf(other);
    return usual.metric().higherIsBetter() ? gain < 0 : gain > 0;
  }

  /** Returns whether some column is scaled otherwise by its range than by default. */
  private static boolean hasQuantities(Schema schema) {
    return Arrays.stream(schema.columnsOf(Column.Type.NUMBER))
        .mapToObj(schema.columns()::get)
        .anyMatch(column -> column.least().orElse(0) != 0 || column.greatest().orElse(1) != 1);
  }

  private Trainer withGamma(Trainer trainer, List<Integer> axes, double gamma) {
    Trainer.Builder builder = trainer.toBuilder();
    features.applyTo(builder, axes, Optional.of(gamma));
    return builder.build();
  }

  /** Tells how each value of another setting scored at its best lambda. */
  private static void describe(
      String name,
      Map<Double, CrossValidation> tried,
      CrossValidation best,
      Map<String, @Nullable Object> validation,
      TrainingReport report) {
    List<Map<String, Double>> points = new ArrayList<>();
    report.field("search", row(name, Choices.name(best.metric()), "at its best lambda", ""));
    tried.forEach((value, search) -> {
      double score = GammaSearch.scoreOf(search);
      points.add(new TreeMap<>(Map.of(name, value, "lambda", search.bestLambda(), "score", score)));
      report.field(
          "",
          row(
              digits(value, 3),
              digits(score, 5),
              digits(search.bestLambda(), 3),
              search.equals(best) ? "best" : ""));
      if (search.equals(best)) {
        validation.put(name, value);
      }
    });
    validation.put(name + "s", points);
  }

  private void noticeDoubts(CrossValidation search) {
    int lambdas = search.lambdas().length;
    DoubleSummaryStatistics given = Arrays.stream(tuning.lambdas()).summaryStatistics();
    if (given.getCount() > 2
        && (search.bestLambda() == given.getMin() || search.bestLambda() == given.getMax())) {
      notice("the best lambda is at an end of --lambdas, so one beyond it may be better");
    }
    long missed = IntStream.range(0, lambdas).filter(i -> !search.converged(i)).count();
    if (missed > 0) {
      notice(
          missed
              + " of "
              + lambdas
              + " lambdas missed the tolerance in some fold, so their scores are rough");
    }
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

  private static void printTable(CrossValidation search, int chosen, TrainingReport report) {
    String heading = "standard error over " + search.folds() + " folds";
    report.field("validation", row("lambda", Choices.name(search.metric()), heading, ""));
    double[] lambdas = search.lambdas();
    for (int i = 0; i < lambdas.length; i++) {
      String remark =
          (i == search.bestIndex() ? "best " : i == chosen ? "chosen " : "")
              + (search.converged(i) ? "" : "(not converged)");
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

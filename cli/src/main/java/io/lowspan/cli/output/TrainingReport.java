package io.lowspan.cli.output;

import static io.lowspan.cli.output.Numbers.count;
import static io.lowspan.cli.output.Numbers.digits;
import static io.lowspan.cli.output.Numbers.finiteOrNull;
import static io.lowspan.cli.output.Numbers.seconds;

import io.lowspan.cli.data.Evaluation;
import io.lowspan.cli.data.Examples;
import io.lowspan.cli.options.Choices;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.FitReport;
import io.lowspan.solver.Model;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells what training chose and found: as lines while it runs, or as one JSON object at the end.
 */
public final class TrainingReport {
  private static final int MOST_CLASSES_LISTED = 12;

  private final Console console;
  private final boolean asJson;
  private final Map<String, @Nullable Object> json = new LinkedHashMap<>();

  public TrainingReport(Console console, boolean asJson) {
    this.console = console;
    this.asJson = asJson;
  }

  /** Adds a line to the text form. */
  public void field(String heading, String text) {
    if (!asJson) {
      console.field(heading, text);
    }
  }

  /** Adds a key to the JSON form. */
  public void put(String key, @Nullable Object value) {
    json.put(key, value);
  }

  public void data(Examples examples, int trainingRows) {
    MatrixView features = examples.features();
    int heldOut = features.rows() - trainingRows;
    String precision = Choices.name(features.precision());
    field(
        "data",
        "%s x %s, %s (%s)%s"
            .formatted(
                count(trainingRows, "row"),
                count(features.columns(), "column"),
                precision,
                examples.format(),
                heldOut > 0 ? "; " + heldOut + " more held out" : ""));
    field("target", examples.targets().origin());
    put("rows", trainingRows);
    put("columns", features.columns());
    put("precision", precision);
  }

  public void fit(Model model, double readSeconds) {
    problem(model);
    FitReport report = model.report();
    String method = model.provenance().get("method");
    int sketchSize = report.sketchSize();
    field(
        "method", method + ", " + (sketchSize == 0 ? "no sketch" : "sketch of size " + sketchSize));
    field("result", outcome(report));
    field("objective", digits(report.objective(), 10));
    field(
        "time",
        "read %s, features %s, fit %s"
            .formatted(
                seconds(readSeconds),
                seconds(report.featureSeconds()),
                seconds(report.fitSeconds())));

    put("method", method);
    put("converged", report.converged());
    put("stopReason", Choices.name(report.stopReason()));
    put("errorBound", finiteOrNull(report.errorBound()));
    put("absoluteErrorBound", finiteOrNull(report.absoluteErrorBound()));
    report.relativeGap().ifPresent(gap -> put("relativeGap", finiteOrNull(gap)));
    put("objective", finiteOrNull(report.objective()));
    put("rounds", report.rounds());
    put("dataReads", report.dataReads());
    put("sketchSize", sketchSize);
    Map<String, Double> times = new LinkedHashMap<>();
    times.put("read", readSeconds);
    times.put("features", report.featureSeconds());
    times.put("fit", report.fitSeconds());
    put("seconds", times);
  }

  /** Returns why a fit stopped, after how much work, and how near the optimum it is. */
  public static String outcome(FitReport report) {
    return "%s, error bound %s%s (%s, %s of the data)"
        .formatted(
            Choices.name(report.stopReason()),
            digits(report.errorBound(), 3),
            report.relativeGap().isPresent()
                ? ", duality gap " + digits(report.relativeGap().getAsDouble(), 3)
                : "",
            count(report.rounds(), "round"),
            count(report.dataReads(), "read"));
  }

  private void problem(Model model) {
    String scaling = model.provenance().get("scaling");
    field(
        "problem",
        "%s loss%s, lambda %s, %s, scaling %s"
            .formatted(
                model.lossName(),
                model.lossParameter().isPresent()
                    ? " (" + digits(model.lossParameter().getAsDouble(), 6) + ")"
                    : "",
                digits(model.lambda(), 6),
                model.hasIntercept() ? "intercept" : "no intercept",
                scaling));
    put("loss", model.lossName());
    put("lambda", model.lambda());
    put("intercept", model.hasIntercept());
    put("scale", scaling);
    if (model.isClassifier()) {
      List<String> classes = model.classes();
      String scheme =
          model
              .multiclass()
              .map(Choices::name)
              .orElseGet(() -> classes.get(model.positiveClass()) + " is positive");
      String listed =
          classes.size() > MOST_CLASSES_LISTED
              ? classes.size() + " in all"
              : String.join(", ", classes);
      field("classes", listed + " (" + scheme + ")");
      put("classes", classes);
      model.multiclass().ifPresent(multiclass -> put("multiclass", Choices.name(multiclass)));
    }
    model
        .featureMap()
        .ifPresent(map -> {
          field("features", map.name() + ":" + map.count() + ", gamma " + digits(map.gamma(), 6));
          put("features", map.name() + ":" + map.count());
          put("gamma", map.gamma());
        });
  }

  public void test(Evaluation evaluation) {
    field("test", evaluation.summary());
    put("test", evaluation.json());
  }

  public void finish(@Nullable Path modelFile) {
    field("model", modelFile == null ? "not saved; --model FILE saves it" : modelFile.toString());
    put("model", modelFile == null ? null : modelFile.toString());
    if (asJson) {
      console.json(json);
    }
  }
}

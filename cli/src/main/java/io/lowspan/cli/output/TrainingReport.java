package io.lowspan.cli.output;

import static io.lowspan.cli.base.Numbers.count;
import static io.lowspan.cli.base.Numbers.digits;
import static io.lowspan.cli.base.Numbers.finiteOrNull;
import static io.lowspan.cli.base.Numbers.seconds;
import static java.util.stream.Collectors.joining;

import io.lowspan.cli.data.Evaluation;
import io.lowspan.cli.data.Examples;
import io.lowspan.cli.data.Holdout;
import io.lowspan.cli.options.Choices;
import io.lowspan.formats.ColumnEncoding;
import io.lowspan.formats.Table;
import io.lowspan.solver.Column;
import io.lowspan.solver.Diagnostics;
import io.lowspan.solver.FeatureMap;
import io.lowspan.solver.FitReport;
import io.lowspan.solver.Kernel;
import io.lowspan.solver.Model;
import io.lowspan.solver.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells what training chose and found: as lines while it runs, or as one JSON object at the end.
 */
public final class TrainingReport {
  private static final int MOST_CLASSES_LISTED = 12;
  private static final int MOST_FEATURES_LISTED = 2000;

  private final List<Map.Entry<String, String>> lines = new ArrayList<>();
  private final Console console;
  private final boolean asJson;
  private final Map<String, @Nullable Object> json = new LinkedHashMap<>();

  public TrainingReport(Console console, boolean asJson) {
    this.console = console;
    this.asJson = asJson;
  }

  /** Adds a line to the text form. */
  public void field(String heading, String text) {
    lines.add(Map.entry(heading, text));
    if (!asJson) {
      console.field(heading, text);
    }
  }

  /** Returns the lines of the text form so far, by heading. */
  public List<Map.Entry<String, String>> lines() {
    return lines;
  }

  /** Adds a key to the JSON form. */
  public void put(String key, @Nullable Object value) {
    json.put(key, value);
  }

  public void data(Examples examples, int trainingRows) {
    Table features = examples.table();
    int heldOut = features.rows() - trainingRows;
    String precision =
        Choices.name(
            features.isSparse()
                ? features.sparseFeatures().precision()
                : features.features().precision());
    field(
        "data",
        "%s x %s, %s (%s)%s"
            .formatted(
                count(trainingRows, "row"),
                count(features.columns(), "column"),
                precision + (features.isSparse() ? ", sparse" : ""),
                examples.file().format(),
                heldOut > 0 ? "; " + heldOut + " more held out" : ""));
    field("target", examples.targets().origin());
    put("rows", trainingRows);
    put("columns", features.columns());
    put("precision", precision);
    encoding(features.encoding());
  }

  private void encoding(ColumnEncoding encoding) {
    Map<String, Integer> sizes = new LinkedHashMap<>();
    encoding.categories().forEach((name, words) -> sizes.put(name, words.size()));
    if (!sizes.isEmpty()) {
      field(
          "one-hot",
          sizes.keySet().stream()
              .map(name -> name + " (" + sizes.get(name) + ")")
              .collect(joining(", ")));
    }
    Schema schema = encoding.schema();
    for (Column.Type type : List.of(Column.Type.DATE, Column.Type.TEXT)) {
      List<String> names =
          Arrays.stream(schema.columnsOf(type)).mapToObj(schema::columnName).toList();
      String key = type == Column.Type.DATE ? "dates" : "text";
      if (!names.isEmpty()) {
        field(key, String.join(", ", names));
      }
      put(key, names);
    }
    for (int column : schema.columnsOf(Column.Role.EXPOSURE)) {
      field("exposure", schema.columnName(column));
      put("exposure", schema.columnName(column));
    }
    put("target", encoding.targetNames());
    put("oneHot", sizes);
  }

  /** Tells all that a saved model knows of its training. */
  public void saved(Model model, ColumnEncoding encoding) {
    List<String> names =
        IntStream.range(0, Math.min(model.columns(), MOST_FEATURES_LISTED))
            .mapToObj(encoding::featureName)
            .toList();
    long rows = Holdout.trainingRows(model);
    field("data", count(rows, "row") + " x " + count(model.columns(), "column"));
    field(
        "columns",
        names.stream().limit(MOST_CLASSES_LISTED).collect(joining(", "))
            + (model.columns() > MOST_CLASSES_LISTED ? ", ..." : ""));
    if (!encoding.targetNames().isEmpty()) {
      field("target", String.join(", ", encoding.targetNames()));
    }
    put("kind", "model");
    put("rows", rows);
    put("columns", model.columns());
    put("columnNames", names.size() == model.columns() ? names : null);
    encoding(encoding);
    fit(model, Double.NaN);
    field(
        "made with",
        model.provenance().entrySet().stream()
            .map(entry -> entry.getKey() + " " + entry.getValue())
            .collect(joining(", ")));
    put("provenance", model.provenance());
    if (asJson) {
      console.json(json);
    }
  }

  /** The time to read is NaN if it is unknown. */
  public void fit(Model model, double readSeconds) {
    problem(model);
    FitReport report = model.report();
    String method = model.provenance().get("method");
    int sketchSize = report.sketchSize();
    field(
        "method",
        model.l1Ratio() > 0
            ? "working sets"
            : method + ", " + (sketchSize == 0 ? "no sketch" : "sketch of size " + sketchSize));
    field("result", outcome(report));
    if (model.l1Ratio() > 0) {
      long used =
          IntStream.range(0, model.outputs())
              .mapToObj(model::coefficients)
              .flatMapToDouble(Arrays::stream)
              .filter(value -> value != 0)
              .count();
      field(
          "selected",
          used
              + " of "
              + count((long) model.outputs() * model.coefficients(0).length, "coefficient"));
      put("nonzero", used);
    }
    field("objective", digits(report.objective(), 10));
    field(
        "time",
        "%sfeatures %s, fit %s"
            .formatted(
                Double.isNaN(readSeconds) ? "" : "read " + seconds(readSeconds) + ", ",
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
    Map<String, @Nullable Double> times = new LinkedHashMap<>();
    times.put("read", finiteOrNull(readSeconds));
    times.put("features", report.featureSeconds());
    times.put("fit", report.fitSeconds());
    put("seconds", times);
  }

  /** Returns why a fit stopped, after how much work, and how near the optimum it is. */
  public static String outcome(FitReport report) {
    return "%s%s%s (%s, %s of the data)"
        .formatted(
            Choices.name(report.stopReason()),
            report.relativeGap().isPresent() && Double.isInfinite(report.errorBound())
                ? ""
                : ", error bound " + digits(report.errorBound(), 3),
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
                digits(model.lambda(), 6)
                    + (model.l1Ratio() > 0 ? ", L1 ratio " + digits(model.l1Ratio(), 6) : ""),
                model.hasIntercept() ? "intercept" : "no intercept",
                scaling));
    put("loss", model.lossName());
    put("lambda", finiteOrNull(model.lambda()));
    put("l1Ratio", model.l1Ratio());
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
    model.featureMap().ifPresent(this::features);
    model
        .kernel()
        .ifPresent(kernel -> {
          field("kernel", kernel.name() + parameters(kernel));
          put("kernel", kernel.name());
        });
  }

  private void features(FeatureMap map) {
    String name = map.name() + ":" + map.count();
    put("features", name);
    String text =
        map.kernel()
            .map(
                kernel -> (map.rank().isPresent() ? ", " + kernel.name() : "") + parameters(kernel))
            .orElseGet(() ->
                ", images of "
                    + map.imageAxes().stream().map(Object::toString).collect(joining("x")));
    if (map.rank().isPresent()) {
      text += ", rank " + map.rank().getAsInt();
      put("rank", map.rank().getAsInt());
    }
    field("features", name + text);
  }

  /** Returns a kernel's parameters as text, and adds the first gamma of the model to the JSON. */
  private String parameters(Kernel kernel) {
    StringBuilder text = new StringBuilder();
    kernel.degree().ifPresent(degree -> text.append(", degree ").append(degree));
    kernel.offset().ifPresent(offset -> text.append(", offset ").append(digits(offset, 6)));
    kernel
        .gamma()
        .ifPresent(gamma -> {
          text.append(", gamma ").append(digits(gamma, 6));
          json.putIfAbsent("gamma", gamma);
        });
    return text.toString();
  }

  /** Tells what a sketch has caught, and the size at which one shot would meet the tolerance. */
  public void diagnostics(Diagnostics diagnostics, double tolerance) {
    double[] spectrum = diagnostics.spectrum();
    OptionalDouble contraction = diagnostics.contraction(diagnostics.lambda());
    OptionalInt size = diagnostics.sizeFor(tolerance, diagnostics.lambda());
    field(
        "spectrum",
        IntStream.iterate(1, j -> j <= spectrum.length, j -> 4 * j)
            .mapToObj(j -> j + ": " + digits(spectrum[j - 1], 3))
            .collect(joining(", ")));
    field(
        "residual",
        "Z = "
            + digits(diagnostics.residualNorm(), 3)
            + " outside "
            + count(spectrum.length, "column"));
    if (contraction.isPresent() && size.isPresent()) {
      field(
          "theory",
          "contraction %s (%s); an error of %s in one shot needs about %s"
              .formatted(
                  digits(contraction.getAsDouble(), 3),
                  contraction.getAsDouble() <= 0.5 ? "guaranteed" : "above 0.5, so no guarantee",
                  digits(tolerance, 3),
                  count(size.getAsInt(), "column")));
    }
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    values.put("spectrum", spectrum);
    values.put("residualNorm", diagnostics.residualNorm());
    values.put("contraction", finiteOrNull(contraction.orElse(Double.NaN)));
    values.put("sizeForTolerance", size.isPresent() ? size.getAsInt() : null);
    put("diagnostics", values);
  }

  public void test(Evaluation evaluation) {
    field("test", evaluation.summary());
    evaluation.details().forEach(line -> field("", line));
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

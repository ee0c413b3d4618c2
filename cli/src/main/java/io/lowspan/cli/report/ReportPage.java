package io.lowspan.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.lowspan.cli.data.Evaluation;
import io.lowspan.cli.options.Choices;
import io.lowspan.cli.output.OutputFile;
import io.lowspan.formats.Table;
import io.lowspan.solver.CrossValidation;
import io.lowspan.solver.Diagnostics;
import io.lowspan.solver.Fit;
import io.lowspan.solver.FitReport;
import io.lowspan.solver.Model;
import io.lowspan.solver.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One self-contained HTML page about a fit, to which sections are added as they become known. */
public final class ReportPage {
  private static final int MOST_DOTS = 60;

  private final List<Double> bounds = new ArrayList<>();
  private final StringBuilder sections = new StringBuilder();
  private String quality = "";
  private String coefficients = "";
  private String path =
      note("Lambda path", "'lowspan tune --report' draws the validation error against lambda.");

  /** Follows the fits, and keeps the bounds of the last. */
  public void record(Progress progress) {
    if (progress.phase() == Progress.Phase.SOLVE) {
      bounds.subList(Math.clamp(progress.round() - 1L, 0, bounds.size()), bounds.size()).clear();
      bounds.add(progress.errorBound().orElse(Double.NaN));
    }
  }

  public void lambdaPath(CrossValidation search, int chosen) {
    double[] all = search.lambdas();
    int[] order =
        IntStream.range(0, all.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> all[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] lambdas = Arrays.stream(order).mapToDouble(i -> all[i]).toArray();
    double[] means = Arrays.stream(order).mapToDouble(search::mean).toArray();
    double[] lows =
        Arrays.stream(order).mapToDouble(i -> search.mean(i) - search.standardError(i)).toArray();
    double[] highs =
        Arrays.stream(order).mapToDouble(i -> search.mean(i) + search.standardError(i)).toArray();
    Chart chart =
        new Chart(
            Axis.logarithmic("lambda", Arrays.stream(lambdas)),
            Axis.linear(
                Choices.name(search.metric()),
                Stream.of(means, lows, highs).flatMapToDouble(Arrays::stream)));
    for (int i = 0; i < lambdas.length; i++) {
      chart.rule("spread", lambdas[i], lows[i], lambdas[i], highs[i]);
    }
    chart.line(lambdas, means).dots("dot", lambdas, means);
    chart.dots("best", new double[] {all[chosen]}, new double[] {search.mean(chosen)});
    path =
        Html.section(
            "Lambda path",
            "The mean over "
                + search.folds()
                + " folds, with its standard error. The chosen lambda is ringed.",
            chart.toSvg());
  }

  public void convergence(Model model, double tolerance) {
    FitReport report = model.report();
    boolean gap = model.l1Ratio() == 1;
    double reached = gap ? report.relativeGap().orElse(Double.NaN) : report.errorBound();
    double[] values = bounds.stream().mapToDouble(Double::doubleValue).toArray();
    double[] rounds = counted(values.length);
    int last = Math.max(1, values.length);
    Chart chart =
        new Chart(
            Axis.counting("round", last),
            Axis.logarithmic(
                gap ? "duality gap" : "error bound",
                DoubleStream.concat(Arrays.stream(values), DoubleStream.of(tolerance, reached))));
    chart.rule("target", 0, tolerance, last, tolerance).line(rounds, values);
    if (values.length <= MOST_DOTS) {
      chart.dots("dot", rounds, values);
    }
    chart.dots("best", new double[] {last}, new double[] {reached});
    sections.append(
        Html.section(
            "Convergence",
            (gap
                    ? "The duality gap, over the objective."
                    : "The bound on the coefficients' relative error.")
                + " The tolerance is dashed, and the verified result ringed."
                + (report.relativeGap().isPresent() && !gap
                    ? " This loss stops on its duality gap instead."
                    : ""),
            chart.toSvg()));
  }

  public void spectrum(Optional<Diagnostics> diagnostics) {
    String title = "Sketch spectrum";
    double[] all = diagnostics.map(Diagnostics::spectrum).orElse(new double[0]);
    // What is left of a lower rank is rounding, and would flatten the rest.
    double[] values = Arrays.stream(all).filter(value -> value > 1e-7 * all[0]).toArray();
    if (values.length == 0) {
      sections.append(note(title, "No sketch could be measured with these options."));
    } else {
      double[] places = counted(values.length);
      Chart chart =
          new Chart(
              Axis.counting("index", values.length),
              Axis.logarithmic("singular value", Arrays.stream(values)));
      chart.line(places, values);
      if (values.length <= MOST_DOTS) {
        chart.dots("dot", places, values);
      }
      sections.append(
          Html.section(
              title,
              "Singular values of the sketched data. The faster they fall, the more a sketch helps.",
              chart.toSvg()));
    }
    sections.append(path);
  }

  /** {@code rows} says which were evaluated. */
  public void evaluation(Evaluation evaluation, String rows) {
    quality = QualitySections.of(evaluation, rows);
  }

  public void coefficients(Model model, Table table) {
    coefficients = CoefficientSections.largest(model, table) + coefficients;
  }

  /** Returns the lambdas for {@link #coefficientPath}: three decades, down to the model's. */
  public static double[] lambdasAbove(double lambda) {
    return IntStream.rangeClosed(0, 30)
        .mapToDouble(step -> lambda * Math.pow(10, 3 - step / 10.0))
        .toArray();
  }

  public void coefficientPath(Model model, List<Fit> fits, Table table) {
    coefficients += CoefficientSections.path(model, fits, table);
  }

  /**
   * Writes the page, with the lines that the command printed between the model's part and the
   * solver's.
   */
  public void write(Path file, String subject, List<Map.Entry<String, String>> summary)
      throws IOException {
    String style;
    try (InputStream in =
        Objects.requireNonNull(ReportPage.class.getResourceAsStream("report.css"))) {
      style = new String(in.readAllBytes(), UTF_8);
    }
    String title = Html.escaped("lowspan: " + subject);
    String lines =
        summary.stream()
            .map(line ->
                "<tr>"
                    + Html.element("th", line.getKey())
                    + Html.element("td", line.getValue())
                    + "</tr>")
            .collect(joining("\n"));
    String page =
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%s</title><style>%s</style></head>
        <body><h1>%s</h1><main>%s</main>
        <h1>The fit</h1><table class="summary">%s</table>
        <main>%s</main></body></html>
        """
            .formatted(title, style, title, quality + coefficients, lines, sections);
    OutputFile.write(file, out -> out.write(page));
  }

  private static double[] counted(int count) {
    return IntStream.rangeClosed(1, count).asDoubleStream().toArray();
  }

  private static String note(String title, String text) {
    return Html.section(title, text, "");
  }
}

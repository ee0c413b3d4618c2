package io.lowspan.cli.report;

import io.lowspan.cli.data.ClassEvaluation;
import io.lowspan.cli.data.Curves;
import io.lowspan.cli.data.Evaluation;
import io.lowspan.cli.data.Figure;
import io.lowspan.cli.data.RegressionEvaluation;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How well a model predicts: its figures beside the baseline's, and its curves or residuals. */
final class QualitySections {
  private static final int MOST_CLASSES_SHOWN = 30;

  private QualitySections() {}

  /** {@code rows} says which were evaluated. */
  static String of(Evaluation evaluation, String rows) {
    StringBuilder table =
        new StringBuilder(
            evaluation
                .verdict()
                .map(text ->
                    "<p class=\"verdict\">"
                        + Html.escaped(Character.toUpperCase(text.charAt(0)) + text.substring(1))
                        + ".</p>")
                .orElse(""));
    table.append("<table class=\"figures\"><tr><td></td><th>Model</th><th>Baseline</th></tr>");
    for (Figure figure : evaluation.figures()) {
      table.append(
          "<tr>"
              + Html.element("th", figure.name())
              + Html.element("td", figure.text(figure.value()))
              + Html.element("td", figure.text(figure.baseline()))
              + "</tr>");
    }
    String caption =
        "On "
            + rows
            + ": "
            + evaluation.summary()
            + ". The baseline "
            + evaluation.baseline()
            + ".";
    return Html.section("Quality", caption, table + "</table>")
        + switch (evaluation) {
          case ClassEvaluation classes ->
              ofClasses(classes) + classes.curves().map(QualitySections::curves).orElse("");
          case RegressionEvaluation regression ->
              Html.section(
                      "Predictions",
                      "A perfect model would lie on the dashed line.",
                      scatter(regression.points()))
                  + residuals(regression.points());
        };
  }

  private static String ofClasses(ClassEvaluation classes) {
    return classes.classes().size() > MOST_CLASSES_SHOWN
        ? Html.section("Confusion matrix", "The classes are too many to show.", "")
        : Html.section(
            "Confusion matrix",
            "Rows are true classes, and columns predicted ones.",
            confusion(classes));
  }

  private static String curves(Curves curves) {
    Curves.Points roc = curves.roc();
    Curves.Points precision = curves.precisionAgainstRecall();
    double share = curves.positiveShare();
    return Html.section(
            "ROC",
            "What each threshold finds, against its false alarms. Chance is dashed.",
            square("false positive rate", "true positive rate", 1)
                .rule("target", 0, 0, 1, 1)
                .line(roc.across(), roc.up())
                .toSvg())
        + Html.section(
            "Precision and recall",
            "How many of the rows found are right. Chance is dashed.",
            square("recall", "precision", 1)
                .rule("target", 0, share, 1, share)
                .line(precision.across(), precision.up())
                .toSvg())
        + curves.calibration().map(QualitySections::calibration).orElse("");
  }

  private static String calibration(Curves.Points bins) {
    double top =
        Stream.of(bins.across(), bins.up()).flatMapToDouble(Arrays::stream).max().orElse(1);
    Chart chart =
        square("predicted probability", "observed share", top)
            .rule("target", 0, 0, top, top)
            .line(bins.across(), bins.up())
            .dots("dot", bins.across(), bins.up());
    return Html.section(
        "Calibration",
        "Each dot is a tenth of the rows. True probabilities lie on the dashed line.",
        chart.toSvg());
  }

  private static Chart square(String across, String up, double top) {
    return new Chart(
        Axis.linear(across, DoubleStream.of(0, top)), Axis.linear(up, DoubleStream.of(0, top)));
  }

  private static String residuals(List<RegressionEvaluation.Point> points) {
    double[] predicted =
        points.stream().mapToDouble(RegressionEvaluation.Point::predicted).toArray();
    double[] residuals =
        points.stream().mapToDouble(point -> point.actual() - point.predicted()).toArray();
    DoubleSummaryStatistics range = Arrays.stream(predicted).summaryStatistics();
    Chart chart =
        new Chart(
            Axis.linear("predicted", Arrays.stream(predicted)),
            Axis.linear(
                "actual less predicted",
                DoubleStream.concat(DoubleStream.of(0), Arrays.stream(residuals))));
    return Html.section(
        "Residuals",
        "A curve here means a missing effect, and a funnel an error that grows with the prediction.",
        chart
            .rule("target", range.getMin(), 0, range.getMax(), 0)
            .dots("faint", predicted, residuals)
            .toSvg());
  }

  private static String confusion(ClassEvaluation evaluation) {
    List<String> names = evaluation.classes();
    StringBuilder table =
        new StringBuilder("<div class=\"wide\"><table class=\"confusion\"><tr><td></td>");
    names.forEach(name -> table.append(Html.element("th", name)));
    for (int i = 0; i < names.size(); i++) {
      int truth = i;
      int total = IntStream.range(0, names.size()).map(j -> evaluation.count(truth, j)).sum();
      table.append("</tr><tr>").append(Html.element("th", names.get(truth)));
      for (int j = 0; j < names.size(); j++) {
        int count = evaluation.count(truth, j);
        table.append(
            "<td class=\"%s\" style=\"--share:%s%%\">%s</td>"
                .formatted(
                    j == truth ? "right" : "wrong",
                    Math.round(55 * Math.sqrt(count / Math.max(1.0, total))),
                    count));
      }
    }
    return table.append("</tr></table></div>").toString();
  }

  private static String scatter(List<RegressionEvaluation.Point> points) {
    double[] actual = points.stream().mapToDouble(RegressionEvaluation.Point::actual).toArray();
    double[] predicted =
        points.stream().mapToDouble(RegressionEvaluation.Point::predicted).toArray();
    DoubleSummaryStatistics range =
        Stream.of(actual, predicted)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    double low = range.getMin();
    double high = range.getMax();
    return new Chart(
            Axis.linear("actual", DoubleStream.of(low, high)),
            Axis.linear("predicted", DoubleStream.of(low, high)))
        .rule("target", low, low, high, high)
        .dots("faint", actual, predicted)
        .toSvg();
  }
}

package io.lowspan.cli.report;

import io.lowspan.cli.base.Numbers;
import io.lowspan.cli.data.Influence;
import io.lowspan.formats.Table;
import io.lowspan.solver.Fit;
import io.lowspan.solver.Model;
import java.util.Arrays;
import java.util.List;

/** What a model has learnt, by the columns' names. */
final class CoefficientSections {
  private static final int COEFFICIENTS = 20;
  private static final int PATHS = 8;

  private CoefficientSections() {}

  static String largest(Model model, Table table) {
    String title = "Largest coefficients";
    if (model.featureMap().isPresent() || model.kernel().isPresent()) {
      return Html.section(
          title,
          "This model's coefficients belong to mapped features or to rows, not to columns.",
          "");
    }
    List<Influence> largest = Influence.largest(model, table, COEFFICIENTS);
    boolean several = model.outputs() > 1;
    StringBuilder rows = new StringBuilder("<table class=\"effects\"><tr><th>Feature</th>");
    rows.append(several ? Html.element("th", model.isClassifier() ? "Class" : "Target") : "");
    rows.append("<th>Coefficient</th><th>Effect</th><th></th></tr>");
    for (Influence one : largest) {
      String output =
          model.isClassifier()
              ? model.classes().get(one.output())
              : Integer.toString(one.output() + 1);
      rows.append("<tr>")
          .append(Html.element("td", table.encoding().featureName(one.feature())))
          .append(several ? Html.element("td", output) : "")
          .append(Html.element("td", Numbers.digits(one.coefficient(), 4)))
          .append(Html.element("td", Numbers.digits(one.effect(), 3)))
          .append(
              "<td class=\"bar\"><div class=\"%s\" style=\"width:%s%%\"></div></td></tr>"
                  .formatted(
                      one.effect() > 0 ? "up" : "down",
                      Math.round(100 * Math.abs(one.effect() / largest.getFirst().effect()))));
    }
    String sign =
        model.positiveClass() < 0
            ? ""
            : " A positive one favours " + model.classes().get(model.positiveClass()) + ".";
    return Html.section(
            title,
            "The effect is the coefficient times its feature's standard deviation." + sign,
            rows + "</table>")
        .replaceFirst("<section>", "<section class=\"full\">");
  }

  /** Draws the model's largest effects along a path of falling lambdas. */
  static String path(Model model, List<Fit> path, Table table) {
    List<Influence> largest = Influence.largest(model, table, PATHS);
    long empty =
        path.stream()
            .takeWhile(fit ->
                largest.stream()
                    .allMatch(
                        one -> fit.bestModel().coefficients(one.output())[one.feature()] == 0))
            .count();
    List<Fit> fits = path.subList(Math.clamp(empty - 2, 0, path.size()), path.size());
    double[] lambdas = fits.stream().mapToDouble(fit -> fit.report().lambda()).toArray();
    List<double[]> effects =
        largest.stream()
            .map(one ->
                fits.stream()
                    .mapToDouble(fit ->
                        fit.bestModel().coefficients(one.output())[one.feature()]
                            * one.effect()
                            / one.coefficient())
                    .toArray())
            .toList();
    Chart chart =
        new Chart(
            Axis.logarithmic("lambda", Arrays.stream(lambdas)),
            Axis.linear("effect", effects.stream().flatMapToDouble(Arrays::stream)));
    StringBuilder legend = new StringBuilder("<ul class=\"legend\">");
    for (int k = 0; k < effects.size(); k++) {
      chart.line("line c" + k, lambdas, effects.get(k));
      String output =
          model.outputs() > 1 && model.isClassifier()
              ? " (" + model.classes().get(largest.get(k).output()) + ")"
              : "";
      legend.append(
          "<li class=\"c"
              + k
              + "\">"
              + Html.escaped(table.encoding().featureName(largest.get(k).feature()) + output)
              + "</li>");
    }
    return Html.section(
        "Coefficient path",
        "How the largest effects enter as lambda falls to the model's, at the left.",
        chart.toSvg() + legend + "</ul>");
  }
}

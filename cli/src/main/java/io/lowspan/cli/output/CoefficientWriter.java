package io.lowspan.cli.output;

import io.lowspan.cli.base.UsageException;
import io.lowspan.solver.Column;
import io.lowspan.solver.Model;
import io.lowspan.solver.Schema;
import java.io.PrintWriter;

/**
 * Writes a linear model's coefficients as CSV: a line for each feature of each output, and one for
 * each intercept.
 */
public final class CoefficientWriter {
  private CoefficientWriter() {}

  public static void write(Model model, PrintWriter out) {
    UsageException.require(
        model.featureMap().isEmpty() && model.kernel().isEmpty(),
        "--coefficients needs a linear model; this one's belong to mapped features or to rows");
    Schema schema = model.schema();
    int[] targets = schema.columnsOf(Column.Role.TARGET);
    boolean several = model.outputs() > 1;
    out.print(
        (!several ? "" : model.isClassifier() ? "class," : "target,")
            + "feature,coefficient,scaled\n");
    for (int c = 0; c < model.outputs(); c++) {
      String output =
          model.isClassifier()
              ? model.classes().get(c)
              : c < targets.length ? schema.columnName(targets[c]) : Integer.toString(c + 1);
      String lead = several ? PredictionWriter.quoted(output) + "," : "";
      double[] raw = model.coefficients(c);
      double[] scaled = model.scaledCoefficients(c).orElse(new double[0]);
      for (int j = 0; j < raw.length; j++) {
        out.print(
            lead
                + PredictionWriter.quoted(schema.featureName(j))
                + ","
                + raw[j]
                + ","
                + (j < scaled.length ? Double.toString(scaled[j]) : "")
                + "\n");
      }
      if (model.hasIntercept()) {
        out.print(lead + "(intercept)," + model.intercept(c) + ",\n");
      }
    }
  }
}

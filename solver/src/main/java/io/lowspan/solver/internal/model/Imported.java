package io.lowspan.solver.internal.model;

import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Schema;
import io.lowspan.solver.StopReason;
import io.lowspan.solver.internal.loss.Family;
import io.lowspan.solver.internal.loss.Link;
import io.lowspan.solver.internal.vector.Checks;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** Checks coefficients that were trained elsewhere, and makes a model of a copy. */
public final class Imported {
  private Imported() {}

  public static Trained model(
      Family loss, List<String> classes, double[][] coefficients, double[] intercepts) {
    if (loss.link.isOfClasses()
        ? new HashSet<>(classes).size() < Math.max(2, classes.size())
        : !classes.isEmpty()) {
      throw new IllegalArgumentException(
          "the "
              + loss.name
              + " loss takes "
              + (loss.link.isOfClasses() ? "two or more distinct classes" : "no classes"));
    }
    int outputs =
        classes.isEmpty()
            ? Math.max(1, coefficients.length)
            : classes.size() == 2 ? 1 : classes.size();
    Checks.length("the array of coefficients", outputs, coefficients.length);
    Checks.length("the array of intercepts", outputs, intercepts.length);
    int columns = Checks.atLeast("the number of columns", 1, coefficients[0].length);
    Coefficients weights =
        new Coefficients(columns, Pipeline.NONE, Vectors.copy(coefficients), intercepts.clone());
    for (int c = 0; c < outputs; c++) {
      Checks.length("each row of coefficients", columns, coefficients[c].length);
      if (!Double.isFinite(Vectors.sum(weights.of(c)) + intercepts[c])) {
        throw new IllegalArgumentException("the coefficients and intercepts must be finite");
      }
    }
    Multiclass multiclass =
        classes.size() <= 2
            ? null
            : loss.link == Link.LOGIT ? Multiclass.SOFTMAX : Multiclass.ONE_VS_ALL;
    ModelHead head =
        new ModelHead(
            loss.name,
            loss.parameter(),
            loss.link,
            Arrays.stream(intercepts).anyMatch(value -> value != 0),
            List.copyOf(classes),
            classes.size() == 2 ? 1 : -1,
            multiclass);
    double unknown = Double.POSITIVE_INFINITY;
    Outcome outcome =
        new Outcome(
            new Outcome.Accuracy(
                StopReason.IMPORTED, unknown, unknown, Double.NaN, OptionalDouble.empty()),
            Double.NaN,
            0,
            0,
            columns,
            0,
            0,
            new Outcome.Effort(0, 0, 0),
            new Advice(false, false, false, false));
    return new Trained(
        head,
        weights,
        outcome,
        Map.of("method", "imported", "scaling", "none"),
        Map.of(),
        Schema.builder(columns).build());
  }
}

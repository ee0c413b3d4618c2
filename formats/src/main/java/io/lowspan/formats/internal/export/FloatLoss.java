package io.lowspan.formats.internal.export;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Column;
import io.lowspan.solver.Model;
import io.lowspan.solver.Schema;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Judges whether rounding a model's rows and results to floats would show in its predictions. */
public final class FloatLoss {
  private static final double ROUNDING = 0x1p-24;

  /** A large intercept betrays offsets that no range records, but only roughly. */
  private static final double INTERCEPT_SHARE = 1 / 32.0;

  /** In a score whose unit is fixed: a logit, a logarithm or an angle. */
  private static final double MOST_IN_A_SCORE = 2e-4;

  /** In a regression's score, over its residuals and over its largest single effect. */
  private static final double MOST_OF_RESIDUALS = 1e-3;

  private static final double MOST_OF_AN_EFFECT = 1e-6;

  /** For each feature, its largest magnitude and its range; 0 and 1 where they are unknown. */
  private final double[] sizes;

  private final double[] spans;

  private FloatLoss(Schema schema) {
    sizes = new double[schema.features()];
    spans = new double[schema.features()];
    Arrays.fill(spans, 1);
    int feature = 0;
    for (Column column : schema.columns()) {
      if (column.features() > 0 && column.type() == Column.Type.NUMBER) {
        double least = column.least().orElse(column.fill().orElse(0));
        double greatest = column.greatest().orElse(least);
        sizes[feature] = Math.max(Math.abs(least), Math.abs(greatest));
        spans[feature] = column.least().isPresent() ? greatest - least : 1;
      }
      feature += column.features();
    }
  }

  public static boolean matters(Model model) {
    FloatLoss rows = new FloatLoss(model.schema());
    Optional<MatrixView> directions = model.fourierDirections();
    if (Arrays.stream(rows.sizes).anyMatch(size -> size > Float.MAX_VALUE)) {
      return true;
    }
    if (directions.isPresent()) {
      MatrixView angles = directions.get();
      if (IntStream.range(0, angles.columns())
          .anyMatch(k -> rows.errorOf(j -> angles.get(j, k)) > MOST_IN_A_SCORE)) {
        return true;
      }
    }
    return IntStream.range(0, model.outputs())
        .anyMatch(output -> rows.spoils(model, output, directions.isEmpty()));
  }

  private boolean spoils(Model model, int output, boolean linear) {
    double[] weights = model.coefficients(output);
    double error =
        Math.hypot(
            linear ? errorOf(j -> weights[j]) : 0,
            ROUNDING * INTERCEPT_SHARE * model.intercept(output));
    if (model.isClassifier() || model.link().equals("log")) {
      return error > MOST_IN_A_SCORE;
    }
    double objective = Math.abs(model.report().objective()) / model.outputs();
    double residuals = model.lossName().equals("quantile") ? objective : Math.sqrt(2 * objective);
    double effect = 0;
    for (int j = 0; j < weights.length; j++) {
      effect = Math.max(effect, Math.abs(weights[j]) * (linear ? spans[j] : 1));
    }
    return error > MOST_OF_RESIDUALS * residuals && error > MOST_OF_AN_EFFECT * effect;
  }

  private double errorOf(IntToDoubleFunction weights) {
    double squares = 0;
    for (int j = 0; j < sizes.length; j++) {
      double term = weights.applyAsDouble(j) * sizes[j];
      squares += term * term;
    }
    return ROUNDING * Math.sqrt(squares);
  }
}

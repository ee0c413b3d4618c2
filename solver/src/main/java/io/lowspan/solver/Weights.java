package io.lowspan.solver;

import io.lowspan.solver.internal.features.FourierFeatures;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a model, which nothing may change.
 *
 * @param columns the width of an input row
 * @param coefficients for each output, one number per column or per mapped feature
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Weights(
    int columns, @Nullable FourierFeatures features, double[][] coefficients, double[] intercepts) {
  int outputs() {
    return intercepts.length;
  }

  /** Returns the number of coefficients of one output. */
  int width() {
    return coefficients[0].length;
  }
}

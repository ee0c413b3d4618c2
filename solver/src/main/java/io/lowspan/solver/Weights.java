package io.lowspan.solver;

/**
 * The numbers of a model, which nothing may change.
 *
 * @param columns the width of an input row
 * @param coefficients for each output, one number for each value that the pipeline gives
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Weights(int columns, Pipeline pipeline, double[][] coefficients, double[] intercepts) {
  int outputs() {
    return intercepts.length;
  }

  /** Returns the number of coefficients of one output. */
  int width() {
    return coefficients[0].length;
  }
}

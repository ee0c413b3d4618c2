package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.Context;

/** A convex loss of one margin per row, together with the rows' targets. */
public interface PointLoss {
  /** Returns the loss of a row at the given margin. */
  double value(int row, double margin);

  /** Returns the first derivative of one row, for work on scattered rows. */
  double slope(int row, double margin);

  /**
   * Replaces the margins in {@code slope} with the first derivatives, and writes the second ones to
   * {@code curvature}, for the rows from {@code from} up to {@code to}.
   */
  void differentiate(double[] slope, double[] curvature, int from, int to, Context context);

  /** Returns the row's share of the duality gap that comes from smoothing a kink. */
  default double slack(int row, double margin) {
    return 0;
  }

  /** Starts the next stage of a loss that is approached in stages. */
  default void steepen(double steepness, double[] margins) {
    throw new UnsupportedOperationException("this loss has no stages");
  }
}

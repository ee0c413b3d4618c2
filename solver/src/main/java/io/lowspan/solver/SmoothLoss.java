package io.lowspan.solver;

/**
 * A loss of the user's own, for {@link Loss#of}. It must be convex in the margin with a continuous
 * slope, or the error bound does not hold. It is called from several threads at once.
 */
public interface SmoothLoss {
  /** Returns the loss of predicting {@code margin} for a row with this target. */
  double value(double margin, double target);

  /** Returns the derivative of {@link #value} in the margin, which must be finite. */
  double slope(double margin, double target);

  /** Returns the derivative of {@link #slope}: finite, and not negative. */
  double curvature(double margin, double target);
}

package io.lowspan.solver.internal.loss;

/** A convex loss of one margin per row, together with the rows' targets. */
public interface PointLoss {
  /** Exponents are kept above this, so that weighted results stay clear of slow subnormals. */
  double LOWEST_EXPONENT = -600;

  /** Returns the loss of a row at the given margin. */
  double value(int row, double margin);

  /** Returns the infimum of a row's loss, which may be negative infinity. */
  default double least(int row) {
    return 0;
  }

  /** Returns the first derivative of one row, for work on scattered rows. */
  double slope(int row, double margin);

  /**
   * Replaces the margins in {@code slope} with the first derivatives, and writes the second ones to
   * {@code curvature}, for the rows from {@code from} up to {@code to}.
   */
  void differentiate(double[] slope, double[] curvature, int from, int to);

  /** Returns the row's share of the duality gap that comes from smoothing a kink. */
  default double slack(int row, double margin) {
    return 0;
  }

  /**
   * Bounds the row's share of the duality gap, beyond its {@link #slack}, if the true margin is
   * within {@code error} of this one and the dual point is the slope here plus {@code change}.
   * Returns infinity if that point may not be feasible.
   *
   * <p>The dual point is the slope at some other margin, and by convexity the gap is at most the
   * difference of the two margins times that of their slopes.
   */
  default double dualGap(int row, double margin, double error, double curvature, double change) {
    double rise = rise(row, margin, error, curvature);
    if (change == 0) {
      return error * rise;
    }
    double slope = slope(row, margin);
    double noise =
        DataTerm.SLOPE_ERROR * (slopeTerms(slope, curvature) + curvature * Math.abs(margin));
    double way = 2 * (Math.abs(change) + noise) / curvature;
    double reached = Math.abs(slope(row, margin + Math.copySign(way, change)) - slope);
    return reached >= Math.abs(change) + noise
        ? (error + way) * (rise + Math.abs(change))
        : Double.POSITIVE_INFINITY;
  }

  /** Bounds how much the slope changes within {@code reach} of a margin. */
  default double rise(int row, double margin, double reach, double curvature) {
    double across = slope(row, margin + reach) - slope(row, margin - reach);
    return Math.max(across, reach * curvature);
  }

  /** Returns the size of the terms that a slope is computed from; 0 if it is not rounded. */
  default double slopeTerms(double slope, double curvature) {
    return curvature > 0 ? Math.abs(slope) : 0;
  }

  /** Returns how far the margin is from the loss's kink; 0 if it has none. */
  default double kinkDistance(int row, double margin) {
    return 0;
  }

  /** Starts the next stage of a loss that is approached in stages. */
  default void steepen(double steepness, double[] margins) {
    throw new UnsupportedOperationException("this loss has no stages");
  }
}

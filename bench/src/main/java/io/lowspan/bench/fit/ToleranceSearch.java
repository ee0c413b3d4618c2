package io.lowspan.bench.fit;

import java.util.OptionalDouble;

/**
 * Looks for the loosest stopping tolerance at which a peer reaches the bound. Each try is a whole
 * fit, so it takes the bound to be proportional to the tolerance, and settles for one within a
 * factor of two of the target: a few percent of the time of a solver that converges linearly.
 */
final class ToleranceSearch {
  private static final double AIM = 0.75 * Job.TOLERANCE;
  private static final double CLOSE_ENOUGH = 2;
  private static final double LONGEST_STEP = 1000;

  /** A Newton method's last step can span this much, so a smaller change may change nothing. */
  private static final double JUMP = 20;

  private double loosestPassing = 0;
  private double tightestFailing = Double.POSITIVE_INFINITY;
  private double lastBound = Double.NaN;
  private boolean jumped;
  private boolean stalled;

  /** Notes the bound that a tolerance gave, and returns the next one to try, if any. */
  OptionalDouble next(double tolerance, double bound) {
    boolean passed = bound <= Job.TOLERANCE;
    boolean unmoved = passed ? bound <= 1.1 * lastBound : !(bound < 0.9 * lastBound);
    unmoved &= !Double.isNaN(lastBound);
    lastBound = bound;
    if (passed) {
      loosestPassing = Math.max(loosestPassing, tolerance);
    } else {
      tightestFailing = Math.min(tightestFailing, tolerance);
    }
    boolean direct = tolerance == 0;
    if (direct
        || (passed && bound * CLOSE_ENOUGH >= Job.TOLERANCE)
        || tightestFailing <= loosestPassing * CLOSE_ENOUGH) {
      stalled = direct && !passed;
      return OptionalDouble.empty();
    }
    double step = Math.clamp(AIM / bound, 1 / LONGEST_STEP, LONGEST_STEP);
    if (loosestPassing > 0 && Double.isFinite(tightestFailing)) {
      double guess = tolerance * step;
      boolean wellInside = guess > 1.2 * loosestPassing && guess < tightestFailing / 1.2;
      return OptionalDouble.of(wellInside ? guess : Math.sqrt(loosestPassing * tightestFailing));
    }
    if (unmoved && jumped) {
      stalled = !passed;
      return OptionalDouble.empty();
    }
    if (unmoved) {
      step = passed ? Math.max(step, JUMP) : Math.min(step, 1 / JUMP);
    }
    jumped = step >= JUMP || step <= 1 / JUMP;
    return OptionalDouble.of(tolerance * step);
  }

  /** Returns whether tightening the tolerance stopped helping before the bound was reached. */
  boolean stalled() {
    return stalled;
  }
}

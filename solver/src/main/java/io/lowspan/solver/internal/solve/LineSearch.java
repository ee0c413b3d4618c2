package io.lowspan.solver.internal.solve;

/**
 * Minimises a convex function of the step from its first two derivatives, by Newton steps that are
 * kept inside a bracket. The caller evaluates, so that many searches can share each pass.
 */
final class LineSearch {
  /** The search ends when the slope has shrunk by this factor. */
  private static final double SLOPE_REDUCTION = 1e-2;

  private static final int MOST_PROBES = 60;

  private final double startingSlope;
  private final double reach;
  private double step;
  private double lastChange = Double.POSITIVE_INFINITY;
  private double low;
  private double high = Double.POSITIVE_INFINITY;
  private int probes;
  private boolean done;

  /**
   * Starts from the derivatives at a step of 0.
   *
   * @param reach a plausible step, which limits the first one where there is little curvature
   */
  LineSearch(double first, double second, double reach) {
    this.startingSlope = -first;
    this.reach = reach;
    done = !(first < 0);
    if (!done) {
      propose(first, second);
    }
  }

  boolean isDone() {
    return done;
  }

  /** Returns the step to evaluate next, or the result once done. */
  double step() {
    return step;
  }

  /** Takes the derivatives at {@link #step}. */
  void observe(double first, double second) {
    if (Math.abs(first) <= SLOPE_REDUCTION * startingSlope) {
      done = true;
      return;
    }
    if (first < 0) {
      low = step;
    } else {
      high = step; // NaN lands here too: an overflow means the step was too long.
    }
    if (++probes >= MOST_PROBES || high - low <= 1e-9 * low) {
      step = low;
      done = true;
    } else {
      propose(first, second);
    }
  }

  private void propose(double first, double second) {
    double newton = -first / Math.max(second, 1e-200);
    if (high == Double.POSITIVE_INFINITY) {
      lastChange = Math.min(newton, 10 * (step > 0 ? step : reach));
    } else {
      boolean trusted =
          low < step + newton
              && step + newton < high
              && Math.abs(newton) <= Math.abs(lastChange) / 2;
      lastChange = trusted ? newton : (low + high) / 2 - step;
    }
    step += lastChange;
  }
}

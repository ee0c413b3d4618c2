package io.lowspan.solver;

import io.lowspan.solver.internal.model.Outcome;
import java.util.OptionalDouble;

/**
 * How a fit ended, how accurate it is and what it cost. Immutable.
 *
 * <p>The bounds describe the returned coefficients, not the intercept, in the norm that the penalty
 * squares; for a kernel machine that is {@code sqrt(w^T K w)}. They are verified in F64 and include
 * the rounding error. Independent outputs report the largest of their bounds; softmax has one, in
 * the Frobenius norm.
 */
public final class FitReport {
  private final Outcome outcome;

  FitReport(Outcome outcome) {
    this.outcome = outcome;
  }

  /** Returns whether the tolerance was met; never for a one-shot fit, which has none. */
  public boolean converged() {
    return stopReason() == StopReason.CONVERGED;
  }

  /** Returns why the fit ended. */
  public StopReason stopReason() {
    return outcome.accuracy().reason();
  }

  /**
   * Returns b such that {@code |x - x*| <= b |x|}, or infinity if unknown, as it is under pure L1.
   * It is 0 when x is 0 and the gradient there is no more than rounding error.
   */
  public double errorBound() {
    return outcome.accuracy().relative();
  }

  /** Returns a bound on {@code |x - x*|}, or infinity if unknown. */
  public double absoluteErrorBound() {
    return outcome.accuracy().absolute();
  }

  /** Returns the mean loss plus the penalty, summed over independent outputs; NaN if unknown. */
  public double objective() {
    return outcome.accuracy().objective();
  }

  /**
   * Returns, for hinge, quantile and pure L1, the verified duality gap over the objective. That is
   * counted from the loss's own least value, which for most is 0.
   */
  public OptionalDouble relativeGap() {
    return outcome.accuracy().gap();
  }

  /** Returns the penalty's strength. */
  public double lambda() {
    return outcome.lambda();
  }

  /** Returns the number of rows given. */
  public long rows() {
    return outcome.rows();
  }

  /** Returns the number of columns given, before any feature map. */
  public int columns() {
    return outcome.columns();
  }

  /** Returns the number of rounds; each measures the error once and reads the data about twice. */
  public int rounds() {
    return outcome.rounds();
  }

  /** Returns the final number of columns of the sketch. */
  public int sketchSize() {
    return outcome.sketchSize();
  }

  /** Returns the passes over the (mapped) features: statistics, sketch, rounds and verification. */
  public int dataReads() {
    return outcome.effort().dataReads();
  }

  /** Returns the time spent on the feature map, and on the kernel values that are kept. */
  public double featureSeconds() {
    return outcome.effort().featureSeconds();
  }

  /** Returns the rest of the time, sketch and verification included. */
  public double fitSeconds() {
    return outcome.effort().fitSeconds();
  }

  /** Returns one line that says what happened and, if the tolerance was missed, what to change. */
  public String message() {
    return outcome.message();
  }

  /** Returns {@link #message}. */
  @Override
  public String toString() {
    return message();
  }
}

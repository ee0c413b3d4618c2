package io.lowspan.solver.internal.model;

import io.lowspan.solver.StopReason;
import java.util.Locale;
import java.util.OptionalDouble;

/** How a fit ended: what a report holds. */
public record Outcome(
    Accuracy accuracy,
    double lambda,
    double l1Ratio,
    long rows,
    int columns,
    int rounds,
    int sketchSize,
    Effort effort,
    Advice advice) {
  /** The bounds are infinite if none was verified. */
  public record Accuracy(
      StopReason reason, double relative, double absolute, double objective, OptionalDouble gap) {}

  /** What the fit cost. */
  public record Effort(int dataReads, double featureSeconds, double fitSeconds) {}

  public boolean keptItsPromise() {
    return accuracy.reason() == StopReason.CONVERGED || accuracy.reason() == StopReason.ONE_SHOT;
  }

  public String message() {
    String reached =
        accuracy.gap().isPresent()
            ? String.format(Locale.ROOT, "a relative gap of %.1e", accuracy.gap().getAsDouble())
            : Double.isFinite(accuracy.relative())
                ? String.format(Locale.ROOT, "an error bound of %.1e", accuracy.relative())
                : "no known error bound";
    String state = "after " + rounds + (rounds == 1 ? " round" : " rounds") + " with " + reached;
    return switch (accuracy.reason()) {
      case CONVERGED -> "converged " + state;
      case ONE_SHOT -> "finished one shot with " + reached;
      case ROUND_LIMIT -> "did not converge: stopped " + state + "; " + advice.afterRoundLimit();
      case ROUNDING_FLOOR ->
          "did not converge: rounding error stopped progress "
              + state
              + "; "
              + advice.afterRoundingFloor();
      case DIVERGED ->
          "did not converge: the iteration diverged, and the point kept has "
              + reached
              + "; "
              + advice.afterDivergence();
      case TIME_LIMIT -> "did not converge: ran out of time " + state + "; allow more time";
      case CANCELLED -> "did not converge: cancelled " + state;
      case IMPORTED -> "trained elsewhere";
      case INTERRUPTED -> "did not converge: interrupted " + state;
    };
  }
}

package io.lowspan.solver.internal.loss;

import java.util.List;
import java.util.OptionalDouble;

/** Squared within {@code delta} of the target, and linear beyond. */
@SuppressWarnings("serial") // A family travels only between copies of one jar.
public final class HuberLoss implements PointLoss {
  /** About 1.35 deviations of the residuals, Huber's usual choice, where R squared is 0.86. */
  private static final double THRESHOLD_IN_SPREADS = 0.5;

  private final double[] targets;
  private final double delta;

  private HuberLoss(double[] targets, double delta) {
    this.targets = targets;
    this.delta = delta;
  }

  /** A threshold of NaN is left to the targets, of which it must flatten none. */
  public static Family family(double delta) {
    return new Family("huber", Link.IDENTITY, Smoothness.SMOOTH, 1) {
      @Override
      public PointLoss on(double[] targets) {
        return new HuberLoss(targets, delta);
      }

      @Override
      public OptionalDouble parameter() {
        return Double.isNaN(delta) ? OptionalDouble.empty() : OptionalDouble.of(delta);
      }

      @Override
      public boolean isOfResiduals() {
        return true;
      }

      @Override
      public Family inUnitsOf(List<TargetSummary> targets, boolean intercept) {
        return Double.isNaN(delta)
            ? family(THRESHOLD_IN_SPREADS * spreads(targets, intercept).getMin())
            : this;
      }

      @Override
      public double typicalCurvature(List<TargetSummary> targets, boolean intercept) {
        return Math.min(1, delta / spreads(targets, intercept).getMax());
      }
    };
  }

  @Override
  public double value(int row, double margin) {
    double distance = Math.abs(margin - targets[row]);
    return distance <= delta ? distance * distance / 2 : delta * (distance - delta / 2);
  }

  @Override
  public double slope(int row, double margin) {
    return Math.max(-delta, Math.min(delta, margin - targets[row]));
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    for (int i = from; i < to; i++) {
      double residual = slope[i] - targets[i];
      slope[i] = Math.max(-delta, Math.min(delta, residual));
      curvature[i] = Math.abs(residual) <= delta ? 1 : 0;
    }
  }
}

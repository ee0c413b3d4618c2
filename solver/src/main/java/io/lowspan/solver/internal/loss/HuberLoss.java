package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.Context;

/** Squared within {@code delta} of the target, and linear beyond. */
public final class HuberLoss implements PointLoss {
  private final double[] targets;
  private final double delta;

  public HuberLoss(double[] targets, double delta) {
    this.targets = targets;
    this.delta = delta;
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
  public void differentiate(double[] slope, double[] curvature, int from, int to, Context context) {
    for (int i = from; i < to; i++) {
      double residual = slope[i] - targets[i];
      slope[i] = Math.max(-delta, Math.min(delta, residual));
      curvature[i] = Math.abs(residual) <= delta ? 1 : 0;
    }
  }
}

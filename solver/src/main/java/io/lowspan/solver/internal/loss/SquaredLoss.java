package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.Context;

/** {@code (z - y)^2 / 2}. */
public final class SquaredLoss implements PointLoss {
  private final double[] targets;

  public SquaredLoss(double[] targets) {
    this.targets = targets;
  }

  @Override
  public double value(int row, double margin) {
    double residual = margin - targets[row];
    return residual * residual / 2;
  }

  @Override
  public double slope(int row, double margin) {
    return margin - targets[row];
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to, Context context) {
    for (int i = from; i < to; i++) {
      slope[i] -= targets[i];
      curvature[i] = 1;
    }
  }
}

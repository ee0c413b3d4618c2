package io.lowspan.solver.internal.loss;

import org.jspecify.annotations.Nullable;

/**
 * {@code max(0, z)^2 / 2 - y z}, whose slope is the error of the prediction {@code max(0, z)}. It
 * is brought in gradually, as {@link SquaredHingeLoss} is.
 */
@SuppressWarnings("serial") // A family travels only between copies of one jar.
public final class ReluLoss implements PointLoss {
  public static final Family FAMILY =
      new Family("relu", Link.RECTIFIER, Smoothness.ONE_SIDED, 1) {
        @Override
        public PointLoss on(double[] targets) {
          return new ReluLoss(targets);
        }

        @Override
        public @Nullable String objectionToMean(double mean) {
          return mean > 0
              ? null
              : "no intercept is best for the relu loss, because the targets' mean is not positive";
        }
      };

  private final double[] targets;
  private double share = 1;

  private ReluLoss(double[] targets) {
    this.targets = targets;
  }

  @Override
  public double value(int row, double margin) {
    double active = Math.max(0, margin);
    return active * active / 2 - targets[row] * margin;
  }

  @Override
  public double slope(int row, double margin) {
    return share * (Math.max(0, margin) - targets[row]);
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    for (int i = from; i < to; i++) {
      curvature[i] = slope[i] >= 0 ? share : 0;
      slope[i] = slope(i, slope[i]);
    }
  }

  @Override
  public void steepen(double steepness, double[] margins) {
    share = steepness;
  }

  @Override
  public double least(int row) {
    return targets[row] < 0 ? Double.NEGATIVE_INFINITY : -targets[row] * targets[row] / 2;
  }
}

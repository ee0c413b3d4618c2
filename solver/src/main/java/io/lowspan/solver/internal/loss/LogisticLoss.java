package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.internal.leaf.ArrayFunctions;

/** {@code log(1 + exp(-y z))} for y = -1 or 1. */
@SuppressWarnings("serial") // A family travels only between copies of one jar.
public final class LogisticLoss implements PointLoss {
  public static final Family FAMILY =
      new Family("logistic", Link.LOGIT, Smoothness.SMOOTH, 0.25) {
        @Override
        public PointLoss on(double[] targets) {
          return new LogisticLoss(targets);
        }
      };

  private final double[] signs;

  private LogisticLoss(double[] signs) {
    this.signs = signs;
  }

  @Override
  public double value(int row, double margin) {
    return Math.max(-signs[row] * margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
  }

  @Override
  public double slope(int row, double margin) {
    return -signs[row] / (1 + StrictMath.exp(signs[row] * margin));
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    for (int i = from; i < to; i++) {
      curvature[i] = Math.max(-Math.abs(slope[i]), PointLoss.LOWEST_EXPONENT);
    }
    ArrayFunctions.exp(curvature, from, to);
    for (int i = from; i < to; i++) {
      double small = curvature[i];
      double inverse = 1 / (1 + small);
      // 1 on the wrong side and exp(-|z|) on the right one, without a branch, so it vectorises.
      double numerator = Math.max(small, Math.min(1, -signs[i] * slope[i] * 1e300));
      slope[i] = -signs[i] * numerator * inverse;
      curvature[i] = small * inverse * inverse;
    }
  }

  /** The curvature changes by a factor of at most {@code exp(reach)}. */
  @Override
  public double rise(int row, double margin, double reach, double curvature) {
    return reach < 0.5
        ? 2 * reach * curvature
        : PointLoss.super.rise(row, margin, reach, curvature);
  }
}

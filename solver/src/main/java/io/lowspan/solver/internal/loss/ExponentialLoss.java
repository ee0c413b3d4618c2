package io.lowspan.solver.internal.loss;

/**
 * A loss whose curvature changes by a factor of at most {@code exp(t)} as the margin moves by t.
 */
interface ExponentialLoss extends PointLoss {
  @Override
  default double rise(int row, double margin, double reach, double curvature) {
    return reach < 0.5
        ? 4 * reach * curvature
        : PointLoss.super.rise(row, margin, reach, curvature);
  }
}

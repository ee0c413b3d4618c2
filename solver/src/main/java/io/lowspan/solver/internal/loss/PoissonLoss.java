package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.internal.leaf.ArrayFunctions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code exp(z) - y z}: the negative log-likelihood of a count y, less its constant. */
@SuppressWarnings("serial") // A family travels only between copies of one jar.
public final class PoissonLoss implements ExponentialLoss {
  public static final Family FAMILY =
      new Family("poisson", Link.LOG, Smoothness.SMOOTH, Double.NaN) {
        @Override
        public PointLoss on(double[] targets) {
          return new PoissonLoss(targets);
        }

        @Override
        public @Nullable String objectionTo(double target) {
          return target < 0 ? "Poisson counts cannot be negative" : null;
        }

        @Override
        public @Nullable String objectionToMean(double mean) {
          return mean == 0 ? "no intercept is best, because all Poisson counts are 0" : null;
        }

        @Override
        public double typicalCurvature(List<TargetSummary> targets, boolean intercept) {
          return targets.stream()
              .mapToDouble(TargetSummary::mean)
              .filter(m -> m > 0)
              .min()
              .orElse(1);
        }
      };

  /** A line search may overshoot; the cap keeps its sums finite so that it can come back. */
  private static final double HIGHEST = 200;

  private final double[] counts;

  private PoissonLoss(double[] counts) {
    this.counts = counts;
  }

  @Override
  public double value(int row, double margin) {
    return Math.exp(margin) - counts[row] * margin;
  }

  @Override
  public double slope(int row, double margin) {
    return StrictMath.exp(Math.min(margin, HIGHEST)) - counts[row];
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    for (int i = from; i < to; i++) {
      curvature[i] = Math.max(PointLoss.LOWEST_EXPONENT, Math.min(slope[i], HIGHEST));
    }
    ArrayFunctions.exp(curvature, from, to);
    for (int i = from; i < to; i++) {
      slope[i] = curvature[i] - counts[i];
    }
  }

  @Override
  public double slopeTerms(double slope, double curvature) {
    return Math.abs(slope) + curvature;
  }

  @Override
  public double least(int row) {
    return counts[row] == 0 ? 0 : counts[row] * (1 - Math.log(counts[row]));
  }
}

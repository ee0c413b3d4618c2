package io.lowspan.solver.internal.loss;

import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * {@code max(low * r, high * r)} of the residual {@code r = z - y}: hinge and quantile loss.
 *
 * <p>Its derivatives are those of the augmented Lagrangian, whose slope is {@code clip(dual +
 * steepness * r, low, high)}. That slope is always a feasible dual point, which gives a duality
 * gap.
 */
@SuppressWarnings("serial") // A family travels only between copies of one jar.
public final class KinkedLoss implements PointLoss {
  public static final Family HINGE =
      new Family("hinge", Link.SIGN, Smoothness.KINKED, Double.NaN) {
        @Override
        public PointLoss on(double[] targets) {
          return new KinkedLoss(
              targets, Arrays.stream(targets).map(y -> Math.min(-y, 0)).toArray());
        }
      };

  private final double[] targets;
  private final double[] low;
  private final double[] dual;
  private double steepness;

  /** For both losses, {@code high = low + 1}. */
  private KinkedLoss(double[] targets, double[] low) {
    this.targets = targets;
    this.low = low;
    this.dual = new double[targets.length];
  }

  public static Family quantile(double level) {
    return new Family("quantile", Link.IDENTITY, Smoothness.KINKED, Double.NaN) {
      @Override
      public PointLoss on(double[] targets) {
        return new KinkedLoss(targets, Vectors.filled(targets.length, -level));
      }

      @Override
      public OptionalDouble parameter() {
        return OptionalDouble.of(level);
      }

      @Override
      public boolean isOfResiduals() {
        return true;
      }

      @Override
      public double typicalCurvature(List<TargetSummary> targets, boolean intercept) {
        return 1 / spreads(targets, intercept).getMax();
      }
    };
  }

  @Override
  public double value(int row, double margin) {
    double residual = margin - targets[row];
    return Math.max(low[row] * residual, (low[row] + 1) * residual);
  }

  @Override
  public double slope(int row, double margin) {
    return clip(row, freeSlope(row, margin));
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    for (int i = from; i < to; i++) {
      double free = freeSlope(i, slope[i]);
      slope[i] = clip(i, free);
      curvature[i] = slope[i] == free ? steepness : 0;
    }
  }

  @Override
  public double slack(int row, double margin) {
    return value(row, margin) - slope(row, margin) * (margin - targets[row]);
  }

  /** The gap is linear in the margin and in the dual point, which may be anywhere in its range. */
  @Override
  public double dualGap(int row, double margin, double error, double curvature, double change) {
    double slope = slope(row, margin);
    if (!(low[row] - slope <= change && change <= (low[row] + 1) - slope)) {
      return Double.POSITIVE_INFINITY;
    }
    double distance = kinkDistance(row, margin);
    boolean settled = change == 0 && distance > error && slack(row, margin) == 0;
    return settled ? 0 : error + Math.abs(change) * distance;
  }

  @Override
  public double slopeTerms(double slope, double curvature) {
    return 0; // A rounded slope is as feasible as the exact one.
  }

  @Override
  public double kinkDistance(int row, double margin) {
    return Math.abs(margin - targets[row]);
  }

  @Override
  public void steepen(double steepness, double[] margins) {
    Arrays.setAll(dual, i -> slope(i, margins[i]));
    this.steepness = steepness;
  }

  private double freeSlope(int row, double margin) {
    return dual[row] + steepness * (margin - targets[row]);
  }

  private double clip(int row, double slope) {
    return Math.max(low[row], Math.min(low[row] + 1, slope));
  }
}

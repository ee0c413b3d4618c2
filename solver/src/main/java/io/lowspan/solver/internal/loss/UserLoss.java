package io.lowspan.solver.internal.loss;

import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.SmoothLoss;

/** A user's {@link SmoothLoss}, checked as it is called. */
@SuppressWarnings("serial") // A family travels only between copies of one jar.
public final class UserLoss implements PointLoss {

  private static final double FARTHEST = 1e100;
  private static final int BISECTIONS = 50;

  private final SmoothLoss loss;
  private final double[] targets;

  private UserLoss(SmoothLoss loss, double[] targets) {
    this.loss = loss;
    this.targets = targets;
  }

  public static Family family(String name, SmoothLoss own) {
    return new Family(name, Link.IDENTITY, Smoothness.SMOOTH, Double.NaN) {
      @Override
      public PointLoss on(double[] targets) {
        return new UserLoss(own, targets);
      }
    };
  }

  @Override
  public double value(int row, double margin) {
    return loss.value(margin, targets[row]);
  }

  @Override
  public double slope(int row, double margin) {
    return loss.slope(margin, targets[row]);
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    for (int i = from; i < to; i++) {
      double margin = slope[i];
      slope[i] = loss.slope(margin, targets[i]);
      curvature[i] = loss.curvature(margin, targets[i]);
      boolean usable = Double.isFinite(slope[i] + curvature[i]) && curvature[i] >= 0;
      if (!usable && Double.isFinite(margin)) {
        throw new InvalidDataException(
            "the loss must be convex with finite derivatives, but has slope %s and curvature %s"
                    .formatted(slope[i], curvature[i])
                + " at margin %s and target %s".formatted(margin, targets[i]),
            i,
            -1);
      }
    }
  }

  /** Allows for a slope that is a prediction less the target, as Poisson's is. */
  @Override
  public double slopeTerms(double slope, double curvature) {
    return curvature > 0 ? Math.abs(slope) + curvature : 0;
  }

  /**
   * Walks downhill in doubling steps, and then bisects. A loss that levels off has its last value.
   */
  @Override
  public double least(int row) {
    double way = slope(row, 0) > 0 ? -1 : 1;
    double near = 0;
    double far = way;
    for (; way * slope(row, far) < 0; far *= 2) {
      near = far;
      if (Math.abs(far) > FARTHEST) {
        return Math.abs(slope(row, far) * far) <= 1e-15 * Math.abs(value(row, 0))
            ? value(row, far)
            : Double.NEGATIVE_INFINITY;
      }
    }
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (near + far) / 2;
      if (way * slope(row, middle) < 0) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return value(row, near) + slope(row, near) * (far - near);
  }
}

package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.internal.leaf.ArrayFunctions;
import io.lowspan.memory.Precision;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Half the unit deviance of a Tweedie family under the log link, for a variance power p from 1
 * (Poisson) to 2 (Gamma). Its slope is {@code exp((2 - p) z) - y exp((1 - p) z)}. For other powers
 * it is not convex.
 */
@SuppressWarnings("serial") // A family travels only between copies of one jar.
public final class TweedieLoss implements ExponentialLoss {
  /**
   * A line search may overshoot. No optimum comes near this cap on exponents, given the range of
   * the targets.
   */
  private static final double HIGHEST = 300;

  private static final double LARGEST_TARGET = 1e100;

  private final double[] targets;
  private final double power;

  private TweedieLoss(double[] targets, double power) {
    this.targets = targets;
    this.power = power;
  }

  public static Family gamma() {
    return family("gamma", 2, OptionalDouble.empty());
  }

  public static Family family(double power) {
    return family("tweedie", power, OptionalDouble.of(power));
  }

  private static Family family(String name, double power, OptionalDouble parameter) {
    boolean named = parameter.isPresent();
    return new Family(name, Link.LOG, Smoothness.SMOOTH, Double.NaN) {
      @Override
      public PointLoss on(double[] targets) {
        return new TweedieLoss(targets, power);
      }

      @Override
      public OptionalDouble parameter() {
        return named ? OptionalDouble.of(power) : OptionalDouble.empty();
      }

      @Override
      public @Nullable String objectionTo(double target) {
        if (power == 2 ? target <= 0 : target < 0) {
          return power == 2
              ? "Gamma targets must be positive"
              : "Tweedie targets cannot be negative";
        }
        return target == 0 || (target >= 1 / LARGEST_TARGET && target <= LARGEST_TARGET)
            ? null
            : "a positive target must be from 1e-100 to 1e100";
      }

      @Override
      public @Nullable String objectionToMean(double mean) {
        return mean == 0 ? "no intercept is best, because all targets are 0" : null;
      }

      @Override
      public double typicalCurvature(List<TargetSummary> targets, boolean intercept) {
        return StrictMath.pow(PoissonLoss.FAMILY.typicalCurvature(targets, intercept), 2 - power);
      }
    };
  }

  /** Returns the unit deviance of a target from the prediction {@code exp(margin)}. */
  public static double deviance(double power, double target, double margin) {
    if (target == 0) {
      return 2 * Math.exp((2 - power) * margin) / (2 - power);
    }
    double logRatio = margin - Math.log(target);
    return 2
        * Math.pow(target, 2 - power)
        * (growth(2 - power, logRatio) - growth(1 - power, logRatio));
  }

  /** Returns the integral of {@code exp(rate t)} from 0 to the end. */
  private static double growth(double rate, double end) {
    return rate == 0 ? end : Math.expm1(rate * end) / rate;
  }

  @Override
  public double value(int row, double margin) {
    return deviance(power, targets[row], margin) / 2;
  }

  @Override
  public double slope(int row, double margin) {
    return StrictMath.exp(capped((2 - power) * margin))
        - targets[row] * StrictMath.exp(capped((1 - power) * margin));
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    for (int i = from; i < to; i++) {
      curvature[i] = capped((1 - power) * slope[i]);
      slope[i] = capped((2 - power) * slope[i]);
    }
    ArrayFunctions.exp(slope, from, to);
    ArrayFunctions.exp(curvature, from, to);
    for (int i = from; i < to; i++) {
      double falling = targets[i] * curvature[i];
      curvature[i] = (2 - power) * slope[i] + (power - 1) * falling;
      slope[i] -= falling;
    }
  }

  private static double capped(double exponent) {
    return Math.max(PointLoss.LOWEST_EXPONENT, Math.min(exponent, HIGHEST));
  }

  /** Rounding the exponents is like an error in the margin. */
  @Override
  public double dualGap(int row, double margin, double error, double curvature, double change) {
    return ExponentialLoss.super.dualGap(
        row, margin, error + Precision.F64.epsilon() * Math.abs(margin), curvature, change);
  }

  @Override
  public double slopeTerms(double slope, double curvature) {
    return Math.abs(slope) + 2 * curvature;
  }
}

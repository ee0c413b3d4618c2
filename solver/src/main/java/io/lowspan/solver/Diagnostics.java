package io.lowspan.solver;

import io.lowspan.solver.internal.fit.Diagnosis;
import io.lowspan.solver.internal.sketch.Decay;
import io.lowspan.solver.internal.vector.Checks;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What a sketch has caught of the data, and what the paper's theorems then predict; see {@link
 * Trainer#diagnose}. Immutable. A is the matrix that the solver sees: mapped, scaled, centred if
 * there is an intercept and no kernel, and with its rows multiplied by the roots of weights whose
 * mean is 1.
 *
 * <p>The predictions need a loss whose curvature has a bound, and are empty for the others: hinge,
 * quantile, Poisson and the user's own.
 */
public final class Diagnostics {
  /** The contraction at which {@code lambda >= 2 mu Z^2} just holds. */
  private static final double PROVISO = 0.5;

  private final double[] spectrum;
  private final double residualNorm;
  private final OptionalDouble smoothness;
  private final double lambda;
  private final int rank;

  Diagnostics(Diagnosis found) {
    this.spectrum = found.spectrum();
    this.residualNorm = found.residualNorm();
    this.smoothness = found.smoothness();
    this.lambda = found.lambda();
    this.rank = found.rank();
  }

  /** Returns the lambda that the trainer would fit with. */
  public double lambda() {
    return lambda;
  }

  /** Returns the singular values of AQ, descending. Each is at most A's own. */
  public double[] spectrum() {
    return spectrum.clone();
  }

  /**
   * Returns an estimate, from below, of Z: the spectral norm of the part of A outside the sketch.
   */
  public double residualNorm() {
    return residualNorm;
  }

  /**
   * Returns {@code Z sqrt(mu / (2 lambda))}. If that is at most 0.5, it bounds the relative error
   * of one shot, and the factor by which each iterative round shrinks the error. Above, it promises
   * nothing.
   */
  public OptionalDouble contraction(double lambda) {
    Checks.lambda(lambda);
    return smoothness.stream().map(mu -> residualNorm * Math.sqrt(mu / (2 * lambda))).findFirst();
  }

  /**
   * Estimates the sketch size at which {@link #contraction} falls to the given relative error, and
   * at least to 0.5. It extends the spectrum's decay, so it is rough far from the present size.
   */
  public OptionalInt sizeFor(double error, double lambda) {
    double target = Math.min(Checks.positive("the error", error), PROVISO);
    OptionalDouble now = contraction(lambda);
    if (now.isEmpty()) {
      return OptionalInt.empty();
    }
    return OptionalInt.of(
        residualNorm == 0
            ? spectrum.length
            : Decay.sizeFor(spectrum, target / now.getAsDouble(), rank));
  }

  /** Returns the sketch's size and what it leaves out. */
  @Override
  public String toString() {
    return "a sketch of " + spectrum.length + " columns, which leaves a norm of " + residualNorm;
  }
}

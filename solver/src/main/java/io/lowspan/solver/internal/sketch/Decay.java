package io.lowspan.solver.internal.sketch;

import java.util.function.DoubleUnaryOperator;

/** Extends a sketch's spectrum, as a power law or as an exponential, whichever fits it better. */
public final class Decay {
  /** A straight line through the logarithms of the singular values. */
  private record Line(double slope, double misfit) {}

  private Decay() {}

  /**
   * Returns the size at which a sketch leaves {@code factor} times as much as it does now; the
   * rank, if the singular values do not decay or there are too few to tell.
   */
  public static int sizeFor(double[] spectrum, double factor, int rank) {
    int m = spectrum.length;
    Line power = fit(spectrum, Math::log);
    Line exponential = fit(spectrum, index -> index);
    if (!(power.slope() < 0 && exponential.slope() < 0)) {
      return factor >= 1 ? m : rank;
    }
    double size = m * Math.pow(factor, 1 / power.slope());
    if (exponential.misfit() < power.misfit()) {
      // Under so fast a decay, a random sketch lags the best subspace by the root of its size.
      double ideal = Math.max(1, m + Math.log(factor) / exponential.slope());
      size = ideal + Math.log(m / ideal) / 2 / exponential.slope();
    }
    return (int) Math.clamp(Math.ceil(size), 1, rank);
  }

  /** Leaves out the first values, which say little of the tail, and the later half, which sag. */
  private static Line fit(double[] spectrum, DoubleUnaryOperator axis) {
    int first = spectrum.length / 12;
    int count = Math.max(spectrum.length / 2, Math.min(2, spectrum.length)) - first;
    double meanX = 0;
    double meanY = 0;
    for (int j = first; j < first + count; j++) {
      meanX += axis.applyAsDouble(j + 1) / count;
      meanY += Math.log(spectrum[j]) / count;
    }
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int j = first; j < first + count; j++) {
      double x = axis.applyAsDouble(j + 1) - meanX;
      double y = Math.log(spectrum[j]) - meanY;
      xx += x * x;
      xy += x * y;
      yy += y * y;
    }
    return new Line(xy / xx, yy - xy * xy / xx);
  }
}

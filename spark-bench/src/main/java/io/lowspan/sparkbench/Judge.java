package io.lowspan.sparkbench;

import static io.lowspan.sparkbench.Digits.CLASSES;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Takes {@code |grad F(x)| / (lambda |x|)} for softmax at its best intercepts, which bounds the
 * relative error of x. It uses plain loops, and nothing of either contender.
 */
final class Judge {
  private static final int PARTS = 8;
  private static final int MOST_STEPS = 10_000;

  private final double[][] rows;
  private final int[] labels;
  private final double lambda;

  Judge(Digits data, double lambda) {
    this.rows = data.features();
    this.labels = data.labels();
    this.lambda = lambda;
  }

  /** Takes a vector of coefficients for each class. */
  double bound(double[][] x) {
    double[][] odds =
        IntStream.range(0, rows.length)
            .parallel()
            .mapToObj(i -> odds(rows[i], x))
            .toArray(double[][]::new);
    double[] factors = bestFactors(odds);
    List<double[][]> parts =
        IntStream.range(0, PARTS)
            .parallel()
            .mapToObj(part -> gradient(part, odds, factors))
            .toList();
    double gradientSquares = 0;
    double squares = 0;
    for (int c = 0; c < CLASSES; c++) {
      for (int j = 0; j < x[c].length; j++) {
        double slope = lambda * x[c][j];
        for (double[][] part : parts) {
          slope += part[c][j];
        }
        gradientSquares += slope * slope;
        squares += x[c][j] * x[c][j];
      }
    }
    return Math.sqrt(gradientSquares / squares) / lambda;
  }

  /** Five classes at a time, so that no sum waits on the one before. */
  private static double[] odds(double[] row, double[][] x) {
    double[] margins = new double[CLASSES];
    for (int c = 0; c < CLASSES; c += 5) {
      double[] x0 = x[c], x1 = x[c + 1], x2 = x[c + 2], x3 = x[c + 3], x4 = x[c + 4];
      double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0;
      for (int j = 0; j < row.length; j++) {
        s0 += row[j] * x0[j];
        s1 += row[j] * x1[j];
        s2 += row[j] * x2[j];
        s3 += row[j] * x3[j];
        s4 += row[j] * x4[j];
      }
      System.arraycopy(new double[] {s0, s1, s2, s3, s4}, 0, margins, c, 5);
    }
    double largest = Arrays.stream(margins).max().orElseThrow();
    Arrays.setAll(margins, c -> Math.exp(margins[c] - largest));
    return margins;
  }

  /** Returns exp of the best intercepts, at which each class is expected as often as it occurs. */
  private double[] bestFactors(double[][] odds) {
    double[] counts = new double[CLASSES];
    Arrays.stream(labels).forEach(label -> counts[label]++);
    double[] logs = new double[CLASSES];
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] factors = Arrays.stream(logs).map(Math::exp).toArray();
      double[] slopes = new double[CLASSES];
      double[] curvatures = new double[CLASSES];
      double[] p = new double[CLASSES];
      for (double[] row : odds) {
        probabilities(row, factors, p);
        for (int c = 0; c < CLASSES; c++) {
          slopes[c] += p[c];
          curvatures[c] += p[c] * (1 - p[c]);
        }
      }
      double worst = 0;
      for (int c = 0; c < CLASSES; c++) {
        double excess = slopes[c] - counts[c];
        worst = Math.max(worst, Math.abs(excess));
        // Twice the Hessian's diagonal bounds the Hessian, so these steps do not overshoot.
        logs[c] -= Math.clamp(excess / (2 * curvatures[c]), -0.5, 0.5);
      }
      if (worst <= 1e-12 * odds.length) {
        return factors;
      }
    }
    throw new IllegalStateException("the best intercepts were not found");
  }

  private double[][] gradient(int part, double[][] odds, double[] factors) {
    double[][] sums = new double[CLASSES][rows[0].length];
    double[] p = new double[CLASSES];
    for (int i = part; i < rows.length; i += PARTS) {
      probabilities(odds[i], factors, p);
      p[labels[i]] -= 1;
      for (int c = 0; c < CLASSES; c++) {
        double slope = p[c] / rows.length;
        double[] row = rows[i];
        double[] sum = sums[c];
        for (int j = 0; j < row.length; j++) {
          sum[j] += slope * row[j];
        }
      }
    }
    return sums;
  }

  private static void probabilities(double[] odds, double[] factors, double[] out) {
    double total = 0;
    for (int c = 0; c < CLASSES; c++) {
      out[c] = odds[c] * factors[c];
      total += out[c];
    }
    for (int c = 0; c < CLASSES; c++) {
      out[c] /= total;
    }
  }
}

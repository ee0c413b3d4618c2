package io.lowspan.solver.internal.data;

import io.lowspan.solver.Scaling;
import java.io.Serializable;

/**
 * Weighted statistics of each column.
 *
 * @param variance exactly 0 for a constant column
 * @param largest the largest magnitude in the whole matrix
 * @param exact false if they come from a sample of the rows
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record ColumnMoments(double[] mean, double[] variance, double largest, boolean exact)
    implements Serializable {
  /** Returns the statistics of these rows and some others, given the total weight of each set. */
  public ColumnMoments pooled(double weight, ColumnMoments other, double otherWeight) {
    double share = weight / (weight + otherWeight);
    double otherShare = otherWeight / (weight + otherWeight);
    double[] means = new double[mean.length];
    double[] variances = new double[mean.length];
    for (int j = 0; j < means.length; j++) {
      double gap = other.mean[j] - mean[j];
      means[j] = mean[j] + otherShare * gap;
      variances[j] =
          share * (variance[j] + otherShare * gap * gap) + otherShare * other.variance[j];
    }
    return new ColumnMoments(
        means, variances, Math.max(largest, other.largest), exact && other.exact);
  }

  /** Returns what the scaling divides each column by; 1 where that would be 0. */
  public double[] divisors(Scaling scaling) {
    double[] divisors = new double[mean.length];
    for (int j = 0; j < divisors.length; j++) {
      double divisor =
          switch (scaling) {
            case NONE -> 1;
            case STANDARD -> Math.sqrt(variance[j]);
            case MAX -> largest;
          };
      divisors[j] = divisor > 0 ? divisor : 1;
    }
    return divisors;
  }

  /** Returns each column's root mean square, which sets the size of its rounding errors. */
  public double[] sizes() {
    double[] sizes = new double[mean.length];
    for (int j = 0; j < sizes.length; j++) {
      double size = Math.sqrt(variance[j] + mean[j] * mean[j]);
      // A column that the sample never saw may be as large as any other.
      sizes[j] = size > 0 || exact ? size : largest;
    }
    return sizes;
  }
}

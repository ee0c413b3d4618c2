package io.lowspan.solver.internal.loss;

import io.lowspan.memory.Precision;

/** A smooth loss whose margins each have a fixed number added. */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record OffsetLoss(PointLoss loss, double[] offsets) implements PointLoss {
  @Override
  public double value(int row, double margin) {
    return loss.value(row, margin + offsets[row]);
  }

  @Override
  public double least(int row) {
    return loss.least(row);
  }

  @Override
  public double slope(int row, double margin) {
    return loss.slope(row, margin + offsets[row]);
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    for (int i = from; i < to; i++) {
      slope[i] += offsets[i];
    }
    loss.differentiate(slope, curvature, from, to);
  }

  /** The sum is rounded, and so was an offset that is the logarithm of an exposure. */
  @Override
  public double dualGap(int row, double margin, double error, double curvature, double change) {
    double rounding = Precision.F64.epsilon() * (Math.abs(margin) + 2 * Math.abs(offsets[row]));
    return loss.dualGap(row, margin + offsets[row], error + rounding, curvature, change);
  }

  @Override
  public double slopeTerms(double slope, double curvature) {
    return loss.slopeTerms(slope, curvature);
  }
}

package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.Context;
import io.lowspan.solver.internal.vector.CompensatedSum;
import io.lowspan.solver.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** The data term of one independent output. */
public final class SingleTerm extends DataTerm {
  private final PointLoss loss;
  private final Shares shares;

  public SingleTerm(PointLoss loss, Shares shares) {
    super(shares, 1);
    this.shares = shares;
    this.loss = loss;
  }

  @Override
  public void differentiate(double step, int from, int to) {
    double[] first = slope[0];
    double[] second = curvature[0];
    shifted(step, slope, from, to);
    loss.differentiate(first, second, from, to);
    for (int i = from; i < to; i++) {
      first[i] *= weights[i];
      second[i] *= weights[i];
    }
  }

  @Override
  public void differentiateRow(int row, double[] values) {
    values[0] = weights[row] * loss.slope(row, values[0]);
  }

  @Override
  public void curve(double[][] out, int from, int to) {
    double[] second = curvature[0];
    double[] change = direction[0];
    double[] result = out[0];
    for (int i = from; i < to; i++) {
      result[i] = second[i] * change[i];
    }
  }

  @Override
  public double[] along(int from, int to) {
    return new double[] {
      Vectors.dot(slope[0], direction[0], from, to),
      Vectors.weightedDot(curvature[0], direction[0], direction[0], from, to)
    };
  }

  @Override
  public double[] interceptHessian(int from, int to, Context context) {
    return new double[] {Vectors.sum(curvature[0], from, to)};
  }

  @Override
  public double value(int row) {
    return loss.value(row, margins[0][row]);
  }

  @Override
  public double slack(int row) {
    return loss.slack(row, margins[0][row]);
  }

  @Override
  public Doubts doubts(
      MarginError error, double @Nullable [][] remainders, boolean corrected, int from, int to) {
    Doubts doubts = new Doubts();
    for (int i = from; i < to; i++) {
      double remainder = 0;
      if (weights[i] > 0) {
        double margin = margins[0][i];
        double second = curvature[0][i] / weights[i];
        double change = corrected ? second * direction[0][i] : 0;
        double gap = loss.dualGap(i, margin, error.at(margin), second, change);
        if (change != 0 && !Double.isFinite(gap)) {
          change = 0;
          gap = loss.dualGap(i, margin, error.at(margin), second, 0);
        }
        remainder = remainders == null ? 0 : lostInWeighing(i) + weights[i] * change;
        doubts.addGap(weights[i] * gap);
        doubts.addSlope(slope[0][i], remainder);
        double slopeError = SLOPE_ERROR * loss.slopeTerms(slope[0][i], curvature[0][i]);
        doubts.addSlopeError(slopeError, curvature[0][i], margin);
        doubts.addKink(loss.kinkDistance(i, margin));
      }
      if (remainders != null) {
        remainders[0][i] = remainder;
      }
    }
    return doubts;
  }

  /** On a straight piece of the loss, no error of the margin could account for this one. */
  private double lostInWeighing(int row) {
    double first = loss.slope(row, margins[0][row]);
    double product = weights[row] * first;
    return (product - slope[0][row])
        + CompensatedSum.productError(weights[row], first, product)
        + shares.remainder(row) * first;
  }

  @Override
  public void steepen(double steepness) {
    loss.steepen(steepness, margins[0]);
  }

  @Override
  public double least(int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += weights[i] > 0 ? weights[i] * loss.least(i) : 0;
    }
    return sum;
  }

  @Override
  public double[][] coupling() {
    return new double[0][];
  }
}

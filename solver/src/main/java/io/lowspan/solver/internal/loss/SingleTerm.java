package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.Context;
import io.lowspan.solver.internal.run.Vectors;

/** The data term of one independent output. */
public final class SingleTerm extends Term {
  private final PointLoss loss;

  public SingleTerm(PointLoss loss, double[] weights) {
    super(weights, 1);
    this.loss = loss;
  }

  @Override
  public void differentiate(double step, int from, int to, Context context) {
    double[] first = slope[0];
    double[] second = curvature[0];
    shifted(step, slope, from, to);
    loss.differentiate(first, second, from, to, context);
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
  public double curvatureAlong(int from, int to) {
    return Vectors.weightedDot(curvature[0], direction[0], direction[0], from, to);
  }

  @Override
  public double[] interceptHessian(int from, int to) {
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
  public void steepen(double steepness) {
    loss.steepen(steepness, margins[0]);
  }
}

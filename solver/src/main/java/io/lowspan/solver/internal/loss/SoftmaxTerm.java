package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.Context;
import io.lowspan.solver.internal.vector.CompensatedSum;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The softmax cross-entropy, which couples all classes. Differences are taken from the row's own
 * class, so that nothing cancels when that class has a probability close to 1.
 */
public final class SoftmaxTerm extends DataTerm {
  private final int[] labels;
  private final double[][] probability;

  /** One number per row, for whichever method runs. */
  private final double[] perRow;

  public SoftmaxTerm(int[] labels, int classes, Shares shares) {
    super(shares, classes);
    this.labels = labels;
    this.probability = new double[classes][labels.length];
    this.perRow = new double[labels.length];
  }

  @Override
  public void differentiate(double step, int from, int to, Context context) {
    shifted(step, probability, from, to);
    exponentiateBelowLargest(from, to, context);
    // The own class waits in a row of the curvature while the others are summed.
    double[] own = curvature[0];
    for (int i = from; i < to; i++) {
      own[i] = probability[labels[i]][i];
      probability[labels[i]][i] = 0;
    }
    double[] others = perRow;
    Arrays.fill(others, from, to, 0);
    for (double[] p : probability) {
      for (int i = from; i < to; i++) {
        others[i] += p[i];
      }
    }
    for (int i = from; i < to; i++) {
      probability[labels[i]][i] = own[i];
      own[i] = 1 / (own[i] + others[i]);
      others[i] *= own[i];
    }
    for (int c = probability.length - 1; c >= 0; c--) {
      normalise(probability[c], own, slope[c], curvature[c], from, to);
    }
    for (int i = from; i < to; i++) {
      int c = labels[i];
      slope[c][i] = -weights[i] * others[i];
      curvature[c][i] = weights[i] * others[i] * probability[c][i];
    }
  }

  @Override
  public void differentiateRow(int row, double[] values) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double margin : values) {
      largest = Math.max(largest, margin);
    }
    for (int c = 0; c < values.length; c++) {
      values[c] = StrictMath.exp(values[c] - largest);
    }
    Vectors.scale(weights[row] / Vectors.sum(values), values);
    values[labels[row]] = 0;
    values[labels[row]] = -Vectors.sum(values);
  }

  private void exponentiateBelowLargest(int from, int to, Context context) {
    double[] largest = perRow;
    Arrays.fill(largest, from, to, Double.NEGATIVE_INFINITY);
    for (double[] z : probability) {
      for (int i = from; i < to; i++) {
        largest[i] = Math.max(largest[i], z[i]);
      }
    }
    for (double[] z : probability) {
      for (int i = from; i < to; i++) {
        z[i] = Math.max(z[i] - largest[i], Exponentials.LOWEST);
      }
      Exponentials.inPlace(z, from, to, context);
    }
  }

  private void normalise(
      double[] p, double[] inverseTotal, double[] first, double[] second, int from, int to) {
    for (int i = from; i < to; i++) {
      p[i] *= inverseTotal[i];
      first[i] = weights[i] * p[i];
      second[i] = first[i] * Math.max(0, 1 - p[i]);
    }
  }

  @Override
  public void curve(double[][] out, int from, int to) {
    double[] own = ownDirection(from, to);
    double[] mean = meanDirection(own, from, to);
    for (int c = 0; c < out.length; c++) {
      double[] p = probability[c];
      double[] v = direction[c];
      double[] result = out[c];
      for (int i = from; i < to; i++) {
        result[i] = weights[i] * p[i] * (v[i] - own[i - from] - mean[i]);
      }
    }
  }

  @Override
  public double curvatureAlong(int from, int to) {
    double[] own = ownDirection(from, to);
    double[] mean = meanDirection(own, from, to);
    double[] variance = new double[to - from];
    for (int c = 0; c < probability.length; c++) {
      double[] p = probability[c];
      double[] v = direction[c];
      for (int i = from; i < to; i++) {
        double deviation = v[i] - own[i - from] - mean[i];
        variance[i - from] += weights[i] * p[i] * deviation * deviation;
      }
    }
    return Vectors.sum(variance);
  }

  private double[] ownDirection(int from, int to) {
    double[] own = new double[to - from];
    for (int i = from; i < to; i++) {
      own[i - from] = direction[labels[i]][i];
    }
    return own;
  }

  /** Returns each row's expected direction, less that of its own class. */
  private double[] meanDirection(double[] own, int from, int to) {
    Arrays.fill(perRow, from, to, 0);
    for (int c = 0; c < probability.length; c++) {
      double[] p = probability[c];
      double[] v = direction[c];
      for (int i = from; i < to; i++) {
        perRow[i] += p[i] * (v[i] - own[i - from]);
      }
    }
    return perRow;
  }

  @Override
  public double[] interceptHessian(int from, int to) {
    int classes = probability.length;
    double[] hessian = new double[classes * classes];
    for (int c = 0; c < classes; c++) {
      for (int other = 0; other < c; other++) {
        double both = Vectors.weightedDot(weights, probability[c], probability[other], from, to);
        hessian[c * classes + other] = -both;
        hessian[c * classes + c] += both;
        hessian[other * classes + other] += both;
      }
    }
    return hessian;
  }

  @Override
  public double value(int row) {
    int top = 0;
    for (int c = 1; c < margins.length; c++) {
      top = margins[c][row] > margins[top][row] ? c : top;
    }
    double rest = 0;
    for (int c = 0; c < margins.length; c++) {
      rest += c == top ? 0 : Math.exp(margins[c][row] - margins[top][row]);
    }
    return margins[top][row] - margins[labels[row]][row] + Math.log1p(rest);
  }

  @Override
  public double slack(int row) {
    return 0;
  }

  /**
   * The gap between two sets of probabilities is their relative entropy, which is at most the
   * variance of their ratios. Each of the two causes is counted twice, to cover their sum.
   */
  @Override
  public Doubts doubts(
      MarginError error, double @Nullable [][] remainders, boolean corrected, int from, int to) {
    Doubts doubts = new Doubts();
    double epsilons = SLOPE_ERROR * (1 + margins.length / 8.0);
    for (int i = from; i < to; i++) {
      if (remainders != null) {
        doubts.addGap(2 * writeRemainders(i, corrected, remainders));
      }
      if (weights[i] > 0) {
        double largest = 0;
        for (double[] z : margins) {
          largest = Math.max(largest, Math.abs(z[i]));
        }
        double reach = 2 * error.at(largest);
        double bend = reach < 0.5 ? 0 : weights[i];
        for (int c = 0; c < margins.length; c++) {
          bend += curvature[c][i];
          doubts.addSlope(slope[c][i], remainders == null ? 0 : remainders[c][i]);
          doubts.addSlopeError(epsilons * Math.abs(slope[c][i]), curvature[c][i], 2 * largest);
        }
        doubts.addGap(2 * bend * reach * reach);
      }
    }
    return doubts;
  }

  /** Makes a row's dual point sum to exactly 0, and returns the gap of its correction. */
  private double writeRemainders(int row, boolean corrected, double[][] remainders) {
    int own = labels[row];
    double mean = 0;
    double farthest = 0;
    for (int c = 0; corrected && c < margins.length; c++) {
      double relative = direction[c][row] - direction[own][row];
      mean += probability[c][row] * relative;
      farthest = Math.max(farthest, Math.abs(relative));
    }
    boolean moves = corrected && farthest < 0.25; // No probability can then fall below 0.
    double gap = 0;
    CompensatedSum total = new CompensatedSum();
    for (int c = 0; c < margins.length; c++) {
      double ratio = moves ? direction[c][row] - direction[own][row] - mean : 0;
      double change = weights[row] * probability[c][row] * ratio;
      gap += change * ratio;
      remainders[c][row] = c == own ? 0 : change;
      total.add(slope[c][row], remainders[c][row]);
    }
    remainders[own][row] = -total.value();
    return gap;
  }

  @Override
  public void steepen(double steepness) {
    throw new UnsupportedOperationException("softmax has no stages");
  }

  @Override
  public double least(int from, int to) {
    return 0;
  }

  @Override
  public double[][] coupling() {
    double[][] coupling = Vectors.copy(probability);
    for (double[] vector : coupling) {
      for (int i = 0; i < vector.length; i++) {
        vector[i] *= Math.sqrt(weights[i]);
      }
    }
    return coupling;
  }
}

package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Triangle;
import io.lowspan.kernels.internal.leaf.ArrayFunctions;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.vector.CompensatedSum;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The softmax cross-entropy, which couples all classes. Differences are taken from the row's own
 * class, so that nothing cancels when that class has a probability close to 1.
 */
public final class SoftmaxTerm extends DataTerm {
  /** The probabilities that stay in the second-level cache through the passes over them. */
  private static final int CACHED_VALUES = 1 << 16;

  private final int[] labels;
  private final double[][] probability;

  /**
   * Numbers for each row, for whichever method runs. The JIT vectorises a loop only if all its
   * arrays take the same index.
   */
  private final double[] perRow;

  private final double[] ownValue;
  private final double[] spare;

  public SoftmaxTerm(int[] labels, int classes, Shares shares) {
    super(shares, classes);
    this.labels = labels;
    this.probability = new double[classes][labels.length];
    this.perRow = new double[labels.length];
    this.ownValue = new double[labels.length];
    this.spare = new double[labels.length];
  }

  @Override
  public void differentiate(double step, int from, int to) {
    int height = Math.max(128, CACHED_VALUES / probability.length);
    for (int first = from; first < to; first += height) {
      differentiateCached(step, first, Math.min(to, first + height));
    }
  }

  private void differentiateCached(double step, int from, int to) {
    double[] others = perRow;
    double[] own = ownValue;
    Arrays.fill(spare, from, to, Double.NEGATIVE_INFINITY);
    for (int c = 0; c < probability.length; c++) {
      shift(margins[c], step, direction[c], probability[c], from, to);
    }
    for (double[] z : probability) {
      exponentiate(z, from, to);
    }
    // The own class waits apart while the others are summed.
    for (int i = from; i < to; i++) {
      own[i] = probability[labels[i]][i];
      probability[labels[i]][i] = 0;
    }
    Arrays.fill(others, from, to, 0);
    for (double[] p : probability) {
      accumulate(p, from, to);
    }
    for (int i = from; i < to; i++) {
      probability[labels[i]][i] = own[i];
      own[i] = 1 / (own[i] + others[i]);
      others[i] *= own[i];
    }
    for (int c = 0; c < probability.length; c++) {
      normalise(probability[c], own, slope[c], curvature[c], from, to);
    }
    for (int i = from; i < to; i++) {
      int c = labels[i];
      slope[c][i] = -weights[i] * others[i];
      curvature[c][i] = weights[i] * others[i] * probability[c][i];
    }
  }

  /** Also keeps each row's largest in the spare row. */
  private void shift(double[] margin, double step, double[] change, double[] z, int from, int to) {
    for (int i = from; i < to; i++) {
      z[i] = margin[i] + step * change[i];
      spare[i] = Math.max(spare[i], z[i]);
    }
  }

  private void exponentiate(double[] z, int from, int to) {
    for (int i = from; i < to; i++) {
      z[i] = Math.max(z[i] - spare[i], PointLoss.LOWEST_EXPONENT);
    }
    ArrayFunctions.exp(z, from, to);
  }

  private void accumulate(double[] p, int from, int to) {
    for (int i = from; i < to; i++) {
      perRow[i] += p[i];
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
    takeMoments(from, to);
    for (int c = 0; c < out.length; c++) {
      curve(probability[c], direction[c], out[c], from, to);
    }
  }

  private void curve(double[] p, double[] v, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = weights[i] * p[i] * (v[i] - ownValue[i] - perRow[i]);
    }
  }

  @Override
  public double[] along(int from, int to) {
    takeMoments(from, to);
    double first = 0;
    double second = 0;
    for (int i = from; i < to; i++) {
      first += weights[i] * perRow[i];
      second += weights[i] * Math.max(0, spare[i] - perRow[i] * perRow[i]);
    }
    return new double[] {first, second};
  }

  /**
   * Takes each row's expected direction, less that of its own class, and in the spare row the
   * expected square of that.
   */
  private void takeMoments(int from, int to) {
    for (int i = from; i < to; i++) {
      ownValue[i] = direction[labels[i]][i];
      perRow[i] = 0;
      spare[i] = 0;
    }
    for (int c = 0; c < probability.length; c++) {
      addMoments(probability[c], direction[c], from, to);
    }
  }

  private void addMoments(double[] p, double[] v, int from, int to) {
    for (int i = from; i < to; i++) {
      double relative = v[i] - ownValue[i];
      perRow[i] += p[i] * relative;
      spare[i] += p[i] * relative * relative;
    }
  }

  @Override
  public double[] interceptHessian(int from, int to, Context context) {
    int classes = probability.length;
    int rows = to - from;
    double[] hessian = new double[classes * classes];
    double[] copied = new double[classes * rows];
    for (int c = 0; c < classes; c++) {
      System.arraycopy(probability[c], from, copied, c * rows, rows);
    }
    Blas.syrk(
        Triangle.LOWER,
        -1,
        MatrixView.of(copied, classes, rows).transposed(),
        MatrixView.of(weights, from, rows, 1),
        0,
        MatrixView.of(hessian, classes, classes),
        context);
    // Each row sums to 0, which gives the diagonal without cancelling.
    for (int c = 0; c < classes; c++) {
      hessian[c * classes + c] = 0;
      for (int other = 0; other < c; other++) {
        hessian[c * classes + c] -= hessian[c * classes + other];
        hessian[other * classes + other] -= hessian[c * classes + other];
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

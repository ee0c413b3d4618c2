package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.Context;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The data term of one problem: a weighted mean of losses, with the margins at the current point
 * and along the current direction. Arrays are indexed by output, then by row. Methods that take
 * {@code from} and {@code to} work on those rows alone, so disjoint ranges may run in parallel.
 */
public abstract class DataTerm {
  /** The epsilons that evaluating a slope may cost. */
  static final double SLOPE_ERROR = 4 * Precision.F64.epsilon();

  final double[] weights;
  final double[][] margins;
  final double[][] direction;
  final double[][] slope;
  final double[][] curvature;

  DataTerm(Shares shares, int outputs) {
    this.weights = shares.values();
    this.margins = new double[outputs][weights.length];
    this.direction = new double[outputs][weights.length];
    this.slope = new double[outputs][weights.length];
    this.curvature = new double[outputs][weights.length];
  }

  public final double[][] margins() {
    return margins;
  }

  /** Returns the change of the margins per unit step. */
  public final double[][] direction() {
    return direction;
  }

  /** Returns the weighted first derivatives from the last {@link #differentiate}. */
  public final double[][] slope() {
    return slope;
  }

  /** Returns the diagonal of the weighted second derivatives from the same call. */
  public final double[][] curvature() {
    return curvature;
  }

  /** Takes the derivatives at {@code margins + step * direction}; the margins stay. */
  public abstract void differentiate(double step, int from, int to);

  /**
   * Replaces any margins of one row, one for each output, with their weighted first derivatives.
   */
  public abstract void differentiateRow(int row, double[] values);

  /** Writes the product of the second derivatives with the direction. */
  public abstract void curve(double[][] out, int from, int to);

  /** Returns the first and second derivatives along the direction. */
  public abstract double[] along(int from, int to);

  /** Returns the second derivatives with respect to the intercepts: a lower triangle, by rows. */
  public abstract double[] interceptHessian(int from, int to, Context context);

  /** Returns the unweighted loss of one row. */
  public abstract double value(int row);

  /** Returns the weighted sum of {@link PointLoss#least}. */
  public abstract double least(int from, int to);

  /**
   * Returns a vector v for each output such that a row's second derivative in two different outputs
   * is {@code -v_c v_k}; none for a single output.
   */
  public abstract double[][] coupling();

  /** See {@link PointLoss#slack}. */
  public abstract double slack(int row);

  /** See {@link PointLoss#steepen}. */
  public abstract void steepen(double steepness);

  /**
   * Takes the slopes for a point of the dual problem, and returns what rounding leaves open.
   *
   * @param remainders if given, receives what the weighted slopes lack to be exactly that point
   * @param corrected whether the point also gains the product that {@link #curve} gives, on the
   *     rows where it stays feasible; needs the remainders
   */
  public abstract Doubts doubts(
      MarginError error, double @Nullable [][] remainders, boolean corrected, int from, int to);

  /** Returns the weighted sum of squares of the margins or the direction. */
  public final double meanSquare(double[][] values, int from, int to) {
    double sum = 0;
    for (double[] output : values) {
      sum += Vectors.weightedDot(weights, output, output, from, to);
    }
    return sum;
  }

  /** Moves the margins along the direction. */
  public final void advance(double step, int from, int to) {
    shifted(step, margins, from, to);
  }

  /** Returns the weighted sums of {@link #value} and {@link #slack}. */
  public final double[] valueAndSlack(int from, int to) {
    double value = 0;
    double slack = 0;
    for (int i = from; i < to; i++) {
      if (weights[i] > 0) {
        value += weights[i] * value(i);
        slack += weights[i] * slack(i);
      }
    }
    return new double[] {value, slack};
  }

  /**
   * Returns the sum and the sum of squares of the slopes' rounding errors over epsilon, and the sum
   * of the squared curvatures.
   */
  public final double[] roundingLevels(int from, int to) {
    double sum = 0;
    double squares = 0;
    double curvatures = 0;
    for (int c = 0; c < slope.length; c++) {
      double[] first = slope[c];
      double[] second = curvature[c];
      double[] margin = margins[c];
      for (int i = from; i < to; i++) {
        double level = Math.abs(first[i]) + second[i] * Math.abs(margin[i]);
        sum += level;
        squares += level * level;
        curvatures += second[i] * second[i];
      }
    }
    return new double[] {sum, squares, curvatures};
  }

  /** Writes {@code margins + step * direction}. */
  final void shifted(double step, double[][] out, int from, int to) {
    for (int c = 0; c < out.length; c++) {
      double[] margin = margins[c];
      double[] change = direction[c];
      double[] result = out[c];
      for (int i = from; i < to; i++) {
        result[i] = margin[i] + step * change[i];
      }
    }
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.space.ColumnRounding;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.space.DiagonalPenalty;
import io.lowspan.solver.internal.vector.Vectors;

/**
 * A problem on the columns that are held, in their coordinates. Arrays are by output and then by
 * place, and end with the intercept.
 */
final class Restricted {
  final Problem problem;
  final int[] columns;
  final double l1Ratio;
  final double[][] x;

  /** The slope of the L1 part, the curvature of the L2 part, and the column's mean square. */
  final double[] thresholds;

  final double[] ridges;
  final double[] squares;

  /** That of all but the L1 part. */
  double[][] gradient = {};

  private final double[] lengths;

  /** What the problem's coordinates take off each column, beyond these. */
  private final double[] centring;

  Restricted(Problem problem, int[] columns, Coordinates usual, Coordinates own, double l1Ratio) {
    DiagonalPenalty penalty = (DiagonalPenalty) problem.penalty();
    double[] sizes = ((ColumnRounding) problem.rounding()).centred();
    int size = columns.length;
    this.problem = problem;
    this.columns = columns;
    this.l1Ratio = l1Ratio;
    thresholds = new double[size + 1];
    ridges = new double[size + 1];
    squares = Vectors.filled(size + 1, 1);
    lengths = new double[size];
    centring = new double[size];
    for (int p = 0; p < size; p++) {
      int j = columns[p];
      lengths[p] = penalty.length(j);
      thresholds[p] = penalty.lambda() * l1Ratio * lengths[p];
      ridges[p] = penalty.lambda() * (1 - l1Ratio) * lengths[p] * lengths[p];
      squares[p] = sizes[j] * sizes[j];
      centring[p] = (usual.mean(j) - own.mean(j)) * usual.scale(j);
    }
    x = select(problem.point);
    for (double[] vector : x) {
      vector[size] -= Vectors.dot(centring, vector, 0, size);
    }
  }

  int size() {
    return columns.length;
  }

  private double[][] select(double[][] whole) {
    double[][] part = new double[whole.length][size() + 1];
    for (int c = 0; c < whole.length; c++) {
      for (int p = 0; p < size(); p++) {
        part[c][p] = whole[c][columns[p]];
      }
      part[c][size()] = whole[c][whole[c].length - 1];
    }
    return part;
  }

  /** Makes x the problem's point, which then has no proof. */
  void store() {
    for (int c = 0; c < x.length; c++) {
      double[] point = problem.point[c];
      for (int p = 0; p < size(); p++) {
        point[columns[p]] = x[c][p];
      }
      point[point.length - 1] = x[c][size()] + Vectors.dot(centring, x[c], 0, size());
    }
    problem.estimate = ErrorEstimate.UNKNOWN;
  }

  /** Takes over the gradient of the loss. */
  void setGradient(double[][] ofLoss) {
    gradient = ofLoss;
    for (int c = 0; c < x.length; c++) {
      for (int p = 0; p < size(); p++) {
        gradient[c][p] += ridges[p] * x[c][p];
      }
      gradient[c][size()] *= problem.intercept ? 1 : 0;
    }
  }

  /** Takes the gradient of the problem's last proof. */
  void useProvenGradient() {
    double[][] part = select(problem.gradient);
    for (double[] vector : part) {
      Vectors.add(vector[size()], centring, vector);
    }
    setGradient(part);
  }

  /** Returns the shortest subgradient of a coefficient, from the slope of all but its L1 part. */
  static double shortest(double slope, double coefficient, double threshold) {
    return coefficient != 0
        ? slope + Math.copySign(threshold, coefficient)
        : slope - Math.max(-threshold, Math.min(threshold, slope));
  }

  double residual(int output, int place) {
    return shortest(gradient[output][place], x[output][place], thresholds[place]);
  }

  /** Returns whether a coefficient is not 0, or should not be, or is an intercept. */
  boolean isFree(int output, int place) {
    return place == size()
        ? problem.intercept
        : x[output][place] != 0 || Math.abs(gradient[output][place]) > thresholds[place];
  }

  /** Returns the side of 0 that a free coefficient keeps to in a step; 0 if it may cross. */
  double side(int output, int place) {
    return thresholds[place] == 0
        ? 0
        : Math.signum(x[output][place] != 0 ? x[output][place] : -gradient[output][place]);
  }

  /** Returns a residual in the penalty's units. */
  double scaled(double residual, int place) {
    return Math.abs(residual) / lengths[place];
  }

  /**
   * Returns the norm of the residuals that decides the proof: the largest for pure L1, and
   * otherwise the Euclidean.
   */
  double error() {
    double largest = 0;
    double sum = 0;
    for (int c = 0; c < x.length; c++) {
      double ofIntercept = Math.abs(gradient[c][size()]);
      for (int p = 0; p < size(); p++) {
        if (isFree(c, p)) {
          double error = scaled(Math.abs(residual(c, p)) + ofIntercept * Math.sqrt(squares[p]), p);
          largest = Math.max(largest, error);
          sum += error * error;
        }
      }
    }
    return l1Ratio == 1 ? largest : Math.sqrt(sum);
  }

  /** Returns the {@link #error} that would just meet the goal. */
  double allowedError(StoppingRule goal) {
    double lambda = problem.penalty().lambda();
    if (l1Ratio == 1) {
      return lambda * goal.gapTolerance();
    }
    double form = 0;
    for (double[] vector : x) {
      form += Vectors.weightedDot(ridges, vector, vector, 0, size());
    }
    return goal.tolerance() * Math.sqrt(form * lambda * (1 - l1Ratio));
  }

  double[][] zeros() {
    return new double[x.length][size() + 1];
  }
}

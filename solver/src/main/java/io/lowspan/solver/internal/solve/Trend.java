package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.vector.Vectors;

/**
 * Predicts a path's next point from its last two. Between the kinks where coefficients come or go,
 * a lasso's path is straight.
 */
final class Trend {
  /** It reaches at most this many times as far as the last change of lambda. */
  private static final double FARTHEST = 2;

  private double[][] earlier = {};
  private double earlierLambda = Double.NaN;

  /** Returns the point to start from at the next lambda. No coefficient leaves 0 or passes it. */
  double[][] next(double[][] point, double lambda, double nextLambda) {
    double share = (nextLambda - lambda) / (lambda - earlierLambda);
    double[][] next = Vectors.copy(point);
    for (int c = 0; share > 0 && share <= FARTHEST && c < next.length; c++) {
      for (int j = 0; j < next[c].length; j++) {
        double ahead = point[c][j] + share * (point[c][j] - earlier[c][j]);
        next[c][j] = ahead * point[c][j] > 0 || j == next[c].length - 1 ? ahead : 0;
      }
    }
    earlier = Vectors.copy(point);
    earlierLambda = lambda;
    return next;
  }
}

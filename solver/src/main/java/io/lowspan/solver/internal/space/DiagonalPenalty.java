package io.lowspan.solver.internal.space;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Triangle;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.vector.Vectors;

/** {@code lambda / 2 |divisors x|^2} on raw coefficients x, written in {@link Coordinates}. */
public final class DiagonalPenalty implements Penalty {
  private final double lambda;

  /** The squared norm of each unit vector. */
  private final double[] metric;

  private final double[] inverseMetric;
  private final double leastMetric;
  private final boolean uniform;

  public static DiagonalPenalty of(Coordinates coordinates, double[] divisors, double lambda) {
    double[] metric = new double[divisors.length];
    for (int j = 0; j < metric.length; j++) {
      double length = divisors[j] * coordinates.scale(j);
      metric[j] = length * length;
    }
    return new DiagonalPenalty(lambda, metric);
  }

  private DiagonalPenalty(double lambda, double[] metric) {
    this.lambda = lambda;
    this.metric = metric;
    this.inverseMetric = new double[metric.length];
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int j = 0; j < metric.length; j++) {
      inverseMetric[j] = 1 / metric[j];
      least = Math.min(least, metric[j]);
      most = Math.max(most, metric[j]);
    }
    this.leastMetric = least;
    this.uniform = most <= least * (1 + 1e-12);
  }

  @Override
  public double length(int column) {
    return Math.sqrt(metric[column]);
  }

  @Override
  public Penalty withLambda(double lambda) {
    return new DiagonalPenalty(lambda, metric);
  }

  @Override
  public double norm(double[][] x) {
    return Math.sqrt(form(x, x) / lambda);
  }

  @Override
  public double lambda() {
    return lambda;
  }

  @Override
  public double form(double[][] u, double[][] v) {
    return lambda * weightedDot(metric, u, v);
  }

  @Override
  public void addGradient(double factor, double[][] x, double[][] out) {
    double strength = factor * lambda;
    for (int c = 0; c < x.length; c++) {
      double[] vector = x[c];
      double[] result = out[c];
      for (int j = 0; j < metric.length; j++) {
        result[j] += strength * metric[j] * vector[j];
      }
    }
  }

  @Override
  public void divide(double[][] gradient) {
    for (double[] vector : gradient) {
      for (int j = 0; j < metric.length; j++) {
        vector[j] *= inverseMetric[j] / lambda;
      }
      vector[metric.length] = 0;
    }
  }

  @Override
  public void addHessian(Basis basis, MatrixView hessian, Context context) {
    if (uniform || basis.isWholeSpace()) {
      for (int j = 0; j < hessian.rows(); j++) {
        hessian.set(j, j, hessian.get(j, j) + lambda * metric[j]);
      }
    } else if (basis.size() > 0) {
      Blas.syrk(
          Triangle.LOWER, lambda, basis.columns(), MatrixView.of(metric), 1, hessian, context);
    }
  }

  @Override
  public double longestStep() {
    return 1 / (lambda * leastMetric);
  }

  @Override
  public double dualNorm(double[][] gradient) {
    return Math.sqrt(weightedDot(inverseMetric, gradient, gradient));
  }

  private static double weightedDot(double[] weights, double[][] u, double[][] v) {
    double sum = 0;
    for (int c = 0; c < u.length; c++) {
      sum += Vectors.weightedDot(weights, u[c], v[c], 0, weights.length);
    }
    return sum;
  }
}

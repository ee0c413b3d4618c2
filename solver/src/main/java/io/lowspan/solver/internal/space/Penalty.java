package io.lowspan.solver.internal.space;

import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;

/**
 * A quadratic penalty {@code form(x, x) / 2}, and the norm in which the error is bounded. The proof
 * needs {@code form(x, x) >= lambda norm(x)^2}. Intercepts count in neither.
 */
public interface Penalty {
  double lambda();

  Penalty withLambda(double lambda);

  /** Returns the symmetric bilinear form, which grows in proportion to lambda. */
  double form(double[][] u, double[][] v);

  /** Adds {@code factor} times the gradient at x to {@code out}. */
  void addGradient(double factor, double[][] x, double[][] out);

  default double[][] gradient(double[][] x) {
    double[][] gradient = new double[x.length][x[0].length];
    addGradient(1, x, gradient);
    return gradient;
  }

  /** Applies the inverse of the Hessian, in place. Only the paper's two algorithms need it. */
  void divide(double[][] gradient);

  /** Adds the Hessian within the basis to the lower triangle of an m x m matrix. */
  void addHessian(Basis basis, MatrixView hessian, Context context);

  /** Returns the longest sensible step per unit of gradient: 1 over the least curvature. */
  double longestStep();

  double norm(double[][] x);

  /** Returns the {@link #norm} of a column's unit vector. */
  double length(int column);

  /** Returns the size of a gradient in the dual of {@link #norm}. */
  double dualNorm(double[][] gradient);
}

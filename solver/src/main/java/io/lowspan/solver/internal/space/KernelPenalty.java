package io.lowspan.solver.internal.space;

import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.vector.Vectors;

/** {@code lambda / 2} times a function's squared norm under its kernel. */
public record KernelPenalty(KernelProduct inner, double lambda) implements Penalty {
  @Override
  public Penalty withLambda(double lambda) {
    return new KernelPenalty(inner, lambda);
  }

  @Override
  public double form(double[][] u, double[][] v) {
    return lambda * inner.withoutIntercept(u, v);
  }

  @Override
  public void addGradient(double factor, double[][] x, double[][] out) {
    for (int c = 0; c < x.length; c++) {
      double intercept = out[c][2 * inner.rows()];
      Vectors.add(factor * lambda, x[c], out[c]);
      out[c][2 * inner.rows()] = intercept;
    }
  }

  @Override
  public void divide(double[][] gradient) {
    Vectors.scale(1 / lambda, gradient);
    for (double[] vector : gradient) {
      vector[2 * inner.rows()] = 0;
    }
  }

  @Override
  public void addHessian(Basis basis, MatrixView hessian, Context context) {
    for (int j = 0; j < hessian.rows(); j++) {
      hessian.set(j, j, hessian.get(j, j) + lambda);
    }
  }

  @Override
  public double longestStep() {
    return 1 / lambda;
  }

  @Override
  public double norm(double[][] x) {
    return Math.sqrt(Math.abs(inner.withoutIntercept(x, x)));
  }

  @Override
  public double length(int column) {
    throw new UnsupportedOperationException("a kernel's penalty has no columns");
  }

  @Override
  public double dualNorm(double[][] gradient) {
    return norm(gradient);
  }
}

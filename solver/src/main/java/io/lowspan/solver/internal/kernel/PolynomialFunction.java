package io.lowspan.solver.internal.kernel;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.vector.Vectors;

/** {@code (gamma a.b + offset)^degree}, which includes the linear kernel. */
public record PolynomialFunction(double gamma, double offset, int degree)
    implements KernelFunction {
  @Override
  public double at(double[] a, double[] b) {
    return raise(gamma * Vectors.dot(a, b, 0, a.length) + offset);
  }

  @Override
  public void tile(
      KernelPoints a, int aFirst, KernelPoints b, int bFirst, MatrixView out, Context context) {
    MatrixView others = b.block(bFirst, out.columns()).transposed();
    Blas.gemm(gamma, a.block(aFirst, out.rows()), others, 0, out, context);
    double[] values = new double[out.columns()];
    MatrixView row = MatrixView.of(values);
    for (int i = 0; i < out.rows(); i++) {
      Blas.copy(out.row(i), row, context);
      for (int j = 0; j < values.length; j++) {
        values[j] = raise(values[j] + offset);
      }
      Blas.copy(row, out.row(i), context);
    }
  }

  @Override
  public void row(double[] point, KernelRow row, double[] out) {
    row.products(point, out);
    for (int i = 0; i < out.length; i++) {
      out[i] = raise(gamma * out[i] + offset);
    }
  }

  private double raise(double base) {
    double power = base;
    for (int factor = 1; factor < degree; factor++) {
      power *= base;
    }
    return power;
  }
}

package io.lowspan.solver.internal.space;

import io.lowspan.kernels.internal.array.RowProducts;

/**
 * Functions {@code sum w_i k(a_i, .)} under the kernel's own inner product. A vector holds w, then
 * {@code K w}, then the intercept, so inner products and margins need no product with K.
 */
public record KernelProduct(int rows) implements InnerProduct {
  @Override
  public int length() {
    return 2 * rows + 1;
  }

  @Override
  public double dot(double[][] u, double[][] v) {
    double sum = withoutIntercept(u, v);
    for (int c = 0; c < u.length; c++) {
      sum += u[c][2 * rows] * v[c][2 * rows];
    }
    return sum;
  }

  double withoutIntercept(double[][] u, double[][] v) {
    double sum = 0;
    for (int c = 0; c < u.length; c++) {
      sum += RowProducts.scalarDot(u[c], 0, v[c], rows, rows);
    }
    return sum;
  }
}

package io.lowspan.solver.internal.kernel;

import io.lowspan.kernels.internal.array.RowProducts;

/** What one thread needs to take a kernel between a point and all of some centres. */
public final class KernelRow {
  final KernelPoints centres;
  private final double[] centre;
  private final RowProducts products = new RowProducts();

  public KernelRow(KernelPoints centres) {
    this.centres = centres;
    this.centre = new double[centres.columns()];
  }

  /** Returns a centre, in an array that the next call overwrites. */
  double[] centre(int index) {
    centres.get(index, centre);
    return centre;
  }

  /** Writes the point's inner product with each centre. */
  void products(double[] point, double[] out) {
    if (centres.isConverted()) {
      products.ofMatrix(centres.values(), point, out);
      return;
    }
    for (int i = 0; i < out.length; i++) {
      out[i] = RowProducts.dot(point, centre(i));
    }
  }
}

package io.lowspan.solver.internal.kernel;

import io.lowspan.kernels.internal.array.RowProducts;
import java.util.Arrays;

/** What one thread needs to take a kernel between a point and all of some centres. */
public final class KernelRow {
  final KernelPoints centres;
  final double largestSquare;
  private final double[] centre;
  private final RowProducts products = new RowProducts();

  public KernelRow(KernelPoints centres) {
    this.centres = centres;
    this.largestSquare = centres.largestSquare();
    this.centre = new double[centres.columns()];
  }

  /** Returns a centre, in an array that the next call overwrites. */
  double[] centre(int index) {
    centres.get(index, centre);
    return centre;
  }

  /** Writes the point's inner product with each centre. */
  void products(double[] point, double[] out) {
    if (centres.isNarrow()) {
      double[][] columns = centres.byColumns();
      Arrays.fill(out, 0);
      for (int j = 0; j < columns.length; j += 2) {
        int next = Math.min(j + 1, columns.length - 1);
        add(point[j], columns[j], next == j ? 0 : point[next], columns[next], out);
      }
      return;
    }
    if (centres.isConverted()) {
      products.ofMatrix(centres.values(), point, out);
      return;
    }
    for (int i = 0; i < out.length; i++) {
      out[i] = RowProducts.dot(point, centre(i));
    }
  }

  private static void add(double a, double[] x, double b, double[] y, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] += a * x[i] + b * y[i];
    }
  }
}

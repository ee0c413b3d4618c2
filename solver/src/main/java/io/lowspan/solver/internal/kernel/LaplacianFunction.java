package io.lowspan.solver.internal.kernel;

import io.lowspan.kernels.Context;
import io.lowspan.kernels.VectorMath;
import io.lowspan.kernels.internal.leaf.ArrayFunctions;
import io.lowspan.memory.MatrixView;
import java.util.Arrays;

/** {@code exp(-gamma sum |a_j - b_j|)}. No matrix product gives these distances. */
public record LaplacianFunction(double gamma) implements KernelFunction {
  /** The columns that one pass over a tile's row of distances adds. */
  private static final int AT_ONCE = 4;

  @Override
  public double at(double[] a, double[] b) {
    return Math.exp(-gamma * distance(a, b));
  }

  @Override
  public void row(double[] point, KernelRow row, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = RbfFunction.flushed(-gamma * distance(point, row.centre(i)));
    }
    ArrayFunctions.exp(out);
  }

  @Override
  public boolean prefersTiles() {
    return true;
  }

  private static double distance(double[] a, double[] b) {
    double even = 0;
    double odd = 0;
    int j = 0;
    for (; j + 4 <= a.length; j += 4) {
      even += Math.abs(a[j] - b[j]) + Math.abs(a[j + 2] - b[j + 2]);
      odd += Math.abs(a[j + 1] - b[j + 1]) + Math.abs(a[j + 3] - b[j + 3]);
    }
    for (; j < a.length; j++) {
      even += Math.abs(a[j] - b[j]);
    }
    return even + odd;
  }

  @Override
  public void tile(
      KernelPoints a, int aFirst, KernelPoints b, int bFirst, MatrixView out, Context context) {
    int depth = Math.ceilDiv(a.columns(), AT_ONCE) * AT_ONCE;
    // With b's columns in arrays of their own, the JIT vectorises the loop along them.
    double[][] columns = new double[depth][out.columns()];
    double[] row = new double[depth];
    for (int j = 0; j < out.columns(); j++) {
      b.get(bFirst + j, row);
      for (int k = 0; k < depth; k++) {
        columns[k][j] = row[k];
      }
    }
    double[] sums = new double[out.columns()];
    for (int i = 0; i < out.rows(); i++) {
      a.get(aFirst + i, row);
      Arrays.fill(sums, 0);
      for (int k = 0; k < depth; k += AT_ONCE) {
        addDistances(row, k, columns, sums);
      }
      for (int j = 0; j < sums.length; j++) {
        sums[j] = RbfFunction.flushed(-gamma * sums[j]);
      }
      VectorMath.exp(MatrixView.of(sums), out.row(i), context);
    }
  }

  private static void addDistances(double[] row, int k, double[][] columns, double[] sums) {
    double x0 = row[k];
    double x1 = row[k + 1];
    double x2 = row[k + 2];
    double x3 = row[k + 3];
    double[] y0 = columns[k];
    double[] y1 = columns[k + 1];
    double[] y2 = columns[k + 2];
    double[] y3 = columns[k + 3];
    for (int j = 0; j < sums.length; j++) {
      sums[j] +=
          (Math.abs(x0 - y0[j]) + Math.abs(x1 - y1[j]))
              + (Math.abs(x2 - y2[j]) + Math.abs(x3 - y3[j]));
    }
  }
}

package io.lowspan.kernels.internal.array;

import io.lowspan.kernels.internal.leaf.ArrayDots;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.memory.Precision;

/**
 * Multiplies a row with a few vectors, all on the heap, with no checks or staging. For one thread.
 */
public final class RowProducts {
  private static final int LANES = ArrayDots.SUMS;

  /** Shorter rows gain nothing from vectors. */
  private static final int SHORTEST = 32;

  private final double[] sums = new double[ArrayDots.MOST_ARRAYS * LANES];

  /**
   * Adds to each {@code out[c]} the product of the row's first elements with {@code
   * vectors[c][at..]}.
   */
  public void add(double[] row, int count, double[][] vectors, int at, double[] out) {
    int whole = count < SHORTEST ? 0 : count & -LANES;
    for (int first = 0, arrays; whole > 0 && first < vectors.length; first += arrays) {
      arrays = Math.min(ArrayDots.MOST_ARRAYS, vectors.length - first);
      ArrayDots.multiply(whole, row, vectors, first, arrays, at, sums);
      for (int c = first; c < first + arrays; c++) {
        double sum = 0;
        for (int lane = 0; lane < LANES; lane++) {
          sum += sums[(c - first) * LANES + lane];
        }
        out[c] += sum;
      }
    }
    for (int c = 0; whole < count && c < vectors.length; c++) {
      out[c] += scalarDot(row, whole, vectors[c], at + whole, count - whole);
    }
  }

  /** Writes the product of x with each row of a matrix, which is held by rows. */
  public void ofMatrix(double[] matrix, double[] x, double[] out) {
    Leaves.of(Precision.F64)
        .arrayLoops()
        .multiply(out.length, x.length, 1, matrix, 0, x.length, x, 0, 0, out, 0, sums);
  }

  /** For short vectors, and the same on every processor. Four sums, as one would wait on each. */
  public static double scalarDot(double[] x, int xFrom, double[] y, int yFrom, int count) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < count - 3; i += 4) {
      a += x[xFrom + i] * y[yFrom + i];
      b += x[xFrom + i + 1] * y[yFrom + i + 1];
      c += x[xFrom + i + 2] * y[yFrom + i + 2];
      d += x[xFrom + i + 3] * y[yFrom + i + 3];
    }
    for (; i < count; i++) {
      a += x[xFrom + i] * y[yFrom + i];
    }
    return (a + b) + (c + d);
  }

  public static double dot(double[] x, double[] y) {
    return Leaves.of(Precision.F64).arrayLoops().dot(x.length, x, 0, y, 0);
  }
}

package io.lowspan.kernels.internal.leaf;

/** Inner products of one heap array with a few others, in F64, whose lanes are left unadded. */
public abstract class ArrayDots {
  public static final int MOST_ARRAYS = 5;

  /**
   * Multiplies the first {@code count} elements of x, a multiple of the lanes, with those from
   * {@code at} on of the arrays from {@code y[first]} on, and writes their vectors of sums one
   * after another.
   */
  public abstract void multiply(
      int count, double[] x, double[][] y, int first, int arrays, int at, double[] sums);
}

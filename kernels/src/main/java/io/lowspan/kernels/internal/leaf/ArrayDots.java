package io.lowspan.kernels.internal.leaf;

/** Inner products of one heap array with four others, in F64, whose lanes are left unadded. */
public abstract class ArrayDots {
  /**
   * Multiplies the first {@code count} elements of x, a multiple of the lanes, with those from
   * {@code at} on of each y, and writes the four vectors of sums one after another.
   */
  public abstract void multiply(
      int count,
      double[] x,
      double[] y0,
      double[] y1,
      double[] y2,
      double[] y3,
      int at,
      double[] sums);
}

package io.lowspan.solver.internal.vector;

import io.lowspan.kernels.internal.array.RowProducts;
import java.util.Arrays;

/**
 * Arithmetic on heap vectors, and on points, which hold one vector for each output. Sums use four
 * accumulators because the JIT may not reorder floating-point additions.
 */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] x, double[] y, int from, int to) {
    return RowProducts.scalarDot(x, from, y, from, to - from);
  }

  public static double dot(double[][] x, double[][] y) {
    double sum = 0;
    for (int c = 0; c < x.length; c++) {
      sum += dot(x[c], y[c], 0, x[c].length);
    }
    return sum;
  }

  /** Returns the sum of {@code w[i] * x[i] * y[i]}. */
  public static double weightedDot(double[] w, double[] x, double[] y, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      a += w[i] * x[i] * y[i];
      b += w[i + 1] * x[i + 1] * y[i + 1];
      c += w[i + 2] * x[i + 2] * y[i + 2];
      d += w[i + 3] * x[i + 3] * y[i + 3];
    }
    for (; i < to; i++) {
      a += w[i] * x[i] * y[i];
    }
    return (a + b) + (c + d);
  }

  public static double sum(double[] x, int from, int to) {
    double a = 0;
    double b = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      a += x[i] + x[i + 1];
      b += x[i + 2] + x[i + 3];
    }
    for (; i < to; i++) {
      a += x[i];
    }
    return a + b;
  }

  public static double sum(double[] x) {
    return sum(x, 0, x.length);
  }

  /** Returns the sum of the magnitudes of the vectors' last elements, which are intercepts. */
  public static double lastMagnitudes(double[][] x) {
    double sum = 0;
    for (double[] vector : x) {
      sum += Math.abs(vector[vector.length - 1]);
    }
    return sum;
  }

  /** Returns the first place at which x is largest. */
  public static int placeOfLargest(double[] x) {
    int place = 0;
    for (int i = 1; i < x.length; i++) {
      if (x[i] > x[place]) {
        place = i;
      }
    }
    return place;
  }

  /** Adds {@code factor * x} to y. */
  public static void add(double factor, double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /** Adds {@code factor * x} to y. */
  public static void add(double factor, double[][] x, double[][] y) {
    for (int c = 0; c < x.length; c++) {
      add(factor, x[c], y[c]);
    }
  }

  public static void scale(double factor, double[]... x) {
    for (double[] vector : x) {
      for (int i = 0; i < vector.length; i++) {
        vector[i] *= factor;
      }
    }
  }

  public static double[][] copy(double[][] x) {
    double[][] copy = new double[x.length][];
    Arrays.setAll(copy, c -> x[c].clone());
    return copy;
  }

  public static double[] filled(int length, double value) {
    double[] x = new double[length];
    Arrays.fill(x, value);
    return x;
  }

  /** Makes the vectors of a softmax point sum to zero. A single vector is left alone. */
  public static void centreAcrossOutputs(double[][] x) {
    if (x.length > 1) {
      double[] total = new double[x[0].length];
      for (double[] vector : x) {
        add(1, vector, total);
      }
      for (double[] vector : x) {
        add(-1.0 / x.length, total, vector);
      }
    }
  }
}

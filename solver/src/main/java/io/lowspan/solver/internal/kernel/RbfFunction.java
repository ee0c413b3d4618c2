package io.lowspan.solver.internal.kernel;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.VectorMath;
import io.lowspan.kernels.internal.leaf.ArrayFunctions;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.vector.Vectors;

/** {@code exp(-gamma |a - b|^2)}. A tile takes its distances from inner products. */
public record RbfFunction(double gamma) implements KernelFunction {
  /**
   * With s = gamma (|a|^2 + |b|^2), an inner product leaves an error of s epsilons in the exponent.
   * That is harmless if s is below this, or if the exponent is below -s / 64.
   */
  private static final double HARMLESS = 24;

  /** Values below the exponential of this become 0, as their products would be slow subnormals. */
  private static final double LOWEST_EXPONENT = -600;

  @Override
  public double at(double[] a, double[] b) {
    return Math.exp(-gamma * squaredDistance(a, b));
  }

  @Override
  public void tile(
      KernelPoints a, int aFirst, KernelPoints b, int bFirst, MatrixView out, Context context) {
    int rows = out.rows();
    int columns = out.columns();
    double[] left = new double[2 * rows];
    double[] right = new double[2 * columns];
    double largest = augment(a, aFirst, left, 0) + augment(b, bFirst, right, 1);
    Blas.gemm(
        2 * gamma, a.block(aFirst, rows), b.block(bFirst, columns).transposed(), 0, out, context);
    Blas.gemm(
        -gamma,
        MatrixView.of(left, rows, 2),
        MatrixView.of(right, columns, 2).transposed(),
        1,
        out,
        context);
    if (gamma * largest > HARMLESS) {
      mendExponents(a, aFirst, b, bFirst, out);
    }
    VectorMath.exp(out, out, context);
  }

  @Override
  public void row(double[] point, KernelRow row, double[] out) {
    row.products(point, out);
    double square = Vectors.dot(point, point, 0, point.length);
    if (gamma * (square + row.largestSquare) <= HARMLESS) {
      for (int i = 0; i < out.length; i++) {
        out[i] = 2 * gamma * out[i] - gamma * (square + row.centres.square(i));
      }
      ArrayFunctions.exp(out);
      return;
    }
    for (int i = 0; i < out.length; i++) {
      double size = gamma * (square + row.centres.square(i));
      double exponent = 2 * gamma * out[i] - size;
      out[i] =
          flushed(
              isDoubtful(exponent, size)
                  ? -gamma * squaredDistance(point, row.centre(i))
                  : exponent);
    }
    ArrayFunctions.exp(out);
  }

  private static boolean isDoubtful(double exponent, double size) {
    return size > HARMLESS
        && !(exponent <= Math.max(-size / 64, LOWEST_EXPONENT - 1e-12 * size)
            && size < Double.POSITIVE_INFINITY);
  }

  static double flushed(double exponent) {
    return exponent < LOWEST_EXPONENT ? Double.NEGATIVE_INFINITY : exponent;
  }

  /** Pairs each squared norm with a 1, in the given place, and returns the largest. */
  private static double augment(KernelPoints points, int first, double[] pairs, int place) {
    double largest = 0;
    for (int i = 0; i < pairs.length / 2; i++) {
      pairs[2 * i + place] = points.square(first + i);
      pairs[2 * i + 1 - place] = 1;
      largest = Math.max(largest, points.square(first + i));
    }
    return largest;
  }

  /**
   * Takes the distances of rows that are close, but far from the origin, from their differences.
   */
  private void mendExponents(
      KernelPoints a, int aFirst, KernelPoints b, int bFirst, MatrixView exponents) {
    double[] row = new double[a.columns()];
    double[] other = new double[b.columns()];
    for (int i = 0; i < exponents.rows(); i++) {
      a.get(aFirst + i, row);
      for (int j = 0; j < exponents.columns(); j++) {
        double size = gamma * (a.square(aFirst + i) + b.square(bFirst + j));
        double exponent = exponents.get(i, j);
        if (isDoubtful(exponent, size)) {
          b.get(bFirst + j, other);
          exponent = -gamma * squaredDistance(row, other);
        }
        exponents.set(i, j, flushed(exponent));
      }
    }
  }

  private static double squaredDistance(double[] a, double[] b) {
    double even = 0;
    double odd = 0;
    int j = 0;
    for (; j < a.length - 1; j += 2) {
      even += (a[j] - b[j]) * (a[j] - b[j]);
      odd += (a[j + 1] - b[j + 1]) * (a[j + 1] - b[j + 1]);
    }
    return even + odd + (j < a.length ? (a[j] - b[j]) * (a[j] - b[j]) : 0);
  }
}

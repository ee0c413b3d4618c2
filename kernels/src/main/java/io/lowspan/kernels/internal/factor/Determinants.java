package io.lowspan.kernels.internal.factor;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.memory.MatrixView;

/** The determinant of a triangular factor. */
public final class Determinants {
  private Determinants() {}

  /** Keeps the exponents apart, so that nothing overflows and one logarithm does. */
  public static double logMagnitude(MatrixView factor) {
    Checks.square(factor, "the factor");
    Checks.notEmpty(factor, "the factor");
    double product = 1;
    long exponents = 0;
    for (int i = 0; i < factor.rows(); i++) {
      double pivot = Math.abs(pivot(factor, i));
      int exponent = Math.getExponent(pivot);
      product *= Math.scalb(pivot, -exponent);
      int carry = Math.getExponent(product * Math.sqrt(2));
      product = Math.scalb(product, -carry);
      exponents += exponent + carry;
    }
    return StrictMath.log(product) + (double) exponents * StrictMath.log(2);
  }

  /** Returns a diagonal element, if a factorisation can have left it. */
  public static double pivot(MatrixView factor, int index) {
    double pivot = factor.get(index, index);
    if (pivot == 0 || !Double.isFinite(pivot)) {
      throw new IllegalArgumentException(
          "the factor is singular or not finite: diagonal element " + index + " is " + pivot);
    }
    return pivot;
  }
}

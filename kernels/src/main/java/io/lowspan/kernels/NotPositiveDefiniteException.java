package io.lowspan.kernels;

/** A Cholesky factorisation met a pivot that is zero, negative, infinite or NaN. */
public final class NotPositiveDefiniteException extends ArithmeticException {
  private static final long serialVersionUID = 1L;

  private final int pivot;

  /** Reports the pivot with the given index, from 0, and its value before the square root. */
  public NotPositiveDefiniteException(int pivot, double value) {
    super("pivot " + pivot + " is " + value + ": the matrix is not positive definite");
    this.pivot = pivot;
  }

  /** Returns the index, from 0, of the first row and column that could not be factored. */
  public int pivot() {
    return pivot;
  }
}

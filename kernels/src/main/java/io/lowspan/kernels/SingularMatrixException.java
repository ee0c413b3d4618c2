package io.lowspan.kernels;

/** An LU factorisation met a pivot that is zero, or no more than its own rounding error. */
public final class SingularMatrixException extends ArithmeticException {
  private static final long serialVersionUID = 1L;

  private final int pivot;

  /** Reports the pivot with the given index, from 0, and its value. */
  public SingularMatrixException(int pivot, double value) {
    super(
        "pivot "
            + pivot
            + " is "
            + value
            + ": the matrix is singular"
            + (value == 0 ? "" : " to working precision"));
    this.pivot = pivot;
  }

  /** Returns the index, from 0, of the first column that depends on those before it. */
  public int pivot() {
    return pivot;
  }
}

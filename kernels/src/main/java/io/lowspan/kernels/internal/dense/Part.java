package io.lowspan.kernels.internal.dense;

/** The elements of a matrix that an operation may write. A triangle includes the diagonal. */
public enum Part {
  ALL,
  LOWER,
  UPPER;

  public Part transposed() {
    return this == ALL ? ALL : this == LOWER ? UPPER : LOWER;
  }

  /**
   * Returns a row's first column in this part, for a block whose row 0 meets the diagonal at the
   * given column.
   */
  public int firstColumn(int row, int diagonal, int columns) {
    return this == UPPER ? Math.clamp((long) row + diagonal, 0, columns) : 0;
  }

  /** Returns the column after a row's last in this part. */
  public int endColumn(int row, int diagonal, int columns) {
    return this == LOWER ? Math.clamp(row + 1L + diagonal, 0, columns) : columns;
  }
}

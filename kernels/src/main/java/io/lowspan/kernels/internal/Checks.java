package io.lowspan.kernels.internal;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;

/** The checks that every public kernel makes before it writes anything. */
public final class Checks {
  private Checks() {}

  public static void writable(MatrixView output, String name) {
    if (output.segment().isReadOnly()) {
      throw new IllegalArgumentException(name + " is read-only, and would be written");
    }
  }

  public static void apart(
      MatrixView output, String outputName, MatrixView input, String inputName) {
    if (output.overlaps(input)) {
      throw new IllegalArgumentException("the output " + outputName + " overlaps " + inputName);
    }
  }

  /** For element-wise operations, which may work exactly in place. */
  public static void apartOrSame(
      MatrixView output, String outputName, MatrixView input, String inputName) {
    boolean same =
        output.segment().address() == input.segment().address()
            && output.precision() == input.precision()
            && (output.rows() == 1 || output.rowStride() == input.rowStride())
            && (output.columns() == 1 || output.columnStride() == input.columnStride())
            && output.rows() == input.rows();
    if (!same) {
      apart(output, outputName, input, inputName);
    }
  }

  public static void square(MatrixView matrix, String name) {
    if (matrix.rows() != matrix.columns()) {
      throw new IllegalArgumentException(name + " must be square, but is a " + matrix);
    }
  }

  public static void shape(MatrixView matrix, String name, int rows, int columns) {
    if (matrix.rows() != rows || matrix.columns() != columns) {
      throw new IllegalArgumentException(
          name
              + " must be "
              + rows
              + " x "
              + columns
              + " to fit the other operands, but is a "
              + matrix);
    }
  }

  /** Checks {@code T X = B}, and if the solve will divide by it, the diagonal of T. */
  public static void triangularSystem(MatrixView t, String name, MatrixView b, boolean divides) {
    square(t, name);
    shape(b, "B", t.rows(), b.columns());
    writable(b, "B");
    apart(b, "B", t, name);
    double smallest = b.precision() == Precision.F32 ? 0x1p-127 : 0x1p-1023;
    for (int i = 0; divides && i < t.rows(); i++) {
      if (Math.abs(t.get(i, i)) < smallest) {
        throw new IllegalArgumentException(
            name + " is singular: diagonal element " + i + " is " + t.get(i, i));
      }
    }
  }

  /** Accepts one row or one column. */
  public static void vector(MatrixView vector, String name, int length) {
    if (!(vector.columns() == 1 && vector.rows() == length)
        && !(vector.rows() == 1 && vector.columns() == length)) {
      throw new IllegalArgumentException(
          name + " must be a vector of " + length + " elements, but is a " + vector);
    }
  }

  /** Accepts equal shapes, or a row and a column of one length. */
  public static void paired(MatrixView x, String xName, MatrixView y, String yName) {
    boolean equal = x.rows() == y.rows() && x.columns() == y.columns();
    boolean rowAndColumn =
        x.rows() == y.columns() && x.columns() == y.rows() && (x.rows() == 1 || x.columns() == 1);
    if (!equal && !rowAndColumn) {
      throw new IllegalArgumentException(xName + " is a " + x + " but " + yName + " is a " + y);
    }
  }
}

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
      throw new IllegalArgumentException(name + " must be square, but is a " + matrix.shape());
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
              + matrix.shape());
    }
  }

  /** Checks {@code T X = B}, and if the solve will divide by it, the diagonal of T. */
  public static void triangularSystem(MatrixView t, String name, MatrixView b, boolean divides) {
    square(t, name);
    sides(b, "B", t.rows());
    writable(b, "B");
    apart(b, "B", t, name);
    double smallest = smallestDivisor(b.precision());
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
          name + " must be a vector of " + length + " elements, but is a " + vector.shape());
    }
  }

  /** Accepts equal shapes, or a row and a column of one length. */
  public static void paired(MatrixView x, String xName, MatrixView y, String yName) {
    boolean equal = x.rows() == y.rows() && x.columns() == y.columns();
    boolean rowAndColumn =
        x.rows() == y.columns() && x.columns() == y.rows() && (x.rows() == 1 || x.columns() == 1);
    if (!equal && !rowAndColumn) {
      throw new IllegalArgumentException(
          xName + " is a " + x.shape() + " but " + yName + " is a " + y.shape());
    }
  }

  /** Returns the least magnitude whose reciprocal is finite. */
  public static double smallestDivisor(Precision precision) {
    return precision == Precision.F32 ? 0x1p-127 : 0x1p-1023;
  }

  /** Accepts columns of the given length, or one such vector as a row, and returns their number. */
  public static int sides(MatrixView matrix, String name, int length) {
    if (matrix.rows() == 1 && matrix.columns() == length && length != 1) {
      return 1;
    }
    shape(matrix, name, length, matrix.columns());
    return matrix.columns();
  }

  /** As {@link #shape}, but a single column may come as a row. */
  public static void sides(MatrixView matrix, String name, int length, int count) {
    if (count == 1) {
      vector(matrix, name, length);
    } else {
      shape(matrix, name, length, count);
    }
  }

  public static void notEmpty(MatrixView matrix, String name) {
    if (matrix.rows() == 0 || matrix.columns() == 0) {
      throw new IllegalArgumentException(name + " is empty: it is a " + matrix.shape());
    }
  }

  /** Checks that an output can be written, and is apart from an input. */
  public static void output(MatrixView output, String name, MatrixView input, String inputName) {
    writable(output, name);
    apart(output, name, input, inputName);
  }

  public static void length(int[] array, String name, long length) {
    if (array.length != length) {
      throw new IllegalArgumentException(
          name + " must have " + length + " elements, not " + array.length);
    }
  }

  /** Checks a factor, and the output for the inverse of its matrix. */
  public static void inverse(MatrixView factor, MatrixView inverse) {
    notEmpty(factor, "the factor");
    shape(inverse, "the inverse", factor.rows(), factor.rows());
    output(inverse, "inverse", factor, "the factor");
    triangularSystem(factor, "the factor", inverse, true);
  }

  /** Checks that three outputs are apart from each other. */
  public static void apart(
      MatrixView x, String xName, MatrixView y, String yName, MatrixView z, String zName) {
    apart(x, xName, y, yName);
    apart(x, xName, z, zName);
    apart(y, yName, z, zName);
  }
}

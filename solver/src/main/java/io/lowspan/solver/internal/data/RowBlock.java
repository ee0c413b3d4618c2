package io.lowspan.solver.internal.data;

import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.internal.run.Run;
import java.lang.foreign.MemorySegment;

/** Consecutive rows of a data matrix A, whatever their storage. Never changes the data. */
public interface RowBlock {
  /** Work on the block that starts at row {@code first}. */
  @FunctionalInterface
  interface Visitor {
    void visit(int first, RowBlock block);
  }

  int rows();

  int columns();

  /** Returns the number of stored values. */
  long entries();

  boolean isSparse();

  /** Returns the type of the stored values. */
  Precision precision();

  /** Returns the memory of the values, which tells which threads may read them. */
  MemorySegment storage();

  /** Returns whether the other views the same memory in the same way. */
  boolean isSameAs(RowBlock other);

  double get(int row, int column);

  RowBlock slice(int first, int rows);

  /** Returns how many rows to read between two checks for a stop: a few milliseconds' worth. */
  int rowsPerVisit();

  /** Sets {@code out = A x}, summing in the precision of {@code out}. */
  void multiply(MatrixView x, MatrixView out, Context context);

  /** Sets {@code out = A^T g + beta * out}, summing in the precision of {@code out}. */
  void multiplyTransposed(MatrixView g, double beta, MatrixView out, Context context);

  /**
   * Adds a multiple of one row to {@code target}, a native 1 x columns view; F64 if the data is
   * sparse.
   */
  void addRow(int row, double factor, MatrixView target, Context context);

  /**
   * Returns the statistics of the columns over the rows of positive weight.
   *
   * @param exact whether to read every row even if a sample would do for preconditioning
   */
  ColumnMoments moments(double[] weights, boolean exact, Run run);

  /** Throws {@link InvalidDataException} for the first NaN or infinity, if there is one. */
  void requireFinite();

  /** Visits all rows in order, in blocks, checking for a stop before each. */
  default void visit(int rowsPerBlock, Run run, Visitor visitor) {
    for (int first = 0; first < rows(); ) {
      run.checkStop();
      int count = Math.min(rowsPerBlock, rows() - first);
      visitor.visit(first, count == rows() ? this : slice(first, count));
      first += count;
    }
  }

  /** Explains a sum over these rows that came out as NaN or infinite. Always throws. */
  default void explainOverflow() {
    requireFinite();
    throw new InvalidDataException(
        "the features or targets are so large that sums over them overflow; rescale them", -1, -1);
  }
}

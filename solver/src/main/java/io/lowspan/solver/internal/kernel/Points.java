package io.lowspan.solver.internal.kernel;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.run.Heap;
import io.lowspan.solver.internal.run.Vectors;
import java.util.Arrays;

/** Rows on the heap, as a kernel takes them: F64, one after another, with their squared norms. */
public final class Points {
  private final int columns;
  private final double[] values;
  private final double[] squares;

  /** Allocates rows of zeros. */
  public Points(int rows, int columns) {
    this.columns = columns;
    this.values =
        new double
            [Heap.elements(
                "a kernel's rows",
                rows,
                columns,
                Double.BYTES,
                "use fewer of them, a feature map")];
    this.squares = new double[rows];
  }

  public int rows() {
    return squares.length;
  }

  public int columns() {
    return columns;
  }

  public MatrixView view() {
    return MatrixView.of(values, rows(), columns);
  }

  public void set(int row, double[] from) {
    System.arraycopy(from, 0, values, row * columns, columns);
    squares[row] = Vectors.dot(from, from, 0, columns);
  }

  public void get(int row, double[] out) {
    System.arraycopy(values, row * columns, out, 0, columns);
  }

  /** Brings the squared norms up to date after writes through {@link #view}. */
  public void measure() {
    Arrays.setAll(squares, i -> Vectors.dot(values, values, i * columns, (i + 1) * columns));
  }

  double square(int row) {
    return squares[row];
  }

  MatrixView block(int first, int count) {
    return view().block(first, 0, count, columns);
  }

  Points select(int[] chosen) {
    Points selected = new Points(chosen.length, columns);
    double[] row = new double[columns];
    for (int i = 0; i < chosen.length; i++) {
      get(chosen[i], row);
      selected.set(i, row);
    }
    return selected;
  }
}

package io.lowspan.solver.internal.kernel;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.run.Heap;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows on the heap as a kernel takes them: shifted, scaled and in F64, with their squared norms.
 */
public final class KernelPoints {
  private final int columns;
  private final double[] values;
  private final double[] squares;

  /** Points with fewer columns are multiplied faster along a copy by columns. */
  private static final int NARROW = 32;

  private volatile double @Nullable [][] byColumns;

  /** Raw rows that take less room than the values would, and are converted as they are read. */
  private @Nullable Raw raw;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Raw(CompactRows rows, double[] shift, double[] scale) {}

  private KernelPoints(int rows, int columns, double[] values) {
    this.columns = columns;
    this.values = values;
    this.squares = new double[rows];
  }

  /** Takes over raw rows. Dense ones in F64 are converted where they lie. */
  public static KernelPoints of(CompactRows rows, double[] shift, double[] scale) {
    boolean inPlace = !rows.isSparse() && rows.array() instanceof double[];
    KernelPoints points =
        new KernelPoints(
            rows.rows(), rows.columns(), inPlace ? (double[]) rows.array() : new double[0]);
    points.raw = new Raw(rows, shift, scale);
    double[] row = new double[rows.columns()];
    for (int i = 0; i < rows.rows(); i++) {
      points.get(i, row);
      points.squares[i] = Vectors.dot(row, row, 0, row.length);
      if (inPlace) {
        points.set(i, row);
      }
    }
    points.raw = inPlace ? null : points.raw;
    return points;
  }

  /** Returns the raw rows, if it is those that are kept. There is then no {@link #view}. */
  public Optional<CompactRows> raw() {
    return Optional.ofNullable(raw).map(Raw::rows);
  }

  /** Allocates rows of zeros. */
  public KernelPoints(int rows, int columns) {
    this(
        rows,
        columns,
        new double
            [Heap.elements(
                "a kernel's rows",
                rows,
                columns,
                Double.BYTES,
                "use fewer of them, a feature map")]);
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
    if (raw == null) {
      System.arraycopy(values, row * columns, out, 0, columns);
      return;
    }
    raw.rows().read(row, out);
    for (int j = 0; j < columns; j++) {
      out[j] = (out[j] - raw.shift()[j]) * raw.scale()[j];
    }
  }

  /** Brings the squared norms up to date after writes through {@link #view}. */
  public void measure() {
    Arrays.setAll(squares, i -> Vectors.dot(values, values, i * columns, (i + 1) * columns));
  }

  /** Returns whether a single point is as fast to take against these as a block of them. */
  public boolean isNarrow() {
    return columns < NARROW && isConverted();
  }

  /** Returns the most that {@link #byColumns} will take for raw rows of this shape. */
  public static double copyBytes(double rows, double columns, Precision precision) {
    return (precision == Precision.F64 && columns < NARROW) ? Double.BYTES * rows * columns : 0;
  }

  /** Returns a copy by columns, which all threads share. The points must not change after it. */
  double[][] byColumns() {
    double[][] copy = byColumns;
    if (copy == null) {
      copy = new double[columns][rows()];
      for (int i = 0; i < rows(); i++) {
        for (int j = 0; j < columns; j++) {
          copy[j][i] = values[i * columns + j];
        }
      }
      byColumns = copy;
    }
    return copy;
  }

  double largestSquare() {
    return Arrays.stream(squares).max().orElse(0);
  }

  boolean isConverted() {
    return raw == null;
  }

  double[] values() {
    return values;
  }

  double square(int row) {
    return squares[row];
  }

  MatrixView block(int first, int count) {
    return raw == null
        ? view().block(first, 0, count, columns)
        : select(IntStream.range(first, first + count).toArray()).view();
  }

  KernelPoints select(int[] chosen) {
    KernelPoints selected = new KernelPoints(chosen.length, columns);
    double[] row = new double[columns];
    for (int i = 0; i < chosen.length; i++) {
      get(chosen[i], row);
      selected.set(i, row);
    }
    return selected;
  }
}

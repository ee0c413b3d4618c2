package io.lowspan.memory;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A dense matrix in memory that something else owns: a {@link Matrix}, a {@link Workspace}, or the
 * caller's segment or array. A view copies nothing and lives as long as that memory.
 *
 * <p>Element (i, j) lies {@code i * rowStride() + j * columnStride()} elements into {@link
 * #segment()}, in the machine's byte order. At least one stride is 1. A vector is a matrix of one
 * row or one column.
 */
public sealed class MatrixView permits Matrix {
  private final MemorySegment segment;
  private final Precision precision;
  private final int rows;
  private final int columns;
  private final long rowStride;
  private final long columnStride;

  /** The array behind a writable heap segment, kept so that overlap checks allocate nothing. */
  private final @Nullable Object array;

  private MatrixView(
      MemorySegment segment,
      Precision precision,
      int rows,
      int columns,
      long rowStride,
      long columnStride) {
    this.segment = segment;
    this.precision = precision;
    this.rows = rows;
    this.columns = columns;
    this.rowStride = rowStride;
    this.columnStride = columnStride;
    this.array = segment.heapBase().orElse(null);
  }

  MatrixView(MatrixView view) {
    this(view.segment, view.precision, view.rows, view.columns, view.rowStride, view.columnStride);
  }

  /** Views an array as one column. */
  public static MatrixView of(double[] values) {
    return of(values, values.length, 1);
  }

  /** Views an array as one column. */
  public static MatrixView of(float[] values) {
    return of(values, values.length, 1);
  }

  /** Views an array of exactly {@code rows * columns} elements, stored by rows. */
  public static MatrixView of(double[] values, int rows, int columns) {
    return of(values, rows, columns, Order.BY_ROWS);
  }

  /** Views an array of exactly {@code rows * columns} elements, stored by rows. */
  public static MatrixView of(float[] values, int rows, int columns) {
    return of(values, rows, columns, Order.BY_ROWS);
  }

  /** Views an array of exactly {@code rows * columns} elements. */
  public static MatrixView of(double[] values, int rows, int columns, Order order) {
    return ofWhole(MemorySegment.ofArray(values), Precision.F64, rows, columns, order);
  }

  /** Views an array of exactly {@code rows * columns} elements. */
  public static MatrixView of(float[] values, int rows, int columns, Order order) {
    return ofWhole(MemorySegment.ofArray(values), Precision.F32, rows, columns, order);
  }

  /** Views {@code rows * columns} elements of an array from {@code offset} on, stored by rows. */
  public static MatrixView of(double[] values, int offset, int rows, int columns) {
    return ofPart(MemorySegment.ofArray(values), Precision.F64, offset, rows, columns);
  }

  /** Views {@code rows * columns} elements of an array from {@code offset} on, stored by rows. */
  public static MatrixView of(float[] values, int offset, int rows, int columns) {
    return ofPart(MemorySegment.ofArray(values), Precision.F32, offset, rows, columns);
  }

  /** Views the start of a segment as rows that follow each other without a gap. */
  public static MatrixView of(MemorySegment segment, Precision precision, int rows, int columns) {
    return of(segment, precision, rows, columns, Order.BY_ROWS, columns);
  }

  /**
   * Views the start of any segment: native, mapped, confined or on the heap, aligned or not.
   *
   * @param stride the elements from the start of one row to the next, or of one column to the next
   *     if stored by columns; BLAS calls it the leading dimension
   * @throws IllegalArgumentException if the stride is too small or the segment too short
   */
  public static MatrixView of(
      MemorySegment segment, Precision precision, int rows, int columns, Order order, long stride) {
    checkShape(rows, columns);
    boolean byRows = Objects.requireNonNull(order, "order") == Order.BY_ROWS;
    int lines = byRows ? rows : columns;
    int length = byRows ? columns : rows;
    if (stride < length) {
      throw new IllegalArgumentException(
          "a stride of " + stride + " is less than the " + length + " elements that it spans");
    }
    long held = segment.byteSize() / precision.bytes();
    if (lines > 0 && length > 0 && (length > held || lines - 1 > (held - length) / stride)) {
      throw new IllegalArgumentException(
          "a "
              + rows
              + " x "
              + columns
              + " matrix with stride "
              + stride
              + " does not fit in "
              + held
              + " elements");
    }
    // With one line the stride is never used, and a huge one could overflow a byte offset.
    long step = Math.max(1, lines > 1 && length > 0 ? stride : length);
    return new MatrixView(segment, precision, rows, columns, byRows ? step : 1, byRows ? 1 : step)
        .block(0, 0, rows, columns);
  }

  private static MatrixView ofWhole(
      MemorySegment array, Precision precision, int rows, int columns, Order order) {
    checkShape(rows, columns);
    long length = array.byteSize() / precision.bytes();
    if (length != (long) rows * columns) {
      throw new IllegalArgumentException(
          "an array of " + length + " elements is not a " + rows + " x " + columns + " matrix");
    }
    return of(array, precision, rows, columns, order, order == Order.BY_ROWS ? columns : rows);
  }

  private static MatrixView ofPart(
      MemorySegment array, Precision precision, int offset, int rows, int columns) {
    long length = array.byteSize() / precision.bytes();
    if (offset < 0 || offset > length) {
      throw new IllegalArgumentException(
          "an array of " + length + " elements has no offset " + offset);
    }
    return of(array.asSlice((long) offset * precision.bytes()), precision, rows, columns);
  }

  static void checkShape(int rows, int columns) {
    if (rows < 0 || columns < 0) {
      throw new IllegalArgumentException("a matrix cannot be " + rows + " x " + columns);
    }
  }

  /** Returns the type of the elements. */
  public final Precision precision() {
    return precision;
  }

  /** Returns the number of rows. */
  public final int rows() {
    return rows;
  }

  /** Returns the number of columns. */
  public final int columns() {
    return columns;
  }

  /** Returns the distance in elements from (i, j) to (i + 1, j). */
  public final long rowStride() {
    return rowStride;
  }

  /** Returns the distance in elements from (i, j) to (i, j + 1). */
  public final long columnStride() {
    return columnStride;
  }

  /** Returns the memory from the first element to the last, the gaps between rows included. */
  public final MemorySegment segment() {
    return segment;
  }

  /** Returns one element. */
  public final double get(int row, int column) {
    long at = offsetBytes(Objects.checkIndex(row, rows), Objects.checkIndex(column, columns));
    return precision == Precision.F64
        ? segment.get(JAVA_DOUBLE_UNALIGNED, at)
        : segment.get(JAVA_FLOAT_UNALIGNED, at);
  }

  /** Sets one element, rounded to the nearest {@code float} in an F32 matrix. */
  public final void set(int row, int column, double value) {
    long at = offsetBytes(Objects.checkIndex(row, rows), Objects.checkIndex(column, columns));
    if (precision == Precision.F64) {
      segment.set(JAVA_DOUBLE_UNALIGNED, at, value);
    } else {
      segment.set(JAVA_FLOAT_UNALIGNED, at, (float) value);
    }
  }

  /** Returns the transpose, which shares this memory. */
  public final MatrixView transposed() {
    return new MatrixView(
        segment,
        precision,
        /* rows= */ columns,
        /* columns= */ rows,
        /* rowStride= */ columnStride,
        /* columnStride= */ rowStride);
  }

  /** Returns the {@code rows x columns} block whose first element is (row, column). */
  public final MatrixView block(int row, int column, int rows, int columns) {
    if ((row | column | rows | columns) < 0
        || rows > this.rows - row
        || columns > this.columns - column) {
      throw new IndexOutOfBoundsException(
          "a "
              + rows
              + " x "
              + columns
              + " block at ("
              + row
              + ", "
              + column
              + ") leaves the "
              + shape());
    }
    MemorySegment part =
        rows == 0 || columns == 0
            ? segment.asSlice(0, 0)
            : segment.asSlice(
                offsetBytes(row, column), offsetBytes(rows - 1, columns - 1) + precision.bytes());
    return new MatrixView(part, precision, rows, columns, rowStride, columnStride);
  }

  /** Returns one row, as a 1 x columns view. */
  public final MatrixView row(int row) {
    return block(row, 0, 1, columns);
  }

  /** Returns one column, as a rows x 1 view. */
  public final MatrixView column(int column) {
    return block(0, column, rows, 1);
  }

  /** Returns the diagonal, as a view of one column. */
  public final MatrixView diagonal() {
    int size = Math.min(rows, columns);
    return of(segment, precision, size, 1, Order.BY_ROWS, rowStride + columnStride);
  }

  /** Sets every element. */
  public final void fill(double value) {
    Elements.fill(this, value);
  }

  /** Writes ones on the diagonal, and zeros elsewhere. */
  public final void setIdentity() {
    fill(0);
    for (int i = 0; i < Math.min(rows, columns); i++) {
      set(i, i, 1);
    }
  }

  /** Overwrites the elements from an array of exactly as many, by rows. */
  public final void copyFrom(double[] values) {
    Elements.copy(MemorySegment.ofArray(values), Precision.F64, this, true);
  }

  /** Copies the elements, by rows, to an array of exactly as many. */
  public final void copyTo(double[] values) {
    Elements.copy(MemorySegment.ofArray(values), Precision.F64, this, false);
  }

  /** Overwrites the elements from an array of exactly as many, by rows. */
  public final void copyFrom(float[] values) {
    Elements.copy(MemorySegment.ofArray(values), Precision.F32, this, true);
  }

  /** Copies the elements, by rows, to an array of exactly as many. */
  public final void copyTo(float[] values) {
    Elements.copy(MemorySegment.ofArray(values), Precision.F32, this, false);
  }

  /** Overwrites the elements from one array for each row. */
  public final void copyFrom(double[][] values) {
    Elements.checkRows(values, this);
    for (int i = 0; i < rows; i++) {
      row(i).copyFrom(values[i]);
    }
  }

  /** Copies the elements to one array for each row. */
  public final void copyTo(double[][] values) {
    Elements.checkRows(values, this);
    for (int i = 0; i < rows; i++) {
      row(i).copyTo(values[i]);
    }
  }

  /** Returns the elements, by rows, in a new array. */
  public final double[] toArray() {
    double[] values = new double[Math.toIntExact((long) rows * columns)];
    copyTo(values);
    return values;
  }

  /**
   * Returns whether the two views share a byte. The answer is exact, so the left and right halves
   * of one matrix do not overlap. Two mappings of one file count as different memory.
   */
  public final boolean overlaps(MatrixView other) {
    long distance = other.segment.address() - segment.address();
    return distance < segment.byteSize()
        && -distance < other.segment.byteSize()
        && sharesStorage(other)
        && linesMeet(other, distance);
  }

  @SuppressWarnings("ReferenceEquality") // The same array, not an equal one.
  private boolean sharesStorage(MatrixView other) {
    if (segment.isNative() || other.segment.isNative()) {
      return segment.isNative() && other.segment.isNative();
    }
    return (array != null && other.array != null)
        ? array == other.array
        : segment.asOverlappingSlice(other.segment).isPresent();
  }

  /** A line is a contiguous row or column; {@code other} starts {@code distance} bytes later. */
  private boolean linesMeet(MatrixView other, long distance) {
    if (segment.byteSize() == 0 || other.segment.byteSize() == 0) {
      return false;
    }
    long otherStep = other.lineStepBytes();
    for (long line = 0; line < segment.byteSize(); line += lineStepBytes()) {
      long start = line - distance;
      long firstEndingLater = Math.max(0, Math.floorDiv(start - other.lineBytes(), otherStep) + 1);
      long otherStart = firstEndingLater * otherStep;
      if (otherStart < other.segment.byteSize() && otherStart < start + lineBytes()) {
        return true;
      }
    }
    return false;
  }

  private long lineStepBytes() {
    return Math.max(rowStride, columnStride) * precision.bytes();
  }

  private long lineBytes() {
    // With both strides 1 the view is a contiguous vector, and each element counts as a line.
    long elements = rowStride == columnStride ? 1 : rowStride > columnStride ? columns : rows;
    return elements * precision.bytes();
  }

  private long offsetBytes(int row, int column) {
    return (row * rowStride + column * columnStride) * precision.bytes();
  }

  /** Returns the shape and precision, as in {@code 3 x 2 F64 matrix}. */
  public final String shape() {
    return rows + " x " + columns + " " + precision + " matrix";
  }

  /**
   * Returns the shape, and under it the elements, or those in the corners of a large matrix, to six
   * digits.
   */
  @Override
  public final String toString() {
    return Elements.text(this);
  }
}

package io.lowspan.memory;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * Rows of a {@link CsrMatrix}, immutable and in compressed sparse row form. Column indices start at
 * 0 and rise strictly within a row.
 */
public sealed class CsrView permits CsrMatrix {
  private final Precision precision;
  private final int rows;
  private final int columns;
  private final MemorySegment rowStarts;
  private final MemorySegment columnIndices;
  private final MemorySegment values;

  CsrView(
      Precision precision,
      int columns,
      MemorySegment rowStarts,
      MemorySegment columnIndices,
      MemorySegment values) {
    this.precision = precision;
    this.rows = (int) (rowStarts.byteSize() / Long.BYTES - 1);
    this.columns = columns;
    this.rowStarts = rowStarts;
    this.columnIndices = columnIndices;
    this.values = values;
  }

  /** Returns the type of the values. */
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

  /** Returns the number of stored entries. */
  public final long entries() {
    return rowStarts.getAtIndex(JAVA_LONG, rows) - rowStarts.getAtIndex(JAVA_LONG, 0);
  }

  /**
   * Returns {@code rows() + 1} longs: row i has the entries from the i-th up to the next. They
   * index {@link #columnIndices} and {@link #values}, which cover the whole owning matrix.
   */
  public final MemorySegment rowStarts() {
    return rowStarts;
  }

  /** Returns each entry's column, as ints. */
  public final MemorySegment columnIndices() {
    return columnIndices;
  }

  /** Returns each entry's value, as floats or doubles. */
  public final MemorySegment values() {
    return values;
  }

  /** Returns one element, by binary search in its row; 0 if it is not stored. */
  public final double get(int row, int column) {
    Objects.checkIndex(column, columns);
    long low = rowStarts.getAtIndex(JAVA_LONG, Objects.checkIndex(row, rows));
    long high = rowStarts.getAtIndex(JAVA_LONG, row + 1L);
    while (low < high) {
      long middle = (low + high) >>> 1;
      int found = columnIndices.getAtIndex(JAVA_INT, middle);
      if (found == column) {
        return precision == Precision.F64
            ? values.getAtIndex(JAVA_DOUBLE, middle)
            : values.getAtIndex(JAVA_FLOAT, middle);
      } else if (found < column) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return 0;
  }

  /** Returns {@code rows} rows from {@code row} on, sharing this memory. */
  public final CsrView rowBlock(int row, int rows) {
    Objects.checkFromIndexSize(row, rows, this.rows);
    MemorySegment starts = rowStarts.asSlice((long) row * Long.BYTES, (rows + 1L) * Long.BYTES);
    return new CsrView(precision, columns, starts, columnIndices, values);
  }

  /** Returns the shape and precision, as in {@code 3 x 2 F64 sparse matrix}. */
  @Override
  public final String toString() {
    return rows + " x " + columns + " " + precision + " sparse matrix";
  }
}

package io.lowspan.formats.internal.sparse;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.lowspan.formats.internal.io.Limits;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.SparseRows;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** Entries that come in any order, kept off the heap and then read row by row. */
public final class Triplets extends SparseRows {
  private final Source source;
  private final int rows;
  private final int width;

  /** Each row's entries form a list: its first and last entry, and each entry's next, from 1. */
  private final MemorySegment ends;

  private final MemorySegment links;
  private final MemorySegment places;
  private final MemorySegment numbers;
  private long entries;
  private int row;

  /** The memory is freed with the source. */
  public Triplets(int rows, int width, long capacity, Source source, MemoryBudget budget) {
    Workspace memory = Workspace.shared(budget);
    source.own(memory::close);
    String purpose = "the " + capacity + " entries of " + source.name();
    this.source = source;
    this.rows = rows;
    this.width = width;
    this.numbers = memory.allocate(capacity * Double.BYTES, purpose);
    this.links = memory.allocate(capacity * Long.BYTES, purpose);
    this.places = memory.allocate(capacity * Integer.BYTES, purpose);
    this.ends = memory.allocate(2L * rows * Long.BYTES, purpose);
  }

  /** Refuses a declared shape that is empty, or out of all proportion to its entries. */
  public static void checkShape(long rows, long columns, long entries, Source source)
      throws IOException {
    String declared = "declares a sparse matrix of %s x %s".formatted(rows, columns);
    if (rows < 1 || columns < 1) {
      throw source.error("holds no values: it " + declared);
    }
    if (columns > Limits.SPARSE_COLUMNS) {
      throw source.error(declared + "; the limit is " + Limits.SPARSE_COLUMNS + " columns");
    }
    if (rows > Math.min(Integer.MAX_VALUE, entries + Limits.SPARSE_ROWS_BEYOND_ENTRIES)) {
      throw source.error(
          "%s with %s entries; the limit is %s more rows than entries"
              .formatted(declared, entries, Limits.SPARSE_ROWS_BEYOND_ENTRIES));
    }
  }

  /** Returns whether a place, counted from 0, is inside the matrix. */
  public boolean contains(long i, long j) {
    return i >= 0 && i < rows && j >= 0 && j < width;
  }

  /** Adds an entry at a place that this {@link #contains}. */
  public void put(long i, long j, double value) {
    places.setAtIndex(JAVA_INT, entries, (int) j);
    numbers.setAtIndex(JAVA_DOUBLE, entries++, value);
    long last = ends.getAtIndex(JAVA_LONG, 2 * i + 1);
    if (last == 0) {
      ends.setAtIndex(JAVA_LONG, 2 * i, entries);
    } else {
      links.setAtIndex(JAVA_LONG, last - 1, entries);
    }
    ends.setAtIndex(JAVA_LONG, 2 * i + 1, entries);
  }

  @Override
  protected boolean read() throws IOException {
    if (row == rows) {
      return false;
    }
    long entry = ends.getAtIndex(JAVA_LONG, 2L * row++);
    for (; entry > 0; entry = links.getAtIndex(JAVA_LONG, entry - 1)) {
      checkRowLength(count(), row, source);
      add(places.getAtIndex(JAVA_INT, entry - 1), numbers.getAtIndex(JAVA_DOUBLE, entry - 1));
    }
    return true;
  }

  /** A row is gathered on the heap. */
  public static void checkRowLength(long entries, int row, Source source) throws IOException {
    if (entries >= Limits.SPARSE_ROW_ENTRIES) {
      throw source.error(
          "row %s has too many entries; the limit is %s".formatted(row, Limits.SPARSE_ROW_ENTRIES));
    }
  }
}

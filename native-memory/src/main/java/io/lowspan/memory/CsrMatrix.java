package io.lowspan.memory;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;

/** A sparse matrix that owns its native memory. Any thread may use it until it is closed. */
public final class CsrMatrix extends CsrView implements AutoCloseable {
  private final Workspace memory;

  private CsrMatrix(Builder builder) {
    super(
        builder.precision,
        builder.columns,
        builder.rowStarts.asSlice(0, (builder.rows + 1L) * Long.BYTES).asReadOnly(),
        builder.columnIndices.asSlice(0, builder.entries * Integer.BYTES).asReadOnly(),
        builder.values.asSlice(0, builder.entries * builder.precision.bytes()).asReadOnly());
    this.memory = builder.memory;
  }

  /** Starts a matrix of the given width, charged to {@link MemoryBudget#process()}. */
  public static Builder builder(Precision precision, int columns) {
    return builder(precision, columns, MemoryBudget.process());
  }

  /** Starts a matrix of the given width. */
  public static Builder builder(Precision precision, int columns, MemoryBudget budget) {
    MatrixView.checkShape(0, columns);
    return new Builder(precision, columns, budget);
  }

  /** Frees the memory. A second call does nothing. */
  @Override
  public void close() {
    memory.close();
  }

  /**
   * Collects rows off the heap, for one thread at a time. Closing it frees them unless {@link
   * #build} has handed them over, so it belongs in a try-with-resources statement.
   */
  public static final class Builder implements AutoCloseable {
    private final Precision precision;
    private final int columns;
    private final MemoryBudget budget;
    private Workspace memory;
    private MemorySegment rowStarts = MemorySegment.NULL;
    private MemorySegment columnIndices = MemorySegment.NULL;
    private MemorySegment values = MemorySegment.NULL;
    private long[] order = new long[0];
    private int rows;
    private long entries;
    private boolean finished;

    private Builder(Precision precision, int columns, MemoryBudget budget) {
      this.precision = Objects.requireNonNull(precision, "precision");
      this.columns = columns;
      this.budget = budget;
      this.memory = Workspace.shared(budget);
    }

    /**
     * Makes room for this many rows and entries in all. Optional: without it the storage doubles as
     * it fills, and holds the old and the new copy for a moment.
     */
    public Builder reserve(int rows, long entries) {
      checkOpen();
      long startBytes = Math.max(rowStarts.byteSize(), (rows + 1L) * Long.BYTES);
      long capacity = Math.clamp(entries, entryCapacity(), 1L << 59);
      if (startBytes == rowStarts.byteSize() && capacity == entryCapacity()) {
        return this;
      }
      Workspace larger = Workspace.shared(budget);
      MemorySegment newStarts;
      MemorySegment newIndices;
      MemorySegment newValues;
      try {
        String purpose = "a sparse matrix of " + capacity + " entries";
        newValues = larger.allocate(capacity * precision.bytes(), purpose);
        newIndices = larger.allocate(capacity * Integer.BYTES, purpose);
        newStarts = larger.allocate(startBytes, purpose);
      } catch (RuntimeException e) {
        larger.close();
        throw e;
      }
      rowStarts = newStarts.copyFrom(rowStarts);
      columnIndices = newIndices.copyFrom(columnIndices);
      values = newValues.copyFrom(values);
      memory.close();
      memory = larger;
      return this;
    }

    /** Appends a row from two arrays of equal length; see {@link #addRow(int[], double[], int)}. */
    public Builder addRow(int[] indices, double[] values) {
      if (indices.length != values.length) {
        throw new IllegalArgumentException(
            "row " + rows + " has " + indices.length + " indices and " + values.length + " values");
      }
      return addRow(indices, values, indices.length);
    }

    /**
     * Appends a row from the first {@code count} indices and values, which are not changed. Indices
     * may come in any order, and the values of a repeated index are added. A refused row leaves the
     * builder as it was.
     */
    public Builder addRow(int[] indices, double[] values, int count) {
      checkOpen();
      Objects.checkFromIndexSize(0, count, Math.min(indices.length, values.length));
      sortByColumn(indices, count);
      makeRoom(count);
      for (int i = 0; i < count; ) {
        int column = (int) (order[i] >>> 32);
        double sum = values[(int) order[i++]];
        while (i < count && order[i] >>> 32 == column) {
          sum += values[(int) order[i++]];
        }
        columnIndices.setAtIndex(JAVA_INT, entries, column);
        if (precision == Precision.F64) {
          this.values.setAtIndex(JAVA_DOUBLE, entries++, sum);
        } else {
          this.values.setAtIndex(JAVA_FLOAT, entries++, (float) sum);
        }
      }
      rowStarts.setAtIndex(JAVA_LONG, ++rows, entries);
      return this;
    }

    /** Returns the matrix, which now owns the memory. The builder cannot be used again. */
    public CsrMatrix build() {
      reserve(rows, entries);
      finished = true;
      return new CsrMatrix(this);
    }

    /** Frees the rows collected so far, unless they were built into a matrix. */
    @Override
    public void close() {
      if (!finished) {
        finished = true;
        memory.close();
      }
    }

    /** Leaves in {@code order} each entry's column (high half) and position (low half), sorted. */
    private void sortByColumn(int[] indices, int count) {
      if (order.length < count) {
        order = new long[Math.max(count, 2 * order.length)];
      }
      boolean sorted = true;
      for (int i = 0; i < count; i++) {
        if (indices[i] < 0 || indices[i] >= columns) {
          throw new IllegalArgumentException(
              "row " + rows + " has index " + indices[i] + ", outside the " + columns + " columns");
        }
        order[i] = ((long) indices[i] << 32) | i;
        sorted &= i == 0 || indices[i - 1] <= indices[i];
      }
      if (!sorted) {
        Arrays.sort(order, 0, count);
      }
    }

    private void makeRoom(int count) {
      if (rows == Integer.MAX_VALUE) {
        throw new IllegalStateException("a matrix has at most " + Integer.MAX_VALUE + " rows");
      }
      if ((rows + 2L) * Long.BYTES > rowStarts.byteSize() || entries + count > entryCapacity()) {
        reserve(
            Math.clamp(2L * rows, 256, Integer.MAX_VALUE), Math.max(1024, 2 * (entries + count)));
      }
    }

    private long entryCapacity() {
      return columnIndices.byteSize() / Integer.BYTES;
    }

    private void checkOpen() {
      if (finished) {
        throw new IllegalStateException("the builder was already built or closed");
      }
    }
  }
}

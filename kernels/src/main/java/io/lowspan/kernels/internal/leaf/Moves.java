package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/** Copies between row-major blocks. {@code rows} and {@code columns} describe the source. */
public abstract class Moves {
  public abstract void zero(int rows, int columns, MemorySegment to, long toAt, long toRow);

  public abstract void copy(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow);

  /** Copies one row. The rows of a triangle each have a length of their own. */
  public abstract void copyRow(
      int columns, MemorySegment from, long fromAt, MemorySegment to, long toAt);

  /** Multiplies each row, of at least one vector, by its factor. May work in place. */
  public abstract void copyScaled(
      int rows,
      int columns,
      MemorySegment factors,
      long factorsAt,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow);

  /** Copies from the other precision into this one. */
  public abstract void convert(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow);

  public abstract void transpose(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow);
}

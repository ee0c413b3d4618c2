package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/**
 * Products of the sparse rows {@code from} to {@code to} with dense f64 operands, whose {@code
 * width} is from one to two vectors, or 1 if the rows have no gaps between them.
 */
public abstract class SparseRows {
  /** Sets {@code Y = A X}, where Y starts at row {@code from}. */
  public abstract void gather(
      int from,
      int to,
      MemorySegment starts,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment x,
      long xAt,
      long xRow,
      MemorySegment y,
      long yAt,
      long yRow);

  /** Adds {@code A^T G} to Y, where G starts at row {@code from}. */
  public abstract void scatter(
      int from,
      int to,
      MemorySegment starts,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment g,
      long gAt,
      long gRow,
      MemorySegment y,
      long yAt,
      long yRow);
}

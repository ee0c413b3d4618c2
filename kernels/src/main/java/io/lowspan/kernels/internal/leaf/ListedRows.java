package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/**
 * Products that skip the zeros of a dense row. A list holds the row's other elements in order, each
 * followed by its column in a slot of the same size.
 */
public abstract class ListedRows {
  /** The vectors in each row of a panel. */
  public static final int VECTORS = 8;

  /** Lists a contiguous row, and returns the number of entries. There must be room for them all. */
  public abstract int list(
      int count, MemorySegment row, long rowAt, MemorySegment list, long listAt);

  /** Sets the sums to the listed row times a panel without gaps, as one chain of multiply-adds. */
  public abstract void combine(
      int entries,
      MemorySegment list,
      long listAt,
      MemorySegment panel,
      long panelAt,
      MemorySegment sums,
      long sumsAt);
}

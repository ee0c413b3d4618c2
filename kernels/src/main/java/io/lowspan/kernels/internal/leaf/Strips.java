package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/**
 * The steps of a factorisation that are too thin for a tile. A strip is up to four rows, and a
 * count is of whole vectors.
 */
public abstract class Strips {
  public static final int ROWS = 4;

  /** Adds each row's dot product with v to its sum. Missing rows repeat the last. */
  public abstract void dots(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] sums);

  /** Adds v, times each row's factor, to that row. */
  public abstract void addToRows(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] factors);

  /** Adds each row, times its factor, to v. The factors of missing rows must be 0. */
  public abstract void addRows(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] factors);
}

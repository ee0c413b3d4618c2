package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/** Tiles of dot products, for a product that has too few columns to fill a vector. */
public abstract class Dots {
  /** The rows of a tile. */
  public static final int ROWS = Platform.REGISTERS == 32 ? 4 : 3;

  /** The most columns of a tile. */
  public static final int COLUMNS = Platform.REGISTERS == 32 ? 6 : 4;

  /**
   * Adds to {@code sums}, or sets them if no steps are {@code done} yet: one vector of partial sums
   * for each of {@link #ROWS} rows and {@code columns} columns, over {@code steps > 0} vectors of
   * each row of A. For each step X holds one vector of each column. Rows past {@code rows} repeat
   * the last.
   */
  public abstract void accumulate(
      int rows,
      int columns,
      int steps,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment x,
      long xAt,
      int done,
      MemorySegment sums,
      long sumsAt,
      long sumsRow);

  /** Replaces {@code count} vectors by as many totals, in place. May touch one vector more. */
  public abstract void addLanes(int count, MemorySegment sums, long sumsAt);
}

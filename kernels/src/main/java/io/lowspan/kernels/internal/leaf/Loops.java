package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/** Arithmetic along contiguous rows. */
public abstract class Loops {
  /** The rows that {@link #solveStrip} and {@link #symmetricStrip} take. */
  public static final int STRIP = 4;

  /** Computes {@code y = alpha x + beta y}. If beta is 0, the old y does not matter; x may be y. */
  public abstract void axpby(
      int count, double alpha, MemorySegment x, long xAt, double beta, MemorySegment y, long yAt);

  public abstract double dot(int count, MemorySegment x, long xAt, MemorySegment y, long yAt);

  /** Returns the largest magnitude, or NaN if there is one. */
  public abstract double maxAbs(int count, MemorySegment x, long xAt);

  /** Returns the largest element, or NaN if there is one. */
  public abstract double max(int count, MemorySegment x, long xAt);

  /** Computes {@code y = max(x, 0)}; x may be y. */
  public abstract void relu(int count, MemorySegment x, long xAt, MemorySegment y, long yAt);

  public abstract void swap(int count, MemorySegment memory, long xAt, long yAt);

  /** Replaces (x, y) by (cosine x + sine y, cosine y - sine x). */
  public abstract void rotate(
      int count, double cosine, double sine, MemorySegment memory, long xAt, long yAt);

  /**
   * Forward substitution on up to four rows of whole vectors. {@code triangle} is 4 x 4 by rows,
   * lower, with reciprocals on its diagonal.
   */
  public abstract void solveStrip(
      int rows, int columns, double[] triangle, MemorySegment x, long xAt, long xRow);

  /**
   * Four rows' share of a symmetric product. Adds their dot products with v, over columns {@code
   * from} to {@code to}, to y at {@code row}. From {@code mirrorFrom} on, also adds the rows times
   * v at {@code row} to y. All three columns are multiples of the lane count.
   */
  public abstract void symmetricStrip(
      int from,
      int mirrorFrom,
      int to,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment vectors,
      long vAt,
      long yAt,
      int row);
}

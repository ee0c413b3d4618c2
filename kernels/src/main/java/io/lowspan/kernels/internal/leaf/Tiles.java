package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/** The register tiles of a matrix product, and how to cut a matrix into them. */
public abstract class Tiles {
  /** The most rows of any tile. */
  public static final int MOST_ROWS = 8;

  /**
   * The bytes between two steps of A and of B in a strip tile. Each is an odd number of cache
   * lines, holds 256 elements, and has three bits set: with two, C2 would no longer hoist the
   * bounds checks.
   */
  protected static final long STRIP_STEP_F32 = 19 * 64;

  protected static final long STRIP_STEP_F64 = 35 * 64;

  /** Elements in a vector: the fewest columns of a tile. */
  public final int lanes;

  /** The most columns of a tile. */
  public final int width;

  /** The size of an element of A and C. */
  public final int bytes;

  /** The size of an element of B, which is smaller in the mixed tiles. */
  public final int dataBytes;

  /**
   * A step that no depth comes near. Left to itself, C2 issues all the loads of a step first, and
   * with 16 registers then spills a sum. It moves nothing across an exit from the loop, so the
   * fullest tiles have a few exits at such steps, at the price of one instruction each.
   */
  public static final int NEVER = 2_000_000_000;

  protected Tiles(int lanes, int vectors, int bytes, int dataBytes) {
    this.lanes = lanes;
    this.width = lanes * vectors;
    this.bytes = bytes;
    this.dataBytes = dataBytes;
  }

  /** Returns the stride that strip tiles need, for elements of this size. */
  public static long stripStep(int bytes) {
    return bytes == Float.BYTES ? STRIP_STEP_F32 : STRIP_STEP_F64;
  }

  /** Returns the width of the next tile, such that what remains is no narrower than a vector. */
  public final int nextColumns(int remaining) {
    return remaining <= width ? remaining : remaining <= width + lanes ? width - lanes : width;
  }

  /** Returns the height of the next strip of tiles across a matrix of the given width. */
  public final int nextRows(int remaining, int columns) {
    int widest = Math.min(columns, width);
    int most = tallest(widest <= lanes ? 1 : widest <= 2 * lanes ? 2 : widest <= 3 * lanes ? 3 : 4);
    // A last strip of one or two rows would run at half speed, so it takes two from this one.
    return remaining <= most ? remaining : (most > 4 && remaining <= most + 2) ? most - 2 : most;
  }

  /** Returns the most rows whose sums the registers hold, for tiles of this many vectors. */
  protected static int tallest(int vectors) {
    if (Platform.REGISTERS == 32) {
      return vectors <= 2 ? 8 : 6;
    }
    return vectors == 1 ? 8 : vectors == 2 ? 6 : vectors == 3 ? 4 : 3;
  }

  /** Names the tile for this many rows and vectors: its own rows times ten, plus the vectors. */
  protected static int shape(int rows, int vectors) {
    boolean threeByFour = Platform.REGISTERS < 32 && rows == 3 && vectors == 4;
    return 10 * (threeByFour ? 3 : (rows + 1) & ~1) + vectors;
  }

  /**
   * Computes one tile of {@code C = alpha A B + beta C}, with {@code depth > 0}. Each element is
   * one chain of multiply-adds in depth order, so its bits do not depend on the tile that it falls
   * in. If beta is 0, the old C does not matter. Rows of B and C are contiguous.
   */
  public abstract void multiply(
      int rows,
      int columns,
      int depth,
      double alpha,
      MemorySegment a,
      long aAt,
      long aRow,
      long aStep,
      MemorySegment b,
      long bAt,
      long bStep,
      double beta,
      MemorySegment c,
      long cAt,
      long cRow);

  /** As {@link #multiply}, for any number of rows and at least a vector of columns. */
  public final void multiplyAll(
      int rows,
      int columns,
      int depth,
      double alpha,
      MemorySegment a,
      long aAt,
      long aRow,
      long aStep,
      MemorySegment b,
      long bAt,
      long bStep,
      double beta,
      MemorySegment c,
      long cAt,
      long cRow) {
    for (int j = 0, tileColumns; j < columns; j += tileColumns) {
      tileColumns = nextColumns(columns - j);
      for (int i = 0, tileRows; i < rows; i += tileRows) {
        tileRows = nextRows(rows - i, tileColumns);
        multiply(
            tileRows,
            tileColumns,
            depth,
            alpha,
            a,
            aAt + i * aRow,
            aRow,
            aStep,
            b,
            bAt + (long) j * dataBytes,
            bStep,
            beta,
            c,
            cAt + i * cRow + (long) j * bytes,
            cRow);
      }
    }
  }
}

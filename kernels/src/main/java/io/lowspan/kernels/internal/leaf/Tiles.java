package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/** The register tiles of a matrix product, and how to cut a matrix into them. */
public abstract class Tiles {
  /** The most rows of any tile. */
  public static final int MOST_ROWS = 8;

  /** Elements in a vector: the fewest columns of a tile. */
  public final int lanes;

  /** The most columns of a tile. */
  public final int width;

  /** The size of an element of A and C. */
  public final int bytes;

  /** The size of an element of B, which is smaller in the mixed tiles. */
  public final int dataBytes;

  /** Whether these are row tiles on 16 registers, which hold 5 x 2 sums, 5 of A and 1 of B. */
  private final boolean fiveByTwo;

  protected Tiles(int lanes, int bytes, int dataBytes, boolean byRows) {
    this.fiveByTwo = byRows && Platform.REGISTERS < 32;
    this.lanes = lanes;
    this.width = lanes * (Platform.REGISTERS == 32 ? 4 : fiveByTwo ? 2 : 3);
    this.bytes = bytes;
    this.dataBytes = dataBytes;
  }

  /** Returns the width of the next tile, such that what remains is no narrower than a vector. */
  public final int nextColumns(int remaining) {
    return remaining <= width ? remaining : remaining <= width + lanes ? width - lanes : width;
  }

  /** Returns the height of the next strip of tiles across a matrix of the given width. */
  public final int nextRows(int remaining, int columns) {
    int most;
    if (Platform.REGISTERS == 32) {
      most = columns <= 2 * lanes ? 8 : 6;
    } else if (fiveByTwo) {
      most = columns <= lanes ? 6 : 5;
    } else {
      most = columns <= lanes ? 8 : columns <= 2 * lanes ? 6 : 4;
    }
    // A last strip of one or two rows would run at half speed, so it takes two from this one.
    return remaining <= most ? remaining : (most > 4 && remaining <= most + 2) ? most - 2 : most;
  }

  /** Returns the rows of the tile that computes this many. */
  protected final int height(int rows) {
    return (fiveByTwo && rows == 5) ? 5 : (rows + 1) & ~1;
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

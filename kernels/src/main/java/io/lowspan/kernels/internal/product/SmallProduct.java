package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Platform;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import org.jspecify.annotations.Nullable;

/** Products small enough to run the tiles straight on the operands: no packing, no scratch. */
public final class SmallProduct {
  private static final int LONGEST_SIDE = 128;
  private static final int MOST_WORK = 80 * 80 * 80;

  /** From this depth on, the row tiles make up for their slower start. */
  private static final int ROW_TILE_DEPTH = Platform.REGISTERS == 32 ? 32 : 16;

  private SmallProduct() {}

  /** Computes the product and returns true if it is small, off the heap and by rows. */
  public static boolean tryMultiply(
      double alpha, MatrixView a, MatrixView b, double beta, MatrixView c) {
    Precision precision = c.precision();
    Tiles tiles = tilesFor(precision, c.rows(), c.columns(), a.columns(), a.columnStride() == 1);
    if (tiles == null
        || alpha == 0
        || b.columnStride() != 1
        || c.columnStride() != 1
        || a.precision() != precision
        || b.precision() != precision
        || !Platform.OFF_HEAP.isInstance(a.segment())
        || !Platform.OFF_HEAP.isInstance(b.segment())
        || !Platform.OFF_HEAP.isInstance(c.segment())) {
      return false;
    }
    int bytes = tiles.bytes;
    tiles.multiplyAll(
        c.rows(),
        c.columns(),
        a.columns(),
        alpha,
        a.segment(),
        0,
        a.rowStride() * bytes,
        a.columnStride() * bytes,
        b.segment(),
        0,
        b.rowStride() * bytes,
        beta,
        c.segment(),
        0,
        c.rowStride() * bytes);
    return true;
  }

  static boolean tryMultiply(double alpha, Block a, Block b, double beta, Block c) {
    Tiles tiles = tilesFor(c.precision(), c.rows, c.columns, a.columns, a.byRows());
    if (tiles == null
        || !b.byRows()
        || !c.byRows()
        || !a.readableAs(c.bytes)
        || !b.readableAs(c.bytes)
        || !c.offHeap()) {
      return false;
    }
    multiply(tiles, alpha, a, b, beta, c);
    return true;
  }

  /** Runs the tiles on blocks that are off the heap, with B and C by rows. */
  static void multiply(Tiles tiles, double alpha, Block a, Block b, double beta, Block c) {
    tiles.multiplyAll(
        c.rows,
        c.columns,
        a.columns,
        alpha,
        a.memory,
        a.at,
        a.rowStep,
        a.columnStep,
        b.memory,
        b.at,
        b.rowStep,
        beta,
        c.memory,
        c.at,
        c.rowStep);
  }

  private static @Nullable Tiles tilesFor(
      Precision precision, int rows, int columns, int depth, boolean byRows) {
    if (rows > LONGEST_SIDE
        || columns > LONGEST_SIDE
        || depth > LONGEST_SIDE
        || depth == 0
        || rows * columns * depth > MOST_WORK) {
      return null;
    }
    Leaves leaves = Leaves.of(precision);
    return columns >= leaves.lanes()
        ? ((byRows && depth >= ROW_TILE_DEPTH) ? leaves.rowTiles() : leaves.tiles())
        : columns >= leaves.narrowTiles().lanes ? leaves.narrowTiles() : null;
  }
}

package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Platform;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import org.jspecify.annotations.Nullable;

/** Products small enough to run the tiles straight on the operands: no packing, no scratch. */
public final class SmallProduct {
  private static final int LONGEST_SIDE = 128;
  private static final int MOST_WORK = 80 * 80 * 80;

  private static final int FEWEST_STRIPPED = Integer.getInteger("FS", 200);

private SmallProduct() {}

  /** Computes the product and returns true if it is small, off the heap and by rows. */
  public static boolean tryMultiply(
      double alpha, MatrixView a, MatrixView b, double beta, MatrixView c) {
    Tiles tiles = tilesFor(alpha, a, b, c);
    if (tiles == null) {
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
    Tiles tiles = tilesFor(c.precision(), c.rows, c.columns, a.columns);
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

  /** As above, after copying A into strips, which pays for all but the smallest products. */
  public static boolean tryWithStrips(double alpha, MatrixView a, MatrixView b, double beta, MatrixView c, Engine engine) {
    Leaves leaves = Leaves.of(c.precision());
    if (c.rows() * (long) a.columns() < FEWEST_STRIPPED || c.columns() < leaves.lanes() || a.columnStride() != 1 || tilesFor(alpha, a, b, c) == null) {
      return false;
    }
    int bytes = c.precision().bytes();
    int mark = engine.enter();
    try {
      Block strips = Strips.allocate(c.precision(), c.rows(), a.columns(), engine.scratch());
      leaves.moves().copy(strips.rows, strips.columns, a.segment(), 0, a.rowStride() * bytes, strips.memory, strips.at, strips.rowStep);
      leaves.stripTiles().multiplyAll(c.rows(), c.columns(), a.columns(), alpha, strips.memory, strips.at, strips.rowStep, bytes, b.segment(), 0, b.rowStride() * bytes, beta, c.segment(), 0, c.rowStride() * bytes);
    } finally {
      engine.leave(mark);
    }
    return true;
  }

  private static @Nullable Tiles tilesFor(double alpha, MatrixView a, MatrixView b, MatrixView c) {
    Precision precision = c.precision();
    boolean direct = alpha != 0 && b.columnStride() == 1 && c.columnStride() == 1 && a.precision() == precision && b.precision() == precision && Platform.OFF_HEAP.isInstance(a.segment()) && Platform.OFF_HEAP.isInstance(b.segment()) && Platform.OFF_HEAP.isInstance(c.segment());
    return direct ? tilesFor(precision, c.rows(), c.columns(), a.columns()) : null;
  }

  private static @Nullable Tiles tilesFor(Precision precision, int rows, int columns, int depth) {
    if (rows > LONGEST_SIDE
        || columns > LONGEST_SIDE
        || depth > LONGEST_SIDE
        || depth == 0
        || rows * columns * depth > MOST_WORK) {
      return null;
    }
    Leaves leaves = Leaves.of(precision);
    return columns >= leaves.lanes()
        ? leaves.tiles()
        : columns >= leaves.narrowTiles().lanes ? leaves.narrowTiles() : null;
  }
}

package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Platform;
import io.lowspan.kernels.internal.leaf.Sizes;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;

/** Products small enough to run the tiles straight on the operands, with no packing. */
public final class SmallProduct {
  /** With fewer rows, copying B would cost as much as the product. */
  private static final int STAGED_ROWS = 5;

  private SmallProduct() {}

  /** Computes the product and returns true, if it is small and needs no workspace. */
  public static boolean tryMultiply(
      double alpha, MatrixView a, MatrixView b, double beta, MatrixView c, int threads) {
    int rows = c.rows();
    int columns = c.columns();
    int depth = a.columns();
    if (alpha == 0 || !isSmall(rows, columns, depth, threads) || !areNative(a, b, c)) {
      return false;
    }
    Leaves leaves = Leaves.of(c.precision());
    int bytes = c.precision().bytes();
    long aRow = a.rowStride() * bytes;
    long aStep = a.columnStride() * bytes;
    long bStep = b.rowStride() * bytes;
    long cRow = c.rowStride() * bytes;
    if (b.columnStride() == 1 && c.columnStride() == 1 && columns >= leaves.narrowTiles().lanes) {
      tilesFor(leaves, rows, columns, aStep == bytes, a.segment(), b.segment(), c.segment())
          .multiplyAll(
              rows,
              columns,
              depth,
              alpha,
              a.segment(),
              0,
              aRow,
              aStep,
              b.segment(),
              0,
              bStep,
              beta,
              c.segment(),
              0,
              cRow);
      return true;
    }
    if (rows * columns * depth > Sizes.SCALAR_WORK) {
      return false;
    }
    leaves
        .small()
        .multiply(
            rows,
            columns,
            depth,
            alpha,
            a.segment(),
            0,
            aRow,
            aStep,
            b.segment(),
            0,
            bStep,
            b.columnStride() * bytes,
            beta,
            c.segment(),
            0,
            cRow,
            c.columnStride() * bytes);
    return true;
  }

  /** Computes {@code y = alpha A x + beta y} and returns true, if that needs no workspace. */
  public static boolean tryMultiplyVector(
      double alpha, MatrixView a, MatrixView x, double beta, MatrixView y) {
    if (alpha == 0
        || a.columns() == 0
        || (long) a.rows() * a.columns() > Sizes.SCALAR_WORK
        || !areNative(a, x, y)) {
      return false;
    }
    int bytes = y.precision().bytes();
    Leaves.of(y.precision())
        .small()
        .multiply(
            a.rows(),
            1,
            a.columns(),
            alpha,
            a.segment(),
            0,
            a.rowStride() * bytes,
            a.columnStride() * bytes,
            x.segment(),
            0,
            strideOf(x) * bytes,
            0,
            beta,
            y.segment(),
            0,
            strideOf(y) * bytes,
            0);
    return true;
  }

  /** Returns the elements between two of a vector's. */
  static long strideOf(MatrixView vector) {
    return vector.columns() == 1 ? vector.rowStride() : vector.columnStride();
  }

  private static boolean areNative(MatrixView a, MatrixView b, MatrixView c) {
    return a.precision() == c.precision()
        && b.precision() == c.precision()
        && Platform.OFF_HEAP.isInstance(a.segment())
        && Platform.OFF_HEAP.isInstance(b.segment())
        && Platform.OFF_HEAP.isInstance(c.segment());
  }

  /**
   * Computes the product and returns true if it is small, with a copy of what the tiles cannot
   * take.
   */
  static boolean tryMultiply(double alpha, Block a, Block b, double beta, Block c, Engine engine) {
    if (!isSmall(c.rows, c.columns, a.columns, engine.threads())
        || c.columns < Leaves.of(c.precision()).narrowTiles().lanes
        || (c.rows < STAGED_ROWS && !(b.byRows() && b.readableAs(c.bytes)))) {
      return false;
    }
    multiplyStaged(1, alpha, a, b, beta, c, engine.scratch());
    return true;
  }

  /**
   * Computes a number of stacked products, on copies of the operands that the tiles cannot take.
   */
  static void multiplyStaged(
      int count, double alpha, Block a, Block b, double beta, Block c, Scratch scratch) {
    Precision precision = c.precision();
    int mark = scratch.mark();
    boolean inPlace = c.byRows() && c.offHeap();
    Block out =
        inPlace
            ? c
            : beta == 0
                ? scratch.allocate(precision, c.rows, c.columns)
                : Copy.staged(c, precision, scratch);
    Block right = b.byRows() && b.readableAs(c.bytes) ? b : Copy.staged(b, precision, scratch);
    multiply(count, alpha, Copy.readable(a, precision, scratch), right, beta, out);
    if (!inPlace) {
      Copy.copy(out, c, scratch);
    }
    scratch.release(mark);
  }

  /** Computes stacked products of blocks that are off the heap, with B and C by rows. */
  static void multiply(int count, double alpha, Block a, Block b, double beta, Block c) {
    Leaves leaves = Leaves.of(c.precision());
    int rows = count == 1 ? c.rows : c.rows / count;
    Tiles tiles =
        tilesFor(leaves, rows, c.columns, a.columnStep == a.bytes, a.memory, b.memory, c.memory);

    for (int m = 0; m != count; m++) {
      long aAt = a.at(m * rows, 0);
      long bAt = b.at(m * a.columns, 0);
      long cAt = c.at(m * rows, 0);
      if (c.columns >= tiles.lanes) {
        tiles.multiplyAll(
            rows,
            c.columns,
            a.columns,
            alpha,
            a.memory,
            aAt,
            a.rowStep,
            a.columnStep,
            b.memory,
            bAt,
            b.rowStep,
            beta,
            c.memory,
            cAt,
            c.rowStep);
      } else {
        leaves
            .small()
            .multiply(
                rows,
                c.columns,
                a.columns,
                alpha,
                a.memory,
                aAt,
                a.rowStep,
                a.columnStep,
                b.memory,
                bAt,
                b.rowStep,
                c.bytes,
                beta,
                c.memory,
                cAt,
                c.rowStep,
                c.bytes);
      }
    }
  }

  /** The threads matter only where the other way is a packed product, which has the same bits. */
  static boolean isSmall(int rows, int columns, int depth, int threads) {
    return rows <= Sizes.SMALL_SIDE
        && columns <= Sizes.SMALL_SIDE
        && depth <= Sizes.SMALL_SIDE
        && depth > 0
        && (threads == 1 || (long) rows * columns * depth <= 2 * Sizes.SHARED_WORK);
  }

  private static Tiles tilesFor(
      Leaves leaves,
      int rows,
      int columns,
      boolean aByRows,
      MemorySegment a,
      MemorySegment b,
      MemorySegment c) {
    boolean narrow = columns < leaves.lanes();
    if (aByRows
        && (columns > leaves.lanes() || rows > 4)
        && Platform.isUnmapped(a)
        && Platform.isUnmapped(b)
        && Platform.isUnmapped(c)) {
      return narrow ? leaves.narrowRowTiles() : leaves.rowTiles();
    }
    return narrow ? leaves.narrowTiles() : leaves.tiles();
  }
}

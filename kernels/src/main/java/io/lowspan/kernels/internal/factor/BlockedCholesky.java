package io.lowspan.kernels.internal.factor;

import io.lowspan.kernels.NotPositiveDefiniteException;
import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Loops;
import io.lowspan.kernels.internal.leaf.Sizes;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/**
 * Left-looking Cholesky of a lower triangle: one deep product brings a block column up to date, so
 * each element is written once. The column is then worked on transposed, in scratch memory, because
 * the factor's columns are then rows that the tiles can run along.
 */
public final class BlockedCholesky {
  private static final int STRIP = Loops.STRIP;

  /** The most that the strip tiles' stride holds. */
  private static final int LAST_BLOCK = 256;

  /** The rows that are transposed at a time, from their diagonal on. */
  private static final int BAND = 32;

  private final double[] corner = new double[STRIP * STRIP + STRIP];

  private BlockedCholesky() {}

  public static void factor(Block a, Engine engine) {
    factor(a, 0, engine);
  }

  /** A failure counts the pivots from the given one on. */
  static void factor(Block a, int firstPivot, Engine engine) {
    BlockedCholesky cholesky = engine.reusable(BlockedCholesky.class, BlockedCholesky::new);
    Scratch scratch = engine.scratch();
    for (int first = 0, size; first < a.rows; first += size) {
      size = a.rows - first <= LAST_BLOCK ? a.rows - first : Sizes.CHOLESKY_BLOCK;
      int mark = scratch.mark();
      Block done = scratch.part(a, first, 0, a.rows - first, first);
      Gemm.multiply(
          Part.LOWER,
          -1,
          done,
          null,
          scratch.transposed(scratch.rows(done, 0, size)),
          1,
          scratch.part(a, first, first, done.rows, size),
          engine);
      Block diagonal = scratch.transposed(scratch.part(a, first, first, size, size));
      Block upper = stageUpper(diagonal, scratch);
      cholesky.factorUpper(upper, firstPivot + first);
      Copy.copy(Part.UPPER, 0, upper, diagonal, scratch);
      if (size < done.rows) {
        Block below = scratch.part(a, first + size, first, done.rows - size, size);
        TriangularSolve.solveBlock(
            true, false, scratch.transposed(upper), scratch.transposed(below), engine);
      }
      scratch.release(mark);
    }
  }

  /**
   * Whole bands are faster to copy than a triangle, and here the other triangle does not matter.
   */
  private static Block stageUpper(Block square, Scratch scratch) {
    int size = square.rows;
    Block upper = scratch.allocate(square.precision(), size, size, Tiles.stripStep(square.bytes));
    for (int top = 0; top < size; top += BAND) {
      int rows = Math.min(BAND, size - top);
      Copy.copy(
          scratch.part(square, top, top, rows, size - top),
          scratch.part(upper, top, top, rows, size - top),
          scratch);
    }
    return upper;
  }

  /** Factors {@code U^T U} strip by strip, and leaves rubbish below the diagonal. */
  private void factorUpper(Block u, int firstPivot) {
    Leaves leaves = Leaves.of(u.precision());
    int end = leaves.padded(u.columns);
    leaves.moves().zero(u.rows, end - u.columns, u.memory, u.at(0, u.columns), u.rowStep);
    for (int row = 0, rows; row < u.rows; row += rows) {
      rows = Math.min(STRIP, u.rows - row);
      int left = row & -leaves.lanes();
      if (row > 0) {
        // Strip tiles are two vectors wide, and still the faster if one of those is rubbish.
        int from = Math.max(0, Math.min(left, end - 2 * leaves.lanes()));
        Tiles tiles = end - from > leaves.lanes() ? leaves.stripTiles() : leaves.tiles();
        tiles.multiplyAll(
            rows,
            end - from,
            row,
            -1,
            u.memory,
            u.at(0, row),
            u.columnStep,
            u.rowStep,
            u.memory,
            u.at(0, from),
            u.rowStep,
            1,
            u.memory,
            u.at(row, from),
            u.rowStep);
      }
      int failed = leaves.small().factorCorner(rows, u.memory, u.at(row, row), u.rowStep, corner);
      if (failed >= 0) {
        throw new NotPositiveDefiniteException(
            firstPivot + row + failed, corner[(STRIP + 1) * failed]);
      }
      leaves.loops().solveStrip(rows, end - left, corner, u.memory, u.at(row, left), u.rowStep);
      // The solve has computed the corner again, with other rounding, which a small pivot
      // magnifies. Only the corner that the rest was solved with belongs to the factor.
      leaves.small().storeCorner(rows, corner, u.memory, u.at(row, row), u.rowStep);
    }
  }
}

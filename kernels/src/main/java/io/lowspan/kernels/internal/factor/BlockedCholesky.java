package io.lowspan.kernels.internal.factor;

import io.lowspan.kernels.NotPositiveDefiniteException;
import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Loops;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/**
 * Right-looking Cholesky of a lower triangle. Each block column is worked on transposed, in scratch
 * memory, because the factor's columns are then rows that the tiles can run along.
 */
public final class BlockedCholesky {
  private static final int STRIP = Loops.STRIP;

  private final double[] corner = new double[STRIP * STRIP];
  private final double[] roots = new double[STRIP];

  private BlockedCholesky() {}

  public static void factor(Block a, Engine engine) {
    BlockedCholesky cholesky = engine.reusable(BlockedCholesky.class, BlockedCholesky::new);
    Scratch scratch = engine.scratch();
    for (int first = 0, size; first < a.rows; first += size) {
      size = nextBlock(a.rows - first);
      int mark = scratch.mark();
      Block diagonal = scratch.transposed(scratch.part(a, first, first, size, size));
      Block upper = Copy.staged(diagonal, a.precision(), scratch);
      cholesky.factorUpper(upper, first);
      Copy.copy(Part.UPPER, 0, upper, diagonal, scratch);
      int next = first + size;
      int left = a.rows - next;
      if (left > 0) {
        Block below = scratch.part(a, next, first, left, size);
        Block solved = scratch.allocate(a.precision(), size, left);
        TriangularSolve.solveBlock(
            true, scratch.transposed(upper), scratch.transposed(below), solved, engine);
        Gemm.multiply(
            Part.LOWER,
            -1,
            below,
            null,
            solved,
            1,
            scratch.part(a, next, next, left, left),
            engine);
      }
      scratch.release(mark);
    }
  }

  /** Deep updates are the fastest, but the diagonal block runs on one thread and from L2. */
  private static int nextBlock(int remaining) {

    return remaining <= 192 ? remaining : remaining < 1024 ? 128 : 256;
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
        leaves
            .tiles()
            .multiplyAll(
                rows,
                end - left,
                row,
                -1,
                u.memory,
                u.at(0, row),
                u.columnStep,
                u.rowStep,
                u.memory,
                u.at(0, left),
                u.rowStep,
                1,
                u.memory,
                u.at(row, left),
                u.rowStep);
      }
      factorCorner(u, row, rows, firstPivot);
      leaves.loops().solveStrip(rows, end - left, corner, u.memory, u.at(row, left), u.rowStep);
      for (int i = 0; i < rows; i++) {
        u.set(row + i, row + i, roots[i]);
      }
    }
  }

  private void factorCorner(Block u, int row, int rows, int firstPivot) {
    for (int i = 0; i < rows; i++) {
      double pivot = u.get(row + i, row + i);
      for (int k = 0; k < i; k++) {
        double entry = u.get(row + k, row + i);
        for (int j = 0; j < k; j++) {
          entry -= corner[STRIP * i + j] * corner[STRIP * k + j];
        }
        entry *= corner[STRIP * k + k];
        corner[STRIP * i + k] = entry;
        pivot -= entry * entry;
      }
      if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
        throw new NotPositiveDefiniteException(firstPivot + row + i, pivot);
      }
      roots[i] = Math.sqrt(pivot);
      corner[STRIP * i + i] = 1 / roots[i];
    }
  }
}

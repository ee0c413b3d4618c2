package io.lowspan.kernels.internal.factor;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Finite;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.leaf.Sizes;
import io.lowspan.kernels.internal.leaf.Strips;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/**
 * LU with partial pivoting. A block of columns is factored panel by panel, each brought up to date
 * by one product, and the rest of the matrix then takes the block in one more. A panel is worked on
 * transposed, so that its columns are rows that the leaves can run along.
 */
public final class BlockedLu {
  private static final int PANEL = 16;

  private final double[] factors = new double[Strips.ROWS];
  private final double[] pivotRow = new double[PANEL];
  private final PivotCheck check = new PivotCheck();

  private BlockedLu() {}

  public static void factor(Block a, int[] pivots, Engine engine) {
    Scratch scratch = engine.scratch();
    BlockedLu lu = engine.reusable(BlockedLu.class, BlockedLu::new);
    boolean inPlace = a.offHeap() && a.byRows();
    Block work = inPlace ? a : Copy.staged(a, a.precision(), scratch);
    lu.check.begin(Finite.input(work, "A", engine), a.precision());
    int n = a.rows;
    for (int first = 0, size; first < n; first += size) {
      size = n - first <= 2 * Sizes.LU_BLOCK ? n - first : Sizes.LU_BLOCK;
      int mark = scratch.mark();
      lu.factorBlock(work, first, first + size, pivots, engine);
      int next = first + size;
      if (next < n) {
        Block right = scratch.part(work, first, next, size, n - next);
        TriangularSolve.solve(
            true, true, scratch.part(work, first, first, size, size), right, engine);
        subtract(work, next, n, next, n, first, next, engine);
      }
      scratch.release(mark);
    }
    if (!inPlace) {
      Sweep.axpby(1, work, 0, a, engine);
    }
  }

  /**
   * Overwrites X, which is native and by rows, with the solution of the system or of its transpose.
   */
  public static void solve(Block factor, int[] pivots, boolean transposed, Block x, Engine engine) {
    Block triangles = transposed ? engine.scratch().transposed(factor) : factor;
    for (int i = 0; !transposed && i < x.rows; i++) {
      Line.swap(x, i, pivots[i]);
    }
    TriangularSolve.solve(true, !transposed, triangles, x, engine);
    TriangularSolve.solve(false, transposed, triangles, x, engine);
    for (int i = x.rows - 1; transposed && i >= 0; i--) {
      Line.swap(x, i, pivots[i]);
    }
  }

  private void factorBlock(Block a, int first, int end, int[] pivots, Engine engine) {
    Scratch scratch = engine.scratch();
    for (int left = first, right; left < end; left = right) {
      right = Math.min(left + PANEL, end);
      int mark = scratch.mark();
      subtract(a, left, a.rows, left, right, first, left, engine);
      factorPanel(a, left, right - left, pivots, engine);
      if (right < end) {
        subtract(a, left, right, right, end, first, left, engine);
        Block corner = scratch.part(a, left, left, right - left, right - left);
        TriangularSolve.solve(
            true, true, corner, scratch.part(a, left, right, corner.rows, end - right), engine);
      }
      scratch.release(mark);
    }
  }

  /** Applies the steps {@code from} to {@code to} of the elimination to a rectangle. */
  private static void subtract(
      Block a, int top, int bottom, int left, int right, int from, int to, Engine engine) {
    Scratch scratch = engine.scratch();
    Gemm.multiply(
        -1,
        scratch.part(a, top, from, bottom - top, to - from),
        scratch.part(a, from, left, to - from, right - left),
        1,
        scratch.part(a, top, left, bottom - top, right - left),
        engine);
  }

  /**
   * Each pivot row moves from the copy back into A, and leaves zeros, so all loops take whole
   * vectors.
   */
  private void factorPanel(Block a, int first, int width, int[] pivots, Engine engine) {
    Scratch scratch = engine.scratch();
    Block panel = scratch.part(a, first, first, a.rows - first, width);
    Block lines = Copy.staged(scratch.transposed(panel), a.precision(), scratch);
    Line.zeroPadding(lines);
    int end = Line.paddedEnd(lines);
    for (int j = 0; j < width; j++) {
      int from = Line.vectorStart(lines, j);
      double largest = Line.maxAbs(lines, j, from, end);
      Finite.result(largest, a.precision(), "the elimination");
      int chosen = Line.find(largest, lines, j, j);
      pivots[first + j] = first + chosen;
      Line.swap(a, first + j, first + chosen);
      takePivotRow(lines, j, chosen, panel);
      check.require(a, first + j, engine);
      Line.scale(1 / pivotRow[j], lines, j, from, end);
      for (int top = j + 1, rows; top < width; top += rows) {
        rows = Math.min(Strips.ROWS, width - top);
        for (int i = 0; i < rows; i++) {
          factors[i] = -pivotRow[top + i];
        }
        Line.addToRows(lines, top, rows, lines, j, from, end, factors);
      }
    }
    int rest = panel.rows - width;
    Copy.copy(
        scratch.transposed(scratch.columns(lines, width, rest)),
        scratch.rows(panel, width, rest),
        scratch);
  }

  private void takePivotRow(Block lines, int j, int chosen, Block panel) {
    for (int c = 0; c < lines.rows; c++) {
      pivotRow[c] = lines.get(c, chosen);
      lines.set(c, chosen, lines.get(c, j));
    }
    for (int c = 0; c < lines.rows; c++) {
      panel.set(j, c, pivotRow[c]);
    }
    for (int c = j; c < lines.rows; c++) {
      lines.set(c, j, 0);
    }
  }
}

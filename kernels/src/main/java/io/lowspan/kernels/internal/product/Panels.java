package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Moves;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;
import org.jspecify.annotations.Nullable;

/**
 * A block of B cut into contiguous panels, one tile wide, and the products with it. The panels are
 * stacked in one block, with a spare row after each so that they fall into different cache sets.
 */
final class Panels {
  /** Rows of B that are packed across all panels before moving on, so B is read almost in order. */
  private static final int PACKED_ROWS = 8;

  private Panels() {}

  /** Packs B, each row times its factor if there are any. Less than a vector is padded with 0. */
  static Block pack(
      Tiles tiles, Block b, @Nullable Block factors, Precision precision, Scratch scratch) {
    Moves moves = Leaves.of(precision).moves();
    int count = Math.ceilDiv(b.columns, tiles.width);
    Block panels = scratch.allocateGapless(precision, count * (b.rows + 1), tiles.width);
    if (b.columns < tiles.lanes) {
      moves.zero(b.rows, tiles.lanes, panels.memory, panels.at, panels.rowStep);
    }
    boolean direct = b.byRows() && b.readableAs(tiles.bytes) && b.columns >= tiles.lanes;
    int rowsAtOnce = (b.byRows() && count > 1) ? PACKED_ROWS : b.rows;
    for (int k = 0, rows; k < b.rows; k += rows) {
      rows = Math.min(rowsAtOnce, b.rows - k);
      for (int j = 0, row = k, columns; j < b.columns; j += columns, row += b.rows + 1) {
        columns = tiles.nextColumns(b.columns - j);
        long to = panels.at(row, 0);
        if (!direct) {
          int mark = scratch.mark();
          Copy.copy(
              scratch.part(b, k, j, rows, columns),
              scratch.part(panels, row, 0, rows, columns),
              scratch);
          scratch.release(mark);
        }
        if (factors != null) {
          Block from = direct ? b : panels;
          moves.copyScaled(
              rows,
              Math.max(columns, tiles.lanes),
              factors.memory,
              factors.at(0, k),
              from.memory,
              direct ? b.at(k, j) : to,
              from.rowStep,
              panels.memory,
              to,
              panels.rowStep);
        } else if (direct) {
          moves.copy(
              rows, columns, b.memory, b.at(k, j), b.rowStep, panels.memory, to, panels.rowStep);
        }
      }
    }
    return panels;
  }

  /** Computes {@code C = alpha A B + beta C} for a packed B. */
  static void multiply(Tiles tiles, double alpha, Block a, Block panels, double beta, Block c) {
    long panelStep = (a.columns + 1) * panels.rowStep;
    for (int i = 0, rows; i < c.rows; i += rows) {
      rows = tiles.nextRows(c.rows - i, c.columns);
      long panel = panels.at;
      for (int j = 0, columns; j < c.columns; j += columns, panel += panelStep) {
        columns = tiles.nextColumns(c.columns - j);
        tiles.multiply(
            rows,
            columns,
            a.columns,
            alpha,
            a.memory,
            a.at(i, 0),
            a.rowStep,
            a.columnStep,
            panels.memory,
            panel,
            panels.rowStep,
            beta,
            c.memory,
            c.at(i, j),
            c.rowStep);
      }
    }
  }

  /**
   * As {@link #multiply}, for a triangle whose diagonal meets row 0 at the given column. A tile on
   * the diagonal is narrowed to the vectors that it needs. Unless it may overwrite the rest, it
   * runs on a copy of C, from which only the triangle returns.
   */
  static void multiplyTriangle(
      Tiles tiles,
      Part part,
      int diagonal,
      boolean mayOverwrite,
      double alpha,
      Block a,
      Block panels,
      double beta,
      Block c,
      Scratch scratch) {
    long panelStep = (a.columns + 1) * panels.rowStep;
    for (int i = 0, rows; i < c.rows; i += rows) {
      int reach =
          part.endColumn(i + Tiles.MOST_ROWS - 1, diagonal, c.columns)
              - (part.firstColumn(i, diagonal, c.columns) & -tiles.lanes);
      rows = tiles.nextRows(c.rows - i, reach);
      int first = part.firstColumn(i, diagonal, c.columns);
      int end = part.endColumn(i + rows - 1, diagonal, c.columns);
      long panel = panels.at;
      for (int j = 0, columns; j < end; j += columns, panel += panelStep) {
        columns = tiles.nextColumns(c.columns - j);
        if (j + columns <= first) {
          continue;
        }
        int skipped = Math.clamp((first - j) & -tiles.lanes, 0, columns - tiles.lanes);
        int width = Math.min(columns, (end - j + tiles.lanes - 1) & -tiles.lanes) - skipped;
        boolean whole =
            part.firstColumn(i + rows - 1, diagonal, c.columns) <= j + skipped
                && part.endColumn(i, diagonal, c.columns) >= j + skipped + width;
        int mark = scratch.mark();
        Block tile = scratch.part(c, i, j + skipped, rows, width);
        Block out = (whole || mayOverwrite) ? tile : Copy.staged(tile, c.precision(), scratch);
        tiles.multiply(
            rows,
            width,
            a.columns,
            alpha,
            a.memory,
            a.at(i, 0),
            a.rowStep,
            a.columnStep,
            panels.memory,
            panel + (long) skipped * c.bytes,
            panels.rowStep,
            beta,
            out.memory,
            out.at,
            out.rowStep);
        if (!whole && !mayOverwrite) {
          Copy.copy(part, diagonal + i - j - skipped, out, tile, scratch);
        }
        scratch.release(mark);
      }
    }
  }
}

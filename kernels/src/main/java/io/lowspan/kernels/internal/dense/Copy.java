package io.lowspan.kernels.internal.dense;

import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Moves;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;

/**
 * Copies between any two blocks, on one thread. This is where heap arrays, the other precision and
 * the other order are turned into what the leaves take.
 */
public final class Copy {
  /** The side of a square that stays in the L1 cache while it is transposed. */
  private static final int SQUARE = 64;

  /** The rows of a triangle that are transposed at a time. */
  private static final int BAND = 32;

  private static final int CACHED_BYTES = 512 << 10;

  private Copy() {}

  /** Returns a copy by rows in scratch memory. */
  public static Block staged(Block from, Precision precision, Scratch scratch) {
    Block to = scratch.allocate(precision, from.rows, from.columns);
    copy(from, to, scratch);
    return to;
  }

  /** Returns a copy in scratch memory that keeps the order, and so needs no transposing. */
  public static Block stagedInOrder(Block from, Precision precision, Scratch scratch) {
    return prefersColumns(from)
        ? scratch.transposed(staged(scratch.transposed(from), precision, scratch))
        : staged(from, precision, scratch);
  }

  /** Returns the block itself if a leaf of this precision can read it, otherwise a copy. */
  public static Block readable(Block from, Precision precision, Scratch scratch) {
    return from.readableAs(precision.bytes()) ? from : stagedInOrder(from, precision, scratch);
  }

  /** Returns whether a pass from one block to another is best made on their transposes. */
  static boolean goesByColumns(Block from, Block to) {
    return !to.byRows() || (to.byColumns() && from.byColumns() && prefersColumns(from));
  }

  /** Returns whether the block's longest contiguous runs are its columns. */
  private static boolean prefersColumns(Block block) {
    return !block.byRows() || (block.byColumns() && block.rows > block.columns);
  }

  /** Zeroes a block that is off the heap and by rows. */
  public static void zero(Block block) {
    Moves moves = Leaves.of(block.precision()).moves();
    if (block.gapless() && block.size() <= Integer.MAX_VALUE) {
      moves.zero(1, (int) block.size(), block.memory, block.at, 0);
    } else {
      moves.zero(block.rows, block.columns, block.memory, block.at, block.rowStep);
    }
  }

  public static void copy(Block from, Block to, Scratch scratch) {
    if (to.size() == 0) {
      return;
    }
    int mark = scratch.mark();
    if (goesByColumns(from, to)) {
      copyToRows(scratch.transposed(from), scratch.transposed(to), scratch);
    } else {
      copyToRows(from, to, scratch);
    }
    scratch.release(mark);
  }

  /** Copies the given part only; row 0 meets the diagonal at column {@code diagonal}. */
  public static void copy(Part part, int diagonal, Block from, Block to, Scratch scratch) {
    if (part == Part.ALL) {
      copy(from, to, scratch);
      return;
    }
    int mark = scratch.mark();
    if (!to.byRows()) {
      copy(part.transposed(), -diagonal, scratch.transposed(from), scratch.transposed(to), scratch);
    } else if (!from.byRows() && to.rows > BAND) {
      for (int top = 0; top < to.rows; top += BAND) {
        int rows = Math.min(BAND, to.rows - top);
        copyBand(
            part,
            diagonal + top,
            scratch.rows(from, top, rows),
            scratch.rows(to, top, rows),
            scratch);
      }
    } else {
      Block source =
          (from.byRows() && from.readableAs(to.bytes))
              ? from
              : staged(from, to.precision(), scratch);
      Moves moves = Leaves.of(to.precision()).moves();
      for (int i = 0; i < to.rows; i++) {
        int first = part.firstColumn(i, diagonal, to.columns);
        int count = part.endColumn(i, diagonal, to.columns) - first;
        if (count > 0 && to.offHeap()) {
          moves.copyRow(count, source.memory, source.at(i, first), to.memory, to.at(i, first));
        } else if (count > 0) {
          MemorySegment.copy(
              source.memory,
              source.at(i, first),
              to.memory,
              to.at(i, first),
              (long) count * to.bytes);
        }
      }
    }
    scratch.release(mark);
  }

  /** Copies directly the columns that all rows have in the part, and skips those that none has. */
  private static void copyBand(Part part, int diagonal, Block from, Block to, Scratch scratch) {
    int left = Math.clamp(diagonal, 0, to.columns);
    int right = Math.clamp(diagonal + to.rows, 0, to.columns);
    int first = part == Part.LOWER ? 0 : right;
    int count = part == Part.LOWER ? left : to.columns - right;
    copy(scratch.columns(from, first, count), scratch.columns(to, first, count), scratch);
    if (left < right) {
      Block square = scratch.columns(to, left, right - left);
      copy(part, diagonal - left, scratch.columns(from, left, right - left), square, scratch);
    }
  }

  private static void copyToRows(Block from, Block to, Scratch scratch) {
    boolean offHeap = from.offHeap() && to.offHeap();
    if (from.byRows() && (offHeap || from.bytes == to.bytes)) {
      copyRows(from, to, offHeap);
    } else if (offHeap && from.bytes == to.bytes) {
      transpose(from, to);
    } else {
      copyInSteps(from, to, scratch);
    }
  }

  private static void copyRows(Block from, Block to, boolean offHeap) {
    boolean oneRun = from.gapless() && to.gapless() && to.size() <= Integer.MAX_VALUE;
    int rows = oneRun ? 1 : to.rows;
    int columns = oneRun ? (int) to.size() : to.columns;
    Moves moves = Leaves.of(to.precision()).moves();
    if (!offHeap) {
      for (int i = 0; i < rows; i++) {
        MemorySegment.copy(
            from.memory, from.at(i, 0), to.memory, to.at(i, 0), (long) columns * to.bytes);
      }
    } else if (from.bytes == to.bytes) {
      moves.copy(rows, columns, from.memory, from.at, from.rowStep, to.memory, to.at, to.rowStep);
    } else {
      moves.convert(
          rows, columns, from.memory, from.at, from.rowStep, to.memory, to.at, to.rowStep);
    }
  }

  private static void transpose(Block from, Block to) {
    Moves moves = Leaves.of(to.precision()).moves();
    // A target that stays in cache can be written in any order, so the source is read in long runs.
    boolean cached = to.size() * to.bytes <= CACHED_BYTES;
    int width = Math.max(cached ? 16 : SQUARE, SQUARE * SQUARE / to.rows) & -16;
    for (int j = 0, columns; j < to.columns; j += columns) {
      columns = nextSide(to.columns - j, width);
      for (int i = 0, rows; i < to.rows; i += rows) {
        rows = nextSide(to.rows - i, Math.max(SQUARE, SQUARE * SQUARE / columns) & -16);
        moves.transpose(
            /* rows= */ columns,
            /* columns= */ rows,
            from.memory,
            from.at(i, j),
            from.columnStep,
            to.memory,
            to.at(i, j),
            to.rowStep);
      }
    }
  }

  /** A sliver at the edge would be moved element by element, so it joins its neighbour. */
  private static int nextSide(int remaining, int side) {
    return remaining < side + 8 ? remaining : side;
  }

  /** Changes one thing at a time (storage, precision, order), through pieces that stay in cache. */
  private static void copyInSteps(Block from, Block to, Scratch scratch) {
    int width = from.byRows() ? SQUARE * SQUARE : Math.max(SQUARE, SQUARE * SQUARE / to.rows);
    int height = SQUARE * SQUARE / Math.min(width, to.columns);
    for (int i = 0, rows; i < to.rows; i += rows) {
      rows = Math.min(to.rows - i, height);
      for (int j = 0, columns; j < to.columns; j += columns) {
        columns = Math.min(to.columns - j, width);
        int mark = scratch.mark();
        Block source = scratch.part(from, i, j, rows, columns);
        Block target = scratch.part(to, i, j, rows, columns);
        Block between;
        if (!from.offHeap()) {
          between = gaplessLike(source, from.precision(), scratch);
        } else {
          between = gaplessLike(to.offHeap() ? source : target, to.precision(), scratch);
        }
        copy(source, between, scratch);
        copy(between, target, scratch);
        scratch.release(mark);
      }
    }
  }

  private static Block gaplessLike(Block model, Precision precision, Scratch scratch) {
    return model.byRows()
        ? scratch.allocateGapless(precision, model.rows, model.columns)
        : scratch.transposed(
            scratch.allocateGapless(
                precision, /* rows= */ model.columns, /* columns= */ model.rows));
  }
}

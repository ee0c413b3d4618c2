package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/** Rows of A in the fixed layout that the strip tiles read. */
final class Strips {
  private Strips() {}

  /** Returns the most columns of a strip. */
  static int deepest(Precision precision) {
    return Tiles.STRIP_DEPTH_BYTES / precision.bytes();
  }

  static Block allocate(Precision precision, int rows, int depth, Scratch scratch) {
    Block strips = scratch.allocate(precision, rows + Tiles.MOST_ROWS, depth, Tiles.STRIP_ROW_BYTES);
    strips.rows = rows;
    return strips;
  }

  static Block copyOf(Block a, Precision precision, Scratch scratch) {
    Block strips = allocate(precision, a.rows, a.columns, scratch);
    Copy.copy(a, strips, scratch);
    return strips;
  }
}

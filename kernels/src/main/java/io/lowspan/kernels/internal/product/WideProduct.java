package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.leaf.Axpys;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/**
 * A few rows times a large B by rows, which is how {@code A^T G} arrives here. B is read once, in
 * place, in bands of columns, while the sums stay in cache.
 */
final class WideProduct extends Product {
  /**
   * The width of a task: about a page of each row of B, for sums that stay in the L1 or L2 cache.
   */
  private static final int TASK_BYTES = 4096;

  /** The rows of B that one call of a tile takes. Fewer would cost more passes over the sums. */
  private static final int RUN = 64;

  /** The width of a task that streams, where a longer run is better and the sums are few. */
  private static final int STREAMED_BYTES = 64 << 10;

  private int tasks;

  private WideProduct() {}

  /** B must be at least a vector wide. */
  static void multiply(double alpha, Block a, Block b, double beta, Block c, Engine engine) {
    WideProduct product = engine.reusable(WideProduct.class, WideProduct::new);
    product.set(Part.ALL, alpha, a, b, beta, c);
    int threads = b.size() * 4 < SHARED_WORK ? 1 : engine.threads();
    long wanted =
        Math.ceilDiv(
                (long) b.columns * b.bytes,
                (long) (product.streams() ? STREAMED_BYTES : TASK_BYTES) * threads)
            * threads;
    product.tasks =
        Math.clamp(c.columns / Leaves.of(c.precision()).rowTiles().width, 1, (int) wanted);
    engine.forEach(product.tasks, product);
  }

  @Override
  public void run(int index, Engine worker) {
    Leaves leaves = Leaves.of(c.precision());
    Tiles tiles = b.bytes < c.bytes ? leaves.rowTilesOverF32() : leaves.rowTiles();
    int left = boundary(c.columns, index, tasks, tiles.width);
    int columns = boundary(c.columns, index + 1, tasks, tiles.width) - left;
    Scratch scratch = worker.scratch();
    Block target = scratch.columns(c, left, columns);
    boolean inPlace = target.offHeap() && target.byRows();
    Block sums = inPlace ? target : scratch.allocate(c.precision(), c.rows, columns);
    if (!inPlace && beta != 0) {
      Copy.copy(target, sums, scratch);
    }

    for (int k = 0, depth; k < b.rows; k += depth) {
      depth = b.rows - k < Axpys.ROWS ? b.rows - k : Math.min(4 * RUN, (b.rows - k) & -Axpys.ROWS);
      int mark = scratch.mark();
      Block factors = Copy.staged(scratch.columns(a, k, depth), c.precision(), scratch);
      Block data = scratch.part(b, k, left, depth, columns);
      if (streams() && depth % Axpys.ROWS == 0) {
        Block added = stream(factors, data, scratch);
        for (int i = 0; i < sums.rows; i++) {
          leaves
              .loops()
              .axpby(
                  columns,
                  alpha,
                  added.memory,
                  added.at(i, 0),
                  k == 0 ? beta : 1,
                  sums.memory,
                  sums.at(i, 0));
        }
      } else {
        accumulate(tiles, factors, data, k == 0 ? beta : 1, sums, scratch);
      }
      scratch.release(mark);
    }
    if (!inPlace) {
      Copy.copy(sums, target, scratch);
    }
  }

  /**
   * With very few sums and long rows, passing over the sums costs less than skipping about in B.
   */
  private boolean streams() {
    return c.rows <= Axpys.SUMS
        && b.offHeap()
        && b.bytes <= c.bytes
        && (long) b.columns * b.bytes >= 2048;
  }

  private Block stream(Block factors, Block data, Scratch scratch) {
    Leaves leaves = Leaves.of(c.precision());
    Axpys axpys = b.bytes < c.bytes ? leaves.axpysOverF32() : leaves.axpys();
    Block sums = scratch.allocate(c.precision(), c.rows, data.columns);
    Copy.zero(sums);
    for (int k = 0; k < data.rows; k += Axpys.ROWS) {
      axpys.accumulate(
          sums.rows,
          sums.columns,
          factors.memory,
          factors.at(0, k),
          factors.rowStep,
          data.memory,
          data.at(k, 0),
          data.rowStep,
          sums.memory,
          sums.at,
          sums.rowStep);
    }
    return sums;
  }

  private void accumulate(
      Tiles tiles, Block factors, Block data, double firstBeta, Block sums, Scratch scratch) {
    for (int k = 0, depth; k < data.rows; k += depth) {
      depth = Math.min(RUN, data.rows - k);
      int mark = scratch.mark();
      Block rows = scratch.rows(data, k, depth);
      if (!rows.readableAs(tiles.dataBytes)) {
        rows = Copy.staged(rows, b.bytes < c.bytes ? b.precision() : c.precision(), scratch);
      }
      SmallProduct.multiply(
          tiles, alpha, scratch.columns(factors, k, depth), rows, k == 0 ? firstBeta : 1, sums);
      scratch.release(mark);
    }
  }
}

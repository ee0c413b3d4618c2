package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/**
 * A few rows times a large B by rows, which is how {@code A^T G} arrives here. B is read once, in
 * place, a few rows at a time from end to end, while the sums stay in the L2 cache.
 */
final class WideProduct extends Product {
  private static final int SUM_BYTES = Integer.getInteger("WS", 4) << 10;

  /** The rows of B in flight: more save passes over the sums, fewer suit the prefetcher. */
  private static final int STREAMS = Integer.getInteger("WD", 64);

  /** Short rows are taken in runs of about this size. */
  private static final int RUN_BYTES = Integer.getInteger("WR", 16) << 10;

  private static final int LONGEST_RUN = 128;

  private int tasks;

  private WideProduct() {}

  /** B must be at least a vector wide. */
  static void multiply(double alpha, Block a, Block b, double beta, Block c, Engine engine) {
    WideProduct product = engine.reusable(WideProduct.class, WideProduct::new);
    product.set(Part.ALL, alpha, a, b, beta, c);
    int threads = b.size() * 4 < SHARED_WORK ? 1 : engine.threads();
    long wanted =
        Math.ceilDiv((long) b.columns * b.bytes, (long) SUM_BYTES * threads)
            * threads;
    product.tasks = Math.clamp(c.columns / Leaves.of(c.precision()).rowTiles().width, 1, (int) wanted);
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
    int run = Math.clamp(RUN_BYTES / ((long) b.columns * b.bytes), STREAMS, LONGEST_RUN);
    for (int k = 0, depth; k < b.rows; k += depth) {
      depth = Math.min(4 * run, b.rows - k);
      int mark = scratch.mark();
      Block factors = Copy.staged(scratch.columns(a, k, depth), c.precision(), scratch);
      accumulate(
          tiles,
          run,
          factors,
          scratch.part(b, k, left, depth, columns),
          k == 0 ? beta : 1,
          sums,
          scratch);
      scratch.release(mark);
    }
    if (!inPlace) {
      Copy.copy(sums, target, scratch);
    }
  }

  private void accumulate(
      Tiles tiles,
      int run,
      Block factors,
      Block data,
      double firstBeta,
      Block sums,
      Scratch scratch) {
    for (int k = 0, depth; k < data.rows; k += depth) {
      depth = Math.min(run, data.rows - k);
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

package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.leaf.Axpys;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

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

  /** The rows of B that are summed apart, which keeps the rounding low. */
  private static final int CHUNK = 4 * RUN;

  /** The width of a task that streams: long runs, as far as its sums stay in the L2 cache. */
  private static final int STREAMED_BYTES = 64 << 10;

  private static final int STREAMED_SUM_BYTES = 256 << 10;

  private int tasks;
  private float[] floats = {};
  private double[] doubles = {};

  private WideProduct() {}

  /** B must be at least a vector wide. */
  static void multiply(double alpha, Block a, Block b, double beta, Block c, Engine engine) {
    WideProduct product = engine.reusable(WideProduct.class, WideProduct::new);
    product.set(Part.ALL, alpha, a, b, beta, c);
    int threads = b.size() * 4 < SHARED_WORK ? 1 : engine.threads();
    long bytes = (long) b.columns * b.bytes;
    long pieces =
        product.streams()
            ? Math.max(
                Math.ceilDiv(bytes, STREAMED_BYTES),
                Math.ceilDiv(c.size() * c.bytes, STREAMED_SUM_BYTES))
            : Math.ceilDiv(bytes, TASK_BYTES);
    product.tasks =
        Math.clamp(c.columns / product.unit(), 1, (int) Math.ceilDiv(pieces, threads) * threads);
    engine.forEach(product.tasks, product);
  }

  @Override
  public void run(int index, Engine worker) {
    Leaves leaves = Leaves.of(c.precision());
    Tiles tiles = b.bytes < c.bytes ? leaves.rowTilesOverF32() : leaves.rowTiles();
    int left = boundary(c.columns, index, tasks, unit());
    int columns = boundary(c.columns, index + 1, tasks, unit()) - left;
    Scratch scratch = worker.scratch();
    Block target = scratch.columns(c, left, columns);
    boolean inPlace = target.offHeap() && target.byRows();
    Block sums = inPlace ? target : scratch.allocate(c.precision(), c.rows, columns);
    if (!inPlace && beta != 0) {
      Copy.copy(target, sums, scratch);
    }

    for (int k = 0, depth; k < b.rows; k += depth) {
      depth = b.rows - k < Axpys.ROWS ? b.rows - k : Math.min(CHUNK, (b.rows - k) & -Axpys.ROWS);
      int mark = scratch.mark();
      Block factors = scratch.columns(a, k, depth);
      double kept = k == 0 ? beta : 1;
      int streamed = (streams() && depth % Axpys.ROWS == 0) ? wholeSteps(columns) : 0;
      if (streamed > 0) {
        stream(factors, scratch.part(b, k, left, depth, streamed), kept, sums, worker);
      }
      if (streamed < columns) {
        accumulate(
            tiles,
            Copy.staged(factors, c.precision(), scratch),
            scratch.part(b, k, left + streamed, depth, columns - streamed),
            kept,
            scratch.columns(sums, streamed, columns - streamed),
            scratch);
      }
      scratch.release(mark);
    }
    if (!inPlace) {
      Copy.copy(sums, target, scratch);
    }
  }

  /**
   * Tasks start at multiples of this, so the same columns are streamed on any number of threads.
   */
  private int unit() {
    return 2 * Axpys.VECTORS * Leaves.of(c.precision()).lanes();
  }

  /** Returns the columns that can be streamed. Any that are left over fill a vector, for a tile. */
  private int wholeSteps(int columns) {
    int lanes = Leaves.of(c.precision()).lanes();
    int step = Axpys.VECTORS * lanes;
    return columns % step == 0 ? columns : (columns - lanes) / step * step;
  }

  /** With long rows, passing over the sums costs less than skipping about in B. */
  private boolean streams() {
    return b.offHeap() && b.bytes <= c.bytes && (long) b.columns * b.bytes >= 2048;
  }

  private void stream(Block factors, Block data, double kept, Block sums, Engine worker) {
    Scratch scratch = worker.scratch();
    Leaves leaves = Leaves.of(c.precision());
    Axpys axpys = b.bytes < c.bytes ? leaves.axpysOverF32() : leaves.axpys();
    int groups = Math.ceilDiv(c.rows, Axpys.SUMS);
    int size = Axpys.padded(Math.ceilDiv(c.rows, groups));
    Block grouped = scratch.allocateGapless(c.precision(), groups * data.rows, size);
    Copy.zero(grouped);
    for (int group = 0; group < groups; group++) {
      Block own = scratch.rows(factors, group * size, Math.min(size, c.rows - group * size));
      Block place = scratch.part(grouped, group * data.rows, 0, data.rows, own.rows);
      Copy.copy(scratch.transposed(own), place, scratch);
    }
    Object array = worker.reusable(WideProduct.class, WideProduct::new).onHeap(grouped);
    Block added = scratch.allocate(c.precision(), groups * size, data.columns);
    Copy.zero(added);
    for (int k = 0; k < data.rows; k += Axpys.ROWS) {
      for (int group = 0; group < groups; group++) {
        axpys.accumulate(
            size,
            data.columns / (Axpys.VECTORS * leaves.lanes()),
            array,
            (group * data.rows + k) * size,
            data.memory,
            data.at(k, 0),
            data.rowStep,
            added.memory,
            added.at(group * size, 0),
            added.rowStep);
      }
    }
    for (int i = 0; i < c.rows; i++) {
      leaves
          .loops()
          .axpby(
              added.columns, alpha, added.memory, added.at(i, 0), kept, sums.memory, sums.at(i, 0));
    }
  }

  /** Copies a block without gaps into an array, which is valid until the next call. */
  private Object onHeap(Block block) {
    int size = (int) block.size();
    if (block.precision() == Precision.F32) {
      floats = floats.length < size ? new float[size] : floats;
      MemorySegment.copy(block.memory, ValueLayout.JAVA_FLOAT, block.at, floats, 0, size);
      return floats;
    }
    doubles = doubles.length < size ? new double[size] : doubles;
    MemorySegment.copy(block.memory, ValueLayout.JAVA_DOUBLE, block.at, doubles, 0, size);
    return doubles;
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

package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.leaf.Axpys;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.LoopProduct;
import io.lowspan.kernels.internal.leaf.Loops;
import io.lowspan.kernels.internal.leaf.Sizes;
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
  private static final int CHUNK = Axpys.DEPTH;

  /** The width of a task that streams: whole rows if it can, since those are one run of memory. */
  private static final int STREAMED_BYTES = 256 << 10;

  /** Eight rows at a time pass over the sums seldom enough for those to outgrow the L2 cache. */
  private static final int STREAMED_SUM_BYTES = (Axpys.ROWS == 8 ? 1536 : 256) << 10;

  private static final int STREAMED_ROW_BYTES = 2048;

  private int tasks;
  private float[] floats = {};
  private double[] doubles = {};

  private WideProduct() {}

  /** B must be at least a vector wide. */
  static void multiply(double alpha, Block a, Block b, double beta, Block c, Engine engine) {
    WideProduct product = engine.reusable(WideProduct.class, WideProduct::new);
    product.set(Part.ALL, alpha, a, b, beta, c);
    int threads = b.size() * 4 < Sizes.SHARED_WORK ? 1 : engine.threads();
    long bytes = (long) b.columns * b.bytes;
    long pieces =
        product.streams()
            ? Math.max(
                Math.ceilDiv(bytes, STREAMED_BYTES),
                Math.ceilDiv(c.size() * c.bytes, STREAMED_SUM_BYTES))
            : Math.ceilDiv(bytes, TASK_BYTES);
    product.tasks =
        Math.clamp(c.columns / unitOf(c), 1, (int) Math.ceilDiv(pieces, threads) * threads);
    engine.forEach(product.tasks, product);
  }

  @Override
  public void run(int index, Engine worker) {
    int left = boundary(c.columns, index, tasks, unitOf(c));
    int columns = boundary(c.columns, index + 1, tasks, unitOf(c)) - left;
    Scratch scratch = worker.scratch();
    Block target = scratch.columns(c, left, columns);
    boolean inPlace = target.offHeap() && target.byRows();
    Block sums = inPlace ? target : scratch.allocate(c.precision(), c.rows, columns);
    if (!inPlace && beta != 0) {
      Copy.copy(target, sums, scratch);
    }

    int rows = streams() ? b.rows & -Axpys.ROWS : 0;
    int streamed = rows == 0 ? 0 : wholeSteps(columns);
    if (streamed > 0) {
      Block first = scratch.columns(sums, 0, streamed);
      stream(scratch.part(b, 0, left, rows, streamed), first, worker);
      addByTiles(rows, left, 1, first, scratch);
    }
    if (streamed < columns) {
      Block rest = scratch.columns(sums, streamed, columns - streamed);
      addByTiles(0, left + streamed, beta, rest, scratch);
    }
    if (!inPlace) {
      Copy.copy(sums, target, scratch);
    }
  }

  /**
   * Tasks start at multiples of this, so the same columns are streamed on any number of threads.
   */
  static int unitOf(Block c) {
    return 2 * Axpys.VECTORS * Leaves.of(c.precision()).lanes();
  }

  /** Returns into how many bands of columns B can be cut, each of which streams if B does. */
  static int mostBands(Block b) {
    return (int) Math.max(1, (long) b.columns * b.bytes / (STREAMED_ROW_BYTES + 512));
  }

  /** Returns the columns that can be streamed. Any that are left over fill a vector, for a tile. */
  private int wholeSteps(int columns) {
    int lanes = Leaves.of(c.precision()).lanes();
    int step = Axpys.VECTORS * lanes;
    return columns % step == 0 ? columns : (columns - lanes) / step * step;
  }

  /** With long rows, passing over the sums costs less than skipping about in B. */
  private boolean streams() {
    // Tiles would need a widened copy of an F32 B, so streaming it pays much sooner.
    int shortest = b.bytes < c.bytes ? STREAMED_ROW_BYTES / 4 : STREAMED_ROW_BYTES;
    return b.offHeap() && b.bytes <= c.bytes && (long) b.columns * b.bytes >= shortest;
  }

  private void stream(Block data, Block sums, Engine worker) {
    Scratch scratch = worker.scratch();
    Leaves leaves = Leaves.of(c.precision());
    Axpys axpys = b.bytes < c.bytes ? leaves.axpysOverF32() : leaves.axpys();
    if (!axpys.admit(c.rows, 0)) {
      streamByTwin(data, sums, worker);
      return;
    }
    Loops loops = leaves.loops();
    int step = Axpys.VECTORS * leaves.lanes();
    int steps = data.columns / step;
    Block factors = scratch.allocateGapless(c.precision(), c.rows, CHUNK);
    Block chunk = scratch.allocateGapless(c.precision(), 1, c.rows * data.columns);
    Block total = scratch.allocateGapless(c.precision(), 1, chunk.columns);
    for (int first = 0; first < data.rows; first += CHUNK) {
      int depth = Math.min(CHUNK, data.rows - first);
      int mark = scratch.mark();
      Copy.copy(scratch.columns(a, first, depth), scratch.columns(factors, 0, depth), scratch);
      scratch.release(mark);
      Object array = worker.reusable(WideProduct.class, WideProduct::new).onHeap(factors);
      Block added = first == 0 ? total : chunk;
      Copy.zero(added);
      for (int k = 0; k < depth; k += Axpys.ROWS) {
        long from = data.at(first + k, 0);
        axpys.accumulate(
            c.rows, steps, array, k, data.memory, from, data.rowStep, added.memory, added.at);
      }
      if (first > 0) {
        loops.axpby(chunk.columns, 1, chunk.memory, chunk.at, 1, total.memory, total.at);
      }
    }
    for (int piece = 0; piece < steps * c.rows; piece++) {
      long to = sums.at(piece % c.rows, piece / c.rows * step);
      loops.axpby(step, alpha, total.memory, total.at(0, piece * step), beta, sums.memory, to);
    }
  }

  /** Adds up the same chunks as {@link #stream}. */
  private void streamByTwin(Block data, Block sums, Engine worker) {
    Scratch scratch = worker.scratch();
    Leaves leaves = Leaves.of(c.precision());
    Axpys axpys = b.bytes < c.bytes ? leaves.axpysOverF32() : leaves.axpys();
    Block total = scratch.allocate(c.precision(), c.rows, data.columns);
    for (int first = 0; first < data.rows; first += CHUNK) {
      int depth = Math.min(CHUNK, data.rows - first);
      int mark = scratch.mark();
      Block factors = Copy.readable(scratch.columns(a, first, depth), c.precision(), scratch);
      leaves
          .tiles()
          .twin()
          .multiply(
              c.rows,
              data.columns,
              depth,
              1,
              factors.memory,
              factors.at,
              factors.rowStep,
              factors.columnStep,
              data.memory,
              data.at(first, 0),
              data.rowStep,
              data.bytes,
              first == 0 ? 0 : 1,
              total.memory,
              total.at,
              total.rowStep,
              -LoopProduct.NO_BOUND,
              LoopProduct.NO_BOUND);
      scratch.release(mark);
      axpys.admit(c.rows, (long) depth * data.columns); // This only hastens the next task's switch.
    }
    for (int i = 0; i < c.rows; i++) {
      leaves
          .loops()
          .axpby(
              data.columns, alpha, total.memory, total.at(i, 0), beta, sums.memory, sums.at(i, 0));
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

  /** Adds the rows of B from {@code top} on to the sums, which start at column {@code left}. */
  private void addByTiles(int top, int left, double kept, Block sums, Scratch scratch) {

    for (int k = top, depth; k < b.rows; k += depth) {
      depth = Math.min(RUN, b.rows - k);
      int mark = scratch.mark();
      Block factors = Copy.staged(scratch.columns(a, k, depth), c.precision(), scratch);
      Block rows = scratch.part(b, k, left, depth, sums.columns);
      if (!rows.readableAs(c.bytes)) {
        rows = Copy.staged(rows, c.precision(), scratch);
      }

      SmallProduct.multiply(1, alpha, factors, rows, k == top ? kept : 1, sums);
      scratch.release(mark);
    }
  }
}

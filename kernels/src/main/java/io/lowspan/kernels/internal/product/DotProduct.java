package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.leaf.Dots;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Sizes;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;

/**
 * A large A by rows times the columns of one dot tile. A is read once and in place, while the
 * columns stay packed in the L2 cache.
 *
 * <p>A task's rows are cut into runs, and a tile takes one row of each. A run is then one stream of
 * memory, which the hardware prefetches; short rows that are neighbours would share their pages.
 */
@SuppressWarnings("NullAway.Init") // Every call sets the fields before its tasks read them.
final class DotProduct extends Product {
  /** Rows whose lanes are added up together, which gives whole vectors of totals. */
  private static final int BATCH = 16;

  private Leaves leaves;
  private Dots dots;
  private Precision dataPrecision;
  private int steps;
  private int taskRows;

  private DotProduct() {}

  static void multiply(double alpha, Block a, Block x, double beta, Block c, Engine engine) {
    DotProduct product = engine.reusable(DotProduct.class, DotProduct::new);
    Scratch scratch = engine.scratch();
    product.leaves = Leaves.of(c.precision());
    product.dataPrecision = a.bytes < c.bytes ? a.precision() : c.precision();
    product.dots = a.bytes < c.bytes ? product.leaves.dotsOverF32() : product.leaves.dots();
    int depthBlock =
        product.leaves.padded(evenBlock(a.columns, Sizes.DOT_BYTES / (c.columns * c.bytes)));
    product.taskRows = Math.clamp((1 << 18) / depthBlock / Dots.ROWS, 4, 128) * Dots.ROWS;
    for (int k = 0, depth; k < a.columns; k += depth) {
      depth = Math.min(depthBlock, a.columns - k);
      int mark = scratch.mark();
      product.steps = Math.ceilDiv(depth, product.leaves.lanes());
      Block packed = product.pack(scratch.rows(x, k, depth), c.precision(), scratch);
      product.set(Part.ALL, alpha, scratch.columns(a, k, depth), packed, k == 0 ? beta : 1, c);
      engine.forEach(
          Math.ceilDiv(c.rows, product.taskRows), product, a.size() * 4 >= Sizes.SHARED_WORK);
      scratch.release(mark);
    }
  }

  /** Lays out, step by step, one vector of each column. */
  private Block pack(Block x, Precision precision, Scratch scratch) {
    int lanes = leaves.lanes();
    Block packed = scratch.allocateGapless(precision, x.columns * steps, lanes);
    int mark = scratch.mark();
    Block lines = Copy.staged(scratch.transposed(x), precision, scratch);
    leaves
        .moves()
        .zero(lines.rows, steps * lanes - x.rows, lines.memory, lines.at(0, x.rows), lines.rowStep);
    for (int j = 0; j < x.columns; j++) {
      leaves
          .moves()
          .copy(
              steps,
              lanes,
              lines.memory,
              lines.at(j, 0),
              packed.rowStep,
              packed.memory,
              packed.at(j, 0),
              x.columns * packed.rowStep);
    }
    scratch.release(mark);
    return packed;
  }

  @Override
  public void run(int index, Engine worker) {
    Scratch scratch = worker.scratch();
    int top = index * taskRows;
    int rows = Math.min(taskRows, c.rows - top);
    int run = Math.ceilDiv(rows, Dots.ROWS);
    // A batch's partial sums start where its totals will end up, after those of the batch before.
    int room = (Math.ceilDiv(run, BATCH) + leaves.lanes() + 1) * BATCH;
    Block totals = scratch.allocateGapless(c.precision(), Dots.ROWS * room, c.columns);
    Block tails = scratch.allocateGapless(dataPrecision, Dots.ROWS * BATCH, leaves.lanes());
    if (a.columns % leaves.lanes() > 0) {
      Copy.zero(tails);
    }
    for (int first = 0; first < run; first += BATCH) {
      int mark = scratch.mark();
      Block sums = scratch.rows(totals, first, Dots.ROWS);
      sums.rowStep *= room;
      Block data = scratch.rows(a, top + first, rows - first);
      multiplyBatch(data, run, Math.min(BATCH, run - first), tails, sums, scratch);
      scratch.release(mark);
    }
    for (int r = 0; r * run < rows; r++) {
      int count = Math.min(run, rows - r * run);
      Block target = scratch.rows(c, top + r * run, count);
      Sweep.axpby(alpha, scratch.rows(totals, r * room, count), beta, target, worker);
    }
  }

  /** Takes {@code count} rows from the start of each run, whose totals start at a row of sums. */
  private void multiplyBatch(
      Block data, int run, int count, Block tails, Block sums, Scratch scratch) {
    int lanes = leaves.lanes();
    int whole = data.columns / lanes;
    for (int i = 0; whole > 0 && i < count; i++) {
      int mark = scratch.mark();
      Block strip = scratch.part(data, i, 0, runsReaching(i, run, data.rows), whole * lanes);
      strip.rowStep *= run;
      if (!strip.readableAs(dataPrecision.bytes())) {
        strip = Copy.staged(strip, dataPrecision, scratch);
      }
      accumulate(strip.rows, 0, whole, strip.memory, strip.at, strip.rowStep, sums, i);
      scratch.release(mark);
    }
    int runs = runsReaching(0, run, data.rows);
    if (whole < steps) {
      // Copied a batch ahead, since a vector load stalls on scalars that were only just stored.
      for (int r = 0; r < runs; r++) {
        int rows = Math.min(count, data.rows - r * run);
        Block rest = scratch.part(data, r * run, whole * lanes, rows, data.columns - whole * lanes);
        Copy.copy(rest, scratch.part(tails, r * BATCH, 0, rows, rest.columns), scratch);
      }
      for (int i = 0; i < count; i++) {
        accumulate(
            runsReaching(i, run, data.rows),
            whole,
            1,
            tails.memory,
            tails.at(i, 0),
            BATCH * tails.rowStep,
            sums,
            i);
      }
    }
    for (int r = 0; r < runs; r++) {
      dots.addLanes(Math.min(count, data.rows - r * run) * c.columns, sums.memory, sums.at(r, 0));
    }
  }

  private static int runsReaching(int row, int run, int rows) {
    return row + (Dots.ROWS - 1) * run < rows ? Dots.ROWS : Math.ceilDiv(rows - row, run);
  }

  private void accumulate(
      int rows,
      int step,
      int count,
      MemorySegment data,
      long at,
      long rowStep,
      Block sums,
      int place) {
    dots.accumulate(
        rows,
        c.columns,
        count,
        data,
        at,
        rowStep,
        b.memory,
        b.at(step * c.columns, 0),
        step,
        sums.memory,
        sums.at + place * b.rowStep * c.columns,
        sums.rowStep);
  }
}

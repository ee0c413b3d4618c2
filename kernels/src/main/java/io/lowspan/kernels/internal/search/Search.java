package io.lowspan.kernels.internal.search;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Loops;
import io.lowspan.kernels.internal.leaf.Sizes;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;
import java.util.Arrays;

/**
 * Finds the best k of many candidates, for a batch of lists at a time. A task scores a block of
 * candidates by one product, and looks closely only at runs whose best could enter a list.
 * Distances from a product can cancel, so they only rule candidates out, and the others are
 * measured directly.
 */
@SuppressWarnings("NullAway.Init") // Every call sets the fields before its tasks read them.
public final class Search implements Engine.Task {
  /** What ranks the candidates. */
  public enum Measure {
    /** The queries are the scores. */
    GIVEN,
    DOT_PRODUCT,
    DISTANCE
  }

  private static final int MOST_LISTS = 1024;
  private static final int MOST_KEPT = 1 << 20;

  /** The queries of one product, whose scores stay in the L2 cache. */
  private static final int BAND = 192;

  private static final int BLOCK_BYTES = 128 << 10;
  private static final int RUN = 32;

  private Best[] bests = {};
  private Measure measure;
  private Block rows;
  private Block queries;
  private Block querySquares;
  private int firstQuery;
  private int candidates;
  private int blockSize;

  private Search() {}

  /**
   * Writes each query's best scores to a row of the output, and their indices one row after
   * another.
   */
  public static void find(
      Measure measure, Block rows, Block queries, Block out, int[] indices, Engine engine) {
    Search search = engine.reusable(Search.class, Search::new);
    search.measure = measure;
    search.rows = rows;
    search.candidates = measure == Measure.GIVEN ? queries.columns : rows.rows;
    search.blockSize =
        measure == Measure.GIVEN
            ? 4096
            : Math.clamp(BLOCK_BYTES / ((long) rows.columns * out.bytes), 96, 512) & -RUN;
    if (search.bests.length < engine.threads()) {
      search.bests = new Best[engine.threads()];
      Arrays.setAll(search.bests, _ -> new Best());
    }
    Scratch scratch = engine.scratch();
    int batch = Math.clamp(MOST_KEPT / out.columns, 1, MOST_LISTS);
    for (int first = 0, count; first < queries.rows; first += count) {
      count = Math.min(batch, queries.rows - first);
      int mark = scratch.mark();
      search.firstQuery = first;
      search.findBatch(
          scratch.rows(queries, first, count), scratch.rows(out, first, count), indices, engine);
      scratch.release(mark);
    }
  }

  private void findBatch(Block given, Block out, int[] indices, Engine engine) {
    Scratch scratch = engine.scratch();
    queries = measure == Measure.GIVEN ? given : Copy.staged(given, out.precision(), scratch);
    if (measure != Measure.GIVEN) {
      querySquares = squares(queries, "query", firstQuery, scratch);
    }
    for (int t = 0; t < engine.threads(); t++) {
      bests[t].reset(out.rows, out.columns);
    }
    engine.forEach(
        Math.ceilDiv(candidates, blockSize),
        this,
        (double) candidates * queries.size() > Sizes.SHARED_WORK);
    for (int t = 1; t < engine.threads(); t++) {
      bests[0].addAll(bests[t], out.rows);
    }
    Block scores = scratch.allocate(Precision.F64, out.rows, out.columns);
    for (int list = 0; list < out.rows; list++) {
      bests[0].drain(list, scores, indices, (firstQuery + list) * out.columns);
      for (int j = 0; measure == Measure.DISTANCE && j < out.columns; j++) {
        scores.set(list, j, Math.sqrt(Math.abs(scores.get(list, j))));
      }
    }
    Copy.copy(scores, out, scratch);
  }

  /** Returns each row's squared length, in one row. */
  private static Block squares(Block block, String name, int first, Scratch scratch) {
    Block squares = scratch.allocate(block.precision(), 1, block.rows);
    double most = (block.precision() == Precision.F32 ? Float.MAX_VALUE : Double.MAX_VALUE) / 8;
    for (int i = 0; i < block.rows; i++) {
      double square = Line.squares(block, i, 0, block.columns);
      if (!(square < most)) {
        throw notFinite(name, first + i);
      }
      squares.set(0, i, square);
    }
    return squares;
  }

  private static IllegalArgumentException notFinite(String name, int index) {
    return new IllegalArgumentException(
        name + " " + index + " holds NaN, infinity, or numbers whose products overflow");
  }

  @Override
  public void run(int index, Engine worker) {
    Scratch scratch = worker.scratch();
    Best best = bests[worker.index()];
    int first = index * blockSize;
    int count = Math.min(blockSize, candidates - first);
    if (measure == Measure.GIVEN) {
      for (int list = 0; list < queries.rows; list++) {
        int mark = scratch.mark();
        Block scores =
            Copy.staged(scratch.part(queries, list, first, 1, count), queries.precision(), scratch);
        offerScores(scores, 0, list, first, best);
        scratch.release(mark);
      }
      return;
    }
    Block block = scratch.rows(rows, first, count);
    block =
        block.byRows() && block.readableAs(queries.bytes)
            ? block
            : Copy.staged(block, queries.precision(), scratch);
    Block squares = measure == Measure.DISTANCE ? squares(block, "row", first, scratch) : null;
    Block columns = scratch.transposed(block);
    columns = queries.rows > BAND ? Copy.staged(columns, queries.precision(), scratch) : columns;
    Block scores = scratch.allocate(queries.precision(), Math.min(BAND, queries.rows), count);
    Block difference = scratch.allocate(queries.precision(), 1, queries.columns);
    for (int top = 0, lists; top < queries.rows; top += lists) {
      lists = Math.min(BAND, queries.rows - top);
      int mark = scratch.mark();
      if (queries.rows == 1) {
        // One pass along the rows is the order that memory delivers fastest.
        for (int j = 0; j < count; j++) {
          scores.set(0, j, Line.dot(block, j, queries, 0, 0, block.columns));
        }
      } else {
        Gemm.multiply(
            1,
            scratch.rows(queries, top, lists),
            columns,
            0,
            scratch.rows(scores, 0, lists),
            worker);
      }
      scratch.release(mark);
      for (int i = 0; i < lists; i++) {
        if (squares == null) {
          offerScores(scores, i, top + i, first, best);
        } else {
          offerNear(scores, i, top + i, block, squares, difference, first, best);
        }
      }
    }
  }

  private void offerScores(Block scores, int row, int list, int first, Best best) {
    for (int j = 0;
        (j = nextReaching(best.threshold(list), scores, row, j)) < scores.columns;
        j++) {
      double score = scores.get(row, j);
      if (measure == Measure.GIVEN ? Double.isNaN(score) : !Double.isFinite(score)) {
        throw measure == Measure.GIVEN
            ? new IllegalArgumentException("row " + (firstQuery + list) + " holds NaN")
            : notFinite("row", first + j);
      }
      best.offer(list, score, first + j);
    }
  }

  /**
   * A list holds squared distances, negated. Half of one is {@code q.x - |x|^2 / 2 - |q|^2 / 2},
   * but for rounding.
   */
  private void offerNear(
      Block scores,
      int row,
      int list,
      Block block,
      Block squares,
      Block difference,
      int first,
      Best best) {
    double half = 0.5 - (Math.min(block.columns, Sweep.PIECE) + 8) * block.precision().epsilon();
    Line.axpby(-half, squares, 0, 1, scores, row, 0, scores.columns);
    double own = half * querySquares.get(0, list);
    for (int j = 0;
        (j = nextReaching(best.threshold(list) / 2 + own, scores, row, j)) < scores.columns;
        j++) {
      Line.copy(queries, list, difference, 0, 0, block.columns);
      Line.axpby(-1, block, j, 1, difference, 0, 0, block.columns);
      best.offer(list, -Line.squares(difference, 0, 0, block.columns), first + j);
    }
  }

  /** Returns the first column from j on that is not below the threshold, or the end. */
  private static int nextReaching(double threshold, Block scores, int row, int j) {
    Loops loops = Leaves.of(scores.precision()).loops();
    if (j == 0 && loops.max(scores.columns, scores.memory, scores.at(row, 0)) < threshold) {
      return scores.columns;
    }
    while (j < scores.columns) {
      if (j % RUN == 0
          && loops.max(Math.min(RUN, scores.columns - j), scores.memory, scores.at(row, j))
              < threshold) {
        j += RUN;
      } else if (scores.get(row, j) < threshold) {
        j++;
      } else {
        return j;
      }
    }
    return scores.columns;
  }
}

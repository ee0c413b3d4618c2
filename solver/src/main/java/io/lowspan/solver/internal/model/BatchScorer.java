package io.lowspan.solver.internal.model;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.internal.leaf.WarmUp;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import io.lowspan.memory.internal.file.MappedFile;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.data.SparseBlock;
import io.lowspan.solver.internal.features.MappedRows;
import io.lowspan.solver.internal.features.Mapping;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.Spares;
import io.lowspan.solver.internal.vector.Vectors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;

/** Scores many rows, a block at a time. */
public final class BatchScorer {
  /** Blocks get fewer rows rather than more mapped values than this. */
  private static final int MOST_MAPPED_VALUES = 1 << 25;

  private static final int ROWS_PER_TASK = 128;

  /** Fewer rows do not repay copying the model for the matrix product. */
  private static final int FEWEST_BLOCK_ROWS = 128;

  /** Nor do a linear model's few outputs repay copying the rows. */
  private static final int FEWEST_BLOCK_OUTPUTS = 16;

  private final Coefficients weights;
  private final Spares<RowScorer> scorers;
  private final RowBlock rows;
  private final MatrixView out;
  private final Engine engine;

  public BatchScorer(
      Coefficients weights,
      Spares<RowScorer> scorers,
      RowBlock rows,
      MatrixView out,
      Context context) {
    if (out.rows() != rows.rows() || out.columns() != weights.outputs()) {
      throw new IllegalArgumentException(
          "the scores need a %d x %d matrix, not a %s"
              .formatted(rows.rows(), weights.outputs(), out.shape()));
    }
    this.weights = weights;
    this.scorers = scorers;
    this.rows = rows;
    this.out = out;
    this.engine = Engine.of(context);
  }

  public void run() {
    MappedFile.watch(rows.storage(), this::scoreBlocks);
  }

  /** Scores large and small batches of every kind of dense memory, until that is compiled. */
  public static boolean warmUp(Coefficients weights, Spares<RowScorer> scorers, Duration limit) {
    int columns = weights.columns();
    int outputs = weights.outputs();
    try (Context context = Context.of(1);
        Workspace memory = Workspace.shared(MemoryBudget.process())) {
      List<Runnable> batches = new ArrayList<>();
      for (int wanted : new int[] {FEWEST_BLOCK_ROWS, 7}) {
        int count = Math.min(wanted, (1 << 22) / columns);
        MatrixView scores = MatrixView.of(new double[count * outputs], count, outputs);
        for (Precision precision : count == 0 ? new Precision[0] : Precision.values()) {
          MatrixView onHeap =
              precision == Precision.F32
                  ? MatrixView.of(new float[count * columns], count, columns)
                  : MatrixView.of(new double[count * columns], count, columns);
          for (MatrixView batch : List.of(onHeap, memory.matrix(precision, count, columns))) {
            batches.add(() ->
                new BatchScorer(weights, scorers, new DenseBlock(batch), scores, context).run());
          }
        }
      }
      return limit.isPositive()
          && WarmUp.repeat(() -> batches.forEach(Runnable::run), limit, () -> false);
    }
  }

  private void scoreBlocks() {
    if (goesByRows()) {
      rowByRow();
      return;
    }
    try (Allocator memory = new Allocator(MemoryBudget.process(), engine.threads() > 1)) {
      int widest = weights.pipeline().stages().stream().mapToInt(Mapping::count).max().orElse(1);
      int height =
          Math.min(Math.clamp(MOST_MAPPED_VALUES / widest, 1, MappedRows.BLOCK_ROWS), rows.rows());
      MatrixView sums = memory.matrix(Precision.F64, height, weights.outputs());
      BiConsumer<RowBlock, MatrixView> scoring = choose(memory, height);
      for (int first = 0; first < rows.rows(); ) {
        int count = Math.min(height, rows.rows() - first);
        MatrixView scores = sums.block(0, 0, count, weights.outputs());
        scoring.accept(rows.slice(first, count), scores);
        if (!Double.isFinite(Blas.norm(scores, engine))) {
          rows.explainOverflow();
        }
        Blas.copy(scores, out.block(first, 0, count, weights.outputs()), engine);
        first += count;
      }
    }
  }

  private BiConsumer<RowBlock, MatrixView> choose(Allocator memory, int height) {
    List<Mapping> stages = weights.pipeline().stages();
    MatrixView coefficients = memory.matrix(Precision.F64, weights.width(), weights.outputs());
    for (int c = 0; c < weights.outputs(); c++) {
      Blas.copy(MatrixView.of(weights.of(c)), coefficients.column(c), engine);
    }
    UnaryOperator<RowBlock> mapping = UnaryOperator.identity();
    Precision precision = rows.precision();
    for (Mapping stage : stages) {
      precision = stage.precision(precision);
      mapping = followedBy(mapping, stage, memory.matrix(precision, height, stage.count()), memory);
    }
    UnaryOperator<RowBlock> whole = mapping;
    return (block, scores) -> linear(whole.apply(block), coefficients, scores);
  }

  private UnaryOperator<RowBlock> followedBy(
      UnaryOperator<RowBlock> earlier, Mapping stage, MatrixView buffer, Allocator memory) {
    Mapping.OfBlocks blocks = stage.ofBlocks(buffer.precision(), memory, engine);
    return block -> {
      MatrixView mapped = buffer.block(0, 0, block.rows(), stage.count());
      if (!blocks.apply(earlier.apply(block), mapped, memory, engine)) {
        rows.explainOverflow();
      }
      return new DenseBlock(mapped);
    };
  }

  private void linear(RowBlock block, MatrixView coefficients, MatrixView scores) {
    block.multiply(coefficients, scores, engine);
    for (int i = 0; i < scores.rows(); i++) {
      for (int c = 0; c < scores.columns(); c++) {
        scores.set(i, c, scores.get(i, c) + weights.intercepts()[c]);
      }
    }
  }

  private boolean goesByRows() {
    List<Mapping> stages = weights.pipeline().stages();
    boolean linear = stages.isEmpty();
    boolean few = rows.rows() < (linear ? FEWEST_BLOCK_ROWS : stages.getLast().fewestBlockRows());
    if (rows instanceof DenseBlock(MatrixView matrix)) {
      return matrix.columnStride() == 1
          && (few
              || (linear
                  && (weights.outputs() < FEWEST_BLOCK_OUTPUTS || weights.places() != null)));
    }
    return linear || few || rows.columns() > weights.columns();
  }

  /** Of sparse rows, it touches only the coefficients that they use. */
  private void rowByRow() {
    int tasks = Math.ceilDiv(rows.rows(), ROWS_PER_TASK);
    AtomicBoolean overflowed = new AtomicBoolean();
    engine.forEach(
        tasks,
        (task, _) -> {
          RowScorer scorer = scorers.take();
          double[] own = new double[weights.outputs()];
          int end = (int) Math.min(rows.rows(), (task + 1L) * ROWS_PER_TASK);
          for (int i = task * ROWS_PER_TASK; i < end; i++) {
            score(i, scorer, own);
            if (!Double.isFinite(Vectors.sum(own))) {
              overflowed.set(true);
            }
            for (int c = 0; c < own.length; c++) {
              out.set(i, c, own[c]);
            }
          }
          scorers.give(scorer);
        },
        tasks > 1 && Engine.shareable(rows.storage()) && Engine.shareable(out.segment()));
    if (overflowed.get()) {
      rows.explainOverflow();
    }
  }

  private void score(int row, RowScorer scorer, double[] scores) {
    if (rows instanceof DenseBlock(MatrixView matrix)) {
      scorer.score(
          matrix.segment(),
          row * matrix.rowStride() * matrix.precision().bytes(),
          matrix.precision(),
          scores);
      return;
    }
    SparseBlock sparse = (SparseBlock) rows;
    scorer.begin(scores);
    for (long entry = sparse.start(row); entry < sparse.start(row + 1); entry++) {
      scorer.add(sparse.column(entry), sparse.value(entry), scores);
    }
    scorer.finish(scores);
  }
}

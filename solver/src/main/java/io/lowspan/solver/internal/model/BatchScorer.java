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
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;

/** Scores many rows, a block at a time. */
public final class BatchScorer {
  /** Blocks get fewer rows rather than more mapped values than this. */
  private static final int MOST_MAPPED_VALUES = 1 << 25;

  private static final int SPARSE_ROWS_PER_TASK = 128;

  private final Coefficients weights;
  private final RowBlock rows;
  private final MatrixView out;
  private final Engine engine;

  public BatchScorer(Coefficients weights, RowBlock rows, MatrixView out, Context context) {
    if (out.rows() != rows.rows() || out.columns() != weights.outputs()) {
      throw new IllegalArgumentException(
          "the scores need a %d x %d matrix, not a %s"
              .formatted(rows.rows(), weights.outputs(), out));
    }
    this.weights = weights;
    this.rows = rows;
    this.out = out;
    this.engine = Engine.of(context);
  }

  public void run() {
    MappedFile.watch(rows.storage(), this::scoreBlocks);
  }

  /** Scores large and small batches of every kind of dense memory, until that is compiled. */
  public static boolean warmUp(Coefficients weights, Duration limit) {
    int columns = weights.columns();
    int outputs = weights.outputs();
    try (Context context = Context.of(1);
        Workspace memory = Workspace.shared(MemoryBudget.process())) {
      List<Runnable> batches = new ArrayList<>();
      for (int wanted : new int[] {64, 7}) {
        int count = Math.min(wanted, (1 << 22) / columns);
        MatrixView scores = MatrixView.of(new double[count * outputs], count, outputs);
        for (Precision precision : count == 0 ? new Precision[0] : Precision.values()) {
          MatrixView onHeap =
              precision == Precision.F32
                  ? MatrixView.of(new float[count * columns], count, columns)
                  : MatrixView.of(new double[count * columns], count, columns);
          for (MatrixView batch : List.of(onHeap, memory.matrix(precision, count, columns))) {
            batches.add(
                () -> new BatchScorer(weights, new DenseBlock(batch), scores, context).run());
          }
        }
      }
      return limit.isPositive()
          && WarmUp.repeat(() -> batches.forEach(Runnable::run), limit, () -> false);
    }
  }

  private void scoreBlocks() {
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
    if (rows.isSparse() && (stages.isEmpty() || rows.columns() > weights.columns())) {
      return (block, scores) -> rowByRow((SparseBlock) block, scores);
    }
    int[] places = weights.places();
if (places != null && stages.isEmpty()) {
return (block, scores) -> byUsedColumns(((DenseBlock) block).matrix(), places, scores);
}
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

  /** Reads only the columns that a sparse model uses. */
private void byUsedColumns(MatrixView block, int[] places, MatrixView scores) {
engine.forEach(Math.ceilDiv(block.rows(), SPARSE_ROWS_PER_TASK), (task, _) -> {
double[] used = new double[places.length];
int end = Math.min(block.rows(), (task + 1) * SPARSE_ROWS_PER_TASK);
for (int i = task * SPARSE_ROWS_PER_TASK; i < end; i++) {
for (int k = 0; k < used.length; k++) { used[k] = block.get(i, places[k]); }
for (int c = 0; c < scores.columns(); c++) { scores.set(i, c, weights.intercepts()[c] + Blas.dot(used, weights.stored()[c])); }
}
});
}

/** Touches only the coefficients that the rows use, however wide the model or the rows are. */
  private void rowByRow(SparseBlock block, MatrixView scores) {
    engine.forEach(
        Math.ceilDiv(block.rows(), SPARSE_ROWS_PER_TASK),
        (task, worker) -> {
          RowScorer scorer = new RowScorer(weights);
          double[] own = new double[weights.outputs()];
          int end = Math.min(block.rows(), (task + 1) * SPARSE_ROWS_PER_TASK);
          for (int i = task * SPARSE_ROWS_PER_TASK; i < end; i++) {
            scorer.begin(own);
            for (long entry = block.start(i); entry < block.start(i + 1); entry++) {
              scorer.add(block.column(entry), block.value(entry), own);
            }
            scorer.finish(own);
            for (int c = 0; c < own.length; c++) {
              scores.set(i, c, own[c]);
            }
          }
        });
  }
}

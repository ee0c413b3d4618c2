package io.lowspan.cli.data;

import io.lowspan.formats.Table;
import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/** Scores a block of rows at a time, so that memory does not grow with their number. */
public final class BlockScorer implements AutoCloseable {
  private static final int MOST_ROWS = 2048;
  private static final int MOST_SCORES = 1 << 20;

  /**
   * Receives each row's scores, with the logarithm of any exposure added, in order, in an array
   * that is used again.
   */
  public interface Sink {
    void accept(int row, double[] scores) throws IOException;
  }

  private final Model model;
  private final Context context;
  private final int blockRows;
  private final double[] block;

  public BlockScorer(Model model, int threads, MemoryBudget budget) {
    this.model = model;
    this.blockRows = Math.clamp(MOST_SCORES / model.outputs(), 1, MOST_ROWS);
    this.block = new double[blockRows * model.outputs()];
    this.context = Context.of(threads, budget);
  }

  public Model model() {
    return model;
  }

  public void score(Table table, DoubleConsumer progress, Sink sink) throws IOException {
    int outputs = model.outputs();
    double[] scores = new double[outputs];
    double[] exposure = table.exposure().orElse(new double[0]);
    if (Arrays.stream(exposure).anyMatch(value -> value < 0)) {
      throw new IOException("an exposure is negative");
    }
    for (int first = 0; first < table.rows(); ) {
      int count = Math.min(blockRows, table.rows() - first);
      MatrixView out = MatrixView.of(block, blockRows, outputs).block(0, 0, count, outputs);
      if (table.isSparse()) {
        model.scores(table.sparseFeatures().rowBlock(first, count), out, context);
      } else {
        model.scores(table.features().block(first, 0, count, table.columns()), out, context);
      }
      for (int i = 0; i < count; i++) {
        System.arraycopy(block, i * outputs, scores, 0, outputs);
        for (int c = 0; exposure.length > 0 && c < outputs; c++) {
          scores[c] += Math.log(exposure[first + i]);
        }
        sink.accept(first + i, scores);
      }
      first += count;
      progress.accept((double) first / table.rows());
    }
  }

  @Override
  public void close() {
    context.close();
  }
}

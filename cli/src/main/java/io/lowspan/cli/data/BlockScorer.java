package io.lowspan.cli.data;

import io.lowspan.cli.options.ResourceOptions;
import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.util.function.DoubleConsumer;

/** Scores a block of rows at a time, so that memory does not grow with their number. */
public record BlockScorer(Model model, ResourceOptions resources, DoubleConsumer progress) {
  private static final int MOST_ROWS = 2048;
  private static final int MOST_SCORES = 1 << 20;

  /** Receives each row's scores, in order, in an array that is used again. */
  public interface Sink {
    void accept(int row, double[] scores) throws IOException;
  }

  public void score(MatrixView rows, Sink sink) throws IOException {
    int outputs = model.outputs();
    int blockRows = Math.clamp(MOST_SCORES / outputs, 1, MOST_ROWS);
    double[] block = new double[blockRows * outputs];
    MatrixView out = MatrixView.of(block, blockRows, outputs);
    double[] scores = new double[outputs];
    try (Context context = Context.of(resources.threads(), resources.budget())) {
      for (int first = 0; first < rows.rows(); ) {
        int count = Math.min(blockRows, rows.rows() - first);
        model.scores(
            rows.block(first, 0, count, rows.columns()), out.block(0, 0, count, outputs), context);
        for (int i = 0; i < count; i++) {
          System.arraycopy(block, i * outputs, scores, 0, outputs);
          sink.accept(first + i, scores);
        }
        first += count;
        progress.accept((double) first / rows.rows());
      }
    }
  }
}

package io.lowspan.bench.latency;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.FeatureMap;
import io.lowspan.solver.Kernel;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Scorer;
import io.lowspan.solver.Trainer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Prints the microseconds that a row of a model takes, alone and in batches. It also runs on an
 * earlier release's jars.
 */
final class MappedRows {
  static final List<String> MODELS = List.of("linear", "fourier", "rbf");
  static final List<Integer> BATCHES = List.of(2, 16, 128, 1024);
  private static final int ROWS = 2000;
  private static final int COLUMNS = 20;

  private MappedRows() {}

  static void main(String[] arguments) {
    double[] values = new Random(1).doubles(ROWS * COLUMNS, -1, 1).toArray();
    MatrixView rows = MatrixView.of(values, ROWS, COLUMNS);
    int[] labels =
        IntStream.range(0, ROWS)
            .map(i -> values[i * COLUMNS] * values[i * COLUMNS + 1] > 0 ? 1 : 0)
            .toArray();
    Trainer.Builder trainer = Trainer.builder(Loss.logistic()).lambda(0.01);
    switch (arguments[0]) {
      case "fourier" -> trainer.featureMap(FeatureMap.fourier(ROWS, 0.1));
      case "rbf" -> trainer.kernel(Kernel.rbf().withGamma(0.1));
      default -> {}
    }
    Model model = trainer.build().fit(Dataset.of(rows, labels)).model();
    Scorer scorer = model.newScorer();
    double[] row = Arrays.copyOf(values, COLUMNS);
    double[] out = new double[1];
    System.out.println(micros(() -> scorer.scores(row, out), 1));
    for (int size : BATCHES) {
      MatrixView batch = rows.block(0, 0, size, COLUMNS);
      MatrixView scores = MatrixView.of(new double[size]);
      System.out.println(micros(() -> model.scores(batch, scores), size));
    }
  }

  /** Returns the mean for a row over the best of twelve spells of 0.1 s. */
  private static double micros(Runnable call, int rows) {
    double best = Double.POSITIVE_INFINITY;
    for (int spell = 0; spell < 12; spell++) {
      long start = System.nanoTime();
      long done = 0;
      do {
        for (int i = 0; i < 64; i += rows) {
          call.run();
          done += rows;
        }
      } while (System.nanoTime() - start < 100_000_000);
      best = Math.min(best, (double) (System.nanoTime() - start) / 1e3 / (double) done);
    }
    return best;
  }
}

package io.lowspan.bench.cold;

import java.io.IOException;
import java.nio.file.Path;

/** Does one job in a new JVM and prints its figures. It also runs on an earlier release's jars. */
final class ColdWorker {
  private ColdWorker() {}

  static void main(String[] words) throws IOException {
    double[] figures =
        switch (words[0]) {
          case "gemm" -> first(FirstCalls.gemm());
          case "warm-gemm" -> new double[] {Laps.warmSeconds(FirstCalls.gemm(), 30)};
          case "loop" -> first(FirstCalls.tripleLoop());
          case "cholesky" -> first(FirstCalls.cholesky());
          case "ejml-cholesky" -> first(FirstCalls.ejmlCholesky());
          case "eigen" -> first(FirstCalls.eigen());
          case "ejml-eigen" -> first(FirstCalls.ejmlEigen());
          case "factor" -> first(FirstFactors.ours(words[1]));
          case "ejml-factor" -> first(FirstFactors.ejml(words[1]));
          case "softmax" -> FirstFits.softmax(Path.of(words[1]), Path.of(words[2]));
          case "headline" -> FirstFits.headline(Path.of(words[1]));
          case "deadline" ->
              new double[] {FirstFits.deadline(Path.of(words[1]), Path.of(words[2]))};
          case "model" -> {
            FirstFits.saveModel(Path.of(words[1]));
            yield new double[1];
          }
          case "rows" -> Laps.withGarbage(1000, FirstFits.scoreRow(Path.of(words[1])));
          case "batches" -> Laps.withGarbage(100, FirstFits.scoreBatch(Path.of(words[1])));
          case "kalman" -> Laps.withGarbage(1000, FirstCalls.kalmanStep());
          default -> throw new IllegalArgumentException("there is no job " + words[0]);
        };
    for (double figure : figures) {
      System.out.println(figure);
    }
  }

  private static double[] first(Runnable call) {
    return new double[] {Laps.seconds(call)};
  }
}

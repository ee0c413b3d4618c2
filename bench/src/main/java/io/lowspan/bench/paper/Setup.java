package io.lowspan.bench.paper;

import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Trainer;
import java.util.List;
import java.util.stream.IntStream;

/** What all the experiments share. */
record Setup(int trials, int threads, boolean quick) {
  /** Starts a trainer as the paper has them all: one-vs-all, with no intercept. */
  Trainer.Builder trainer(Loss loss, double lambda, int trial) {
    return Trainer.builder(loss)
        .lambda(lambda)
        .multiclass(Multiclass.ONE_VS_ALL)
        .intercept(false)
        .seed(trial)
        .threads(threads);
  }

  /**
   * Returns the powers of two from {@code smallest} to 1024; in a quick run, only the first two.
   */
  List<Integer> sizes(int smallest) {
    return IntStream.iterate(smallest, m -> m <= (quick ? 2 * smallest : 1024), m -> 2 * m)
        .boxed()
        .toList();
  }

  /**
   * Returns the distance between the first outputs' coefficients, over the norm of the exact ones.
   */
  static double relativeError(Model model, Model exact) {
    double[] found = model.coefficients(0);
    double[] best = exact.coefficients(0);
    double error = 0;
    double size = 0;
    for (int j = 0; j < best.length; j++) {
      error += (found[j] - best[j]) * (found[j] - best[j]);
      size += best[j] * best[j];
    }
    return Math.sqrt(error / size);
  }
}

package io.lowspan.bench.paper;

import io.lowspan.solver.Dataset;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Method;
import io.lowspan.solver.Model;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.Subspace;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** Figure 2: what rounds and power steps gain, on even against odd digits. */
final class EvenAgainstOdd {
  private static final double LAMBDA = 1e-5;
  private static final int MOST_POWER = 2;
  private static final int ROUNDS = 4;

  private final Setup setup;
  private final Path mnist;
  private final Grid byRounds = new Grid("m");
  private final Grid byPower = new Grid("m");

  EvenAgainstOdd(Setup setup, Path mnist) {
    this.setup = setup;
    this.mnist = mnist;
  }

  void run(Page page) throws IOException {
    for (int trial = 0; trial < setup.trials(); trial++) {
      try (Split split = Split.mnistFeatures(mnist, setup, trial)) {
        measure(split.train(), trial);
      }
    }
    page.table("Figure 2a: the relative error after each round, at q = 2.", byRounds);
    page.table("Figure 2b: the relative error of one shot after q power steps.", byPower);
    page.panel("rounds, at q = 2", "sketch size", "relative error", byRounds);
    page.panel("power steps", "sketch size", "relative error", byPower);
  }

  private void measure(Images digits, int trial) {
    Dataset data =
        Dataset.of(
            digits.features(), Arrays.stream(digits.labels()).map(digit -> digit % 2).toArray());
    Model exact =
        setup.trainer(Loss.logistic(), LAMBDA, trial).tolerance(1e-4).build().fit(data).model();
    for (int m : setup.sizes(8)) {
      for (int power = 0; power <= MOST_POWER; power++) {
        Trainer.Builder builder =
            setup
                .trainer(Loss.logistic(), LAMBDA, trial)
                .method(Method.ONE_SHOT)
                .sketch(Sketch.gaussian().withSize(m).withPower(power));
        try (Subspace subspace = builder.build().sketch(digits.features())) {
          Model model = builder.build().fit(data, subspace).model();
          byPower.add(m, "q = " + power, Setup.relativeError(model, exact));
          // A longer fit would return its best round, and so hide a divergence.
          Trainer oneRound = builder.method(Method.ITERATIVE).maxRounds(1).build();
          for (int round = 1; power == MOST_POWER && round <= ROUNDS; round++) {
            model = round == 1 ? model : oneRound.fit(data, subspace, model).bestModel();
            byRounds.add(m, "round " + round, Setup.relativeError(model, exact));
          }
        }
      }
    }
  }
}

package io.lowspan.bench.paper;

import io.lowspan.solver.Dataset;
import io.lowspan.solver.Fit;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Method;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.Subspace;
import io.lowspan.solver.SubspaceSolver;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.Styler;

/** Figure 3: test error against time, with appendix A.3's batches and steps. */
final class SolverRace {
  private static final double LAMBDA = 1e-5;
  private static final double STEP = 10;
  private static final int SIZE = 256;

  private final Setup setup;
  private final Path mnist;
  private final Grid table = new Grid("solver, epochs or steps");
  private final Map<String, Map<Double, Double>> curves = new LinkedHashMap<>();

  SolverRace(Setup setup, Path mnist) {
    this.setup = setup;
    this.mnist = mnist;
  }

  /** Returns the paper's three solvers for the sketched problem, by name. */
  static Map<String, SubspaceSolver> sketchedSolvers() {
    Map<String, SubspaceSolver> solvers = new LinkedHashMap<>();
    solvers.put("Sketch-SGD", SubspaceSolver.sgd().withBatch(1024));
    solvers.put("Sketch-SVRG", SubspaceSolver.svrg().withBatch(64).withEpoch(200));
    solvers.put("Sketch-Newton", SubspaceSolver.subsampledNewton().withBatch(1500));
    return solvers;
  }

  void run(Page page) throws IOException {
    try (Split split = Split.mnistFeatures(mnist, setup, 0)) {
      Dataset data = split.train().data();
      // SGD needs no full gradients, so all its passes are made one epoch.
      int pass = Math.ceilDiv(data.rows(), 128);
      SubspaceSolver sgd = SubspaceSolver.sgd().withBatch(128).withStep(STEP);
      SubspaceSolver svrg = SubspaceSolver.svrg().withBatch(128).withEpoch(400).withStep(STEP);
      trace(
          "SGD",
          split,
          0,
          List.of(1, 2, 4, 8, 16),
          passes -> primal(sgd.withEpoch(passes * pass), 1).fit(data));
      trace("SVRG", split, 0, List.of(1, 2, 4, 8, 16), epochs -> primal(svrg, epochs).fit(data));
      traceSketched(split);
      trace(
          "refine",
          split,
          0,
          List.of(1, 2, 4, 8),
          rounds -> trainer().maxRounds(rounds).build().fit(data));
    }
    page.table("Figure 3: each point is a fit of its own, its sketch included.", table, 2);
    XYChart chart =
        page.panel("MNIST, lambda 1e-5, m = 256, q = 1", "seconds", "test error, %", new Grid(""));
    chart
        .getStyler()
        .setLegendLayout(Styler.LegendLayout.Vertical)
        .setLegendPosition(Styler.LegendPosition.OutsideE);
    chart
        .getStyler()
        .setXAxisLogarithmic(false)
        .setYAxisLogarithmic(false)
        .setYAxisMin(2.0)
        .setYAxisMax(8.0);
    curves.forEach((name, points) -> Page.curve(chart, name, points));
  }

  private void traceSketched(Split split) {
    Trainer.Builder builder =
        trainer().method(Method.ONE_SHOT).sketch(Sketch.gaussian().withSize(SIZE).withPower(1));
    builder.build().sketch(split.train().features()).close(); // Gets its kernels compiled.
    long start = System.nanoTime();
    try (Subspace subspace = builder.build().sketch(split.train().features())) {
      double sketching = (System.nanoTime() - start) * 1e-9;
      sketchedSolvers()
          .forEach((name, solver) -> {
            boolean newton = solver.name().endsWith("newton");
            builder.subspaceSolver(solver.withStep(newton ? 1 : STEP));
            trace(
                name,
                split,
                sketching,
                newton ? List.of(4, 6, 8, 12, 16) : List.of(4, 16, 64, 256),
                steps -> builder.maxRounds(steps).build().fit(split.train().data(), subspace));
          });
    }
  }

  private void trace(
      String name, Split split, double before, List<Integer> lengths, IntFunction<Fit> fitting) {
    var _ = fitting.apply(lengths.getFirst()); // Gets its code compiled.
    for (int length : setup.quick() ? lengths.subList(0, 2) : lengths) {
      Fit fit = fitting.apply(length);
      double seconds = before + fit.report().fitSeconds();
      double error = split.test().errorPercent(fit.bestModel(), setup.threads());
      table.add(name + ", " + length, "seconds", seconds);
      table.add(name + ", " + length, "test error, %", error);
      curves.computeIfAbsent(name, _ -> new LinkedHashMap<>()).put(seconds, error);
    }
  }

  /** The last round only measures. */
  private Trainer primal(SubspaceSolver solver, int epochs) {
    return trainer().sketch(Sketch.none()).subspaceSolver(solver).maxRounds(epochs + 1).build();
  }

  private Trainer.Builder trainer() {
    return setup.trainer(Loss.logistic(), LAMBDA, 0);
  }
}

package io.lowspan.bench.paper;

import io.lowspan.solver.Fit;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Method;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.SubspaceSolver;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Tables 3 to 5: one shot's test error on ten classes, by sketch, size and lambda. */
record TestErrors(Setup setup, Path mnist) {
  private static final double[] LAMBDAS = {1e-4, 5e-5, 1e-5, 5e-6};
  private static final double[] BASELINE_LAMBDAS = {5e-5, 5e-6};

  void run(Page page) throws IOException {
    List<Grid> byPower = List.of(new Grid("lambda"), new Grid("lambda"));
    Grid baselines = new Grid("lambda");
    for (int trial = 0; trial < setup.trials(); trial++) {
      try (Split split = Split.mnistFeatures(mnist, setup, trial)) {
        Column column = new Column(setup, split, trial);
        column.exact(byPower.getFirst(), LAMBDAS);
        for (int m : setup.sizes(64)) {
          for (int power = 0; power < byPower.size(); power++) {
            column.oneShot(
                byPower.get(power),
                "m = " + m,
                Sketch.gaussian().withSize(m).withPower(power),
                LAMBDAS);
          }
        }
        for (Sketch sketch : List.of(Sketch.oblivious(), Sketch.uniform())) {
          for (int m : setup.quick() ? List.of(64) : List.of(256, 1024)) {
            column.oneShot(
                baselines, sketch.name() + ", " + m, sketch.withSize(m), BASELINE_LAMBDAS);
          }
        }
      }
    }
    for (int power = 0; power < byPower.size(); power++) {
      page.table(
          "Tables 3 and 5, Gaussian sketch with q = " + power + ": the test error in percent.",
          byPower.get(power),
          TestErrors::withDeviation);
    }
    page.table(
        "Table 4, the baselines: the test error in percent.", baselines, TestErrors::withDeviation);
  }

  private static String withDeviation(Grid.Cell cell) {
    String mean = Page.decimals(cell.mean(), 1);
    return cell.values().size() > 1 ? mean + " ± " + Page.decimals(cell.deviation(), 1) : mean;
  }

  /** Fills a column of a table whose rows are lambdas. */
  record Column(Setup setup, Split split, int trial) {
    void exact(Grid grid, double... lambdas) {
      fill(grid, "exact", setup.trainer(Loss.logistic(), 1, trial), lambdas);
    }

    void oneShot(Grid grid, String heading, Sketch sketch, double... lambdas) {
      // Ten whole Hessians of 1024 columns would take most of the run's time.
      SubspaceSolver solver = SubspaceSolver.subsampledNewton();
      Trainer.Builder trainer = setup.trainer(Loss.logistic(), 1, trial);
      fill(
          grid,
          heading,
          trainer.method(Method.ONE_SHOT).sketch(sketch).subspaceSolver(solver),
          lambdas);
    }

    private void fill(Grid grid, String heading, Trainer.Builder trainer, double[] lambdas) {
      for (Fit fit : trainer.build().path(split.train().data(), lambdas)) {
        String row = Page.twoDigits(fit.report().lambda());
        grid.add(row, heading, split.test().errorPercent(fit.model(), setup.threads()));
      }
    }
  }
}

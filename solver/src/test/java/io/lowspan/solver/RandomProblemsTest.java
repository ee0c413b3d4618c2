package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Seeded problems over shape, rank, scaling, weights and lambda. No bound may ever be false. */
@Tag("large")
final class RandomProblemsTest {
  private static final int CASES = Integer.getInteger("lowspan.cases", 240);

  @Test
  void nearlyAllConvergeAndNoBoundIsBelowTheTrueError() {
    int converged = 0;
    int sharp = 0;
    for (int seed = 0; seed < CASES; seed++) {
      Case problem = new Case(seed);
      Fit fit = problem.fit();
      FitReport report = fit.report();
      DenseNewton reference = problem.reference();
      double error = Data.distance(Data.coefficients(fit.bestModel()), reference.coefficients);
      String name = problem + ": " + report;
      assertThat(error - reference.uncertainty)
          .as(name)
          .isLessThanOrEqualTo(report.absoluteErrorBound());
      assertThat(report.stopReason())
          .as(name)
          .isIn(StopReason.CONVERGED, StopReason.ROUNDING_FLOOR, StopReason.ROUND_LIMIT);
      converged += report.converged() ? 1 : 0;
      sharp += reference.uncertainty <= report.absoluteErrorBound() ? 1 : 0;
    }
    assertThat(converged).as("converged").isGreaterThanOrEqualTo(CASES * 9 / 10);
    assertThat(sharp)
        .as("references accurate enough to judge")
        .isGreaterThanOrEqualTo(CASES * 8 / 10);
  }

  private static final class Case {
    final int seed;
    final double[][] a;
    final double[] weights;
    final Loss loss;
    final boolean softmax;
    final boolean intercept;
    final boolean sparse;
    final double lambda;
    final double[] y;
    final int[] classes;
    final Sketch sketch;
    final MatrixView view;
    final String shape;

    Case(int seed) {
      this.seed = seed;
      Random random = new Random(new SplittableRandom(seed).nextLong());
      softmax = seed % 6 == 5;
      loss = EveryLossTest.SMOOTH.get(softmax ? 0 : seed % 6);
      int n = 8 + random.nextInt(random.nextBoolean() ? 40 : 250);
      int d = 1 + random.nextInt(softmax || random.nextBoolean() ? 25 : 130);
      int rank = random.nextInt(3) == 0 ? 1 + random.nextInt(d) : d;
      sparse = d > 10 && random.nextInt(5) == 0;
      a =
          Data.thinned(
              Data.decaying(n, d, rank, 1.5 * random.nextDouble(), random),
              sparse ? 0.3 : 1,
              random);
      y = Data.labels(loss, a, random);
      classes = Data.classes(a, 3, random);
      int scaling = random.nextInt(3);
      double common = Math.pow(10, random.nextDouble(-6, 6));
      for (int j = 0; j < d && scaling > 0; j++) {
        double scale = scaling == 1 ? common : Math.pow(10, random.nextDouble(-6, 6));
        for (double[] row : a) {
          row[j] *= scale;
        }
      }
      view = random.nextBoolean() ? Data.viewF32(a) : Data.view(a);
      weights = Data.ones(n);
      if (random.nextBoolean()) {
        Arrays.setAll(
            weights, i -> i > 2 && random.nextInt(6) == 0 ? 0 : Math.exp(random.nextGaussian()));
      }
      intercept = random.nextBoolean();
      lambda = Math.pow(10, random.nextDouble(-10, 3));
      sketch = random.nextInt(4) == 0 ? Sketch.gaussian().withSize(1 + d / 2) : Sketch.auto();
      shape = "%d x %d of rank %d, scaling %d (%.0e)".formatted(n, d, rank, scaling, common);
    }

    Fit fit() {
      Trainer trainer =
          Trainer.builder(loss)
              .lambda(lambda)
              .intercept(intercept)
              .sketch(sketch)
              .seed(seed)
              .build();
      double[] labels = softmax ? Arrays.stream(classes).asDoubleStream().toArray() : y;
      try (CsrMatrix rows = Data.sparse(a, a[0].length, 1)) {
        return trainer.fit(
            (sparse ? Dataset.of(rows, labels) : Dataset.of(view, labels)).withWeights(weights));
      }
    }

    DenseNewton reference() {
      return softmax
          ? DenseNewton.softmax(a, classes, weights, 3, lambda, intercept)
          : DenseNewton.solve(a, y, weights, loss, lambda, intercept);
    }

    @Override
    public String toString() {
      return "seed %d, %s, %s, lambda %.0e, sketch %s"
          .formatted(seed, softmax ? "softmax" : loss, shape, lambda, sketch);
    }
  }
}

package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.CsrMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each loss, with each kind of sketch, against an independent solution. */
final class EveryLossTest {
  static final Loss LOG_COSH =
      Loss.of(
          "log-cosh",
          new SmoothLoss() {
            @Override
            public double value(double margin, double target) {
              return Math.log(Math.cosh(margin - target));
            }

            @Override
            public double slope(double margin, double target) {
              return Math.tanh(margin - target);
            }

            @Override
            public double curvature(double margin, double target) {
              return 1 - Math.pow(Math.tanh(margin - target), 2);
            }
          });

  static final List<Loss> SMOOTH =
      List.of(
          Loss.logistic(),
          Loss.squared(),
          Loss.squaredHinge(),
          Loss.huber(0.5),
          Loss.poisson(),
          Loss.relu(),
          LOG_COSH);

  private static final List<Sketch> SKETCHES =
      List.of(
          Sketch.auto(),
          Sketch.none(),
          Sketch.sparse().withSize(12),
          Sketch.gaussian().withSize(12).withPower(1));

  static Stream<Arguments> variants() {
    return SKETCHES.stream().flatMap(s -> Stream.of(Arguments.of(s, true), Arguments.of(s, false)));
  }

  static Stream<Arguments> smooth() {
    return combine(SMOOTH);
  }

  static Stream<Arguments> kinked() {
    return combine(List.of(Loss.hinge(), Loss.quantile(0.5), Loss.quantile(0.9)));
  }

  private static Stream<Arguments> combine(List<Loss> losses) {
    return losses.stream()
        .flatMap(loss -> variants().map(v -> Arguments.of(loss, v.get()[0], v.get()[1])));
  }

  @ParameterizedTest
  @MethodSource("smooth")
  void smoothLossMatchesDenseNewton(Loss loss, Sketch sketch, boolean intercept) {
    Random random = new Random(1);
    double[][] a = Data.decaying(300, 40, 40, 1, random);
    double[] y = Data.labels(loss, a, random);
    double[] w = random.doubles(300).toArray();
    Trainer trainer =
        Trainer.builder(loss)
            .lambda(1e-5)
            .sketch(sketch)
            .intercept(intercept)
            .tolerance(1e-6)
            .maxRounds(3000) // With no sketch, log-cosh takes about 1000.
            .build();
    Fit fit = trainer.fit(Dataset.of(Data.view(a), y).withWeights(w));
    DenseNewton reference = DenseNewton.solve(a, y, w, loss, 1e-5, intercept);
    Expect.optimum(fit, reference, 1e-6);
    assertThat(fit.report().objective()).isCloseTo(reference.objective, within(1e-11));
    assertThat(fit.model().intercept(0)).isCloseTo(reference.intercepts[0], within(1e-5));
  }

  @ParameterizedTest
  @MethodSource("kinked")
  void kinkedLossMatchesItsDual(Loss loss, Sketch sketch, boolean intercept) {
    Random random = new Random(2);
    double[][] a = Data.decaying(120, 30, 30, 0.5, random);
    double[] y = Data.labels(loss, a, random);
    Fit fit =
        Trainer.builder(loss)
            .lambda(1e-3)
            .sketch(sketch)
            .intercept(intercept)
            .build()
            .fit(Dataset.of(Data.view(a), y));
    DualReference reference = new DualReference(a, y, loss, 1e-3, intercept);
    double gap = fit.report().relativeGap().orElseThrow();
    assertThat(gap).isLessThanOrEqualTo(1e-4);
    assertThat(fit.report().objective() - reference.objective)
        .isBetween(-1e-12, gap * fit.report().objective() + 1e-10);
    assertThat(Data.distance(fit.model().coefficients(0), reference.coefficients))
        .isLessThanOrEqualTo(fit.report().absoluteErrorBound());
  }

  @ParameterizedTest
  @MethodSource("variants")
  void softmaxMatchesDenseNewton(Sketch sketch, boolean intercept) {
    Random random = new Random(3);
    double[][] a = Data.decaying(250, 24, 24, 1, random);
    int[] y = Data.classes(a, 4, random);
    Trainer trainer =
        Trainer.builder(Loss.logistic())
            .lambda(1e-4)
            .sketch(sketch)
            .intercept(intercept)
            .tolerance(1e-6)
            .build();
    Fit fit = trainer.fit(Dataset.of(Data.view(a), y));
    DenseNewton reference = DenseNewton.softmax(a, y, Data.ones(250), 4, 1e-4, intercept);
    Expect.optimum(fit, reference, 1e-6);
    assertThat(fit.report().objective()).isCloseTo(reference.objective, within(1e-11));
  }

  static Stream<Loss> classifiers() {
    return Stream.of(Loss.logistic(), Loss.squaredHinge());
  }

  @ParameterizedTest
  @MethodSource("classifiers")
  void oneVsAllSolvesEachClassInSharedReads(Loss loss) {
    Random random = new Random(4);
    double[][] a = Data.decaying(400, 50, 50, 1, random);
    int[] y = Data.classes(a, 5, random);
    Trainer trainer =
        Trainer.builder(loss)
            .lambda(1e-5)
            .multiclass(Multiclass.ONE_VS_ALL)
            .sketch(Sketch.sparse().withSize(10))
            .build();
    Fit fit = trainer.fit(Dataset.of(Data.view(a), y));
    for (int c = 0; c < 5; c++) {
      int positive = c;
      double[] signs = Arrays.stream(y).mapToDouble(label -> label == positive ? 1 : -1).toArray();
      double[] best = DenseNewton.solve(a, signs, loss, 1e-5, true).coefficients[0];
      double[] x = fit.model().coefficients(c);
      assertThat(Data.distance(x, best))
          .isLessThanOrEqualTo(fit.report().errorBound() * Data.norm(x));
    }
    assertThat(fit.report().dataReads()).isLessThanOrEqualTo(2 * fit.report().rounds() + 8);
  }

  @Test
  void severalTargetsOfAnySizeAreIndependent() {
    Random random = new Random(5);
    double[][] a = Data.decaying(300, 100, 100, 1, random);
    double[][] y = new double[3][];
    Arrays.setAll(
        y,
        c ->
            Arrays.stream(Data.margins(a, 0.2, random))
                .map(v -> v * Math.pow(1e4, c - 1))
                .toArray());
    Model model =
        Trainer.builder(Loss.squared())
            .lambda(1e-4)
            .build()
            .fit(Dataset.of(Data.view(a), Data.view(y).transposed()))
            .model();
    for (int c = 0; c < 3; c++) {
      double[] best = DenseNewton.solve(a, y[c], Loss.squared(), 1e-4, true).coefficients[0];
      assertThat(Data.distance(model.coefficients(c), best))
          .isLessThanOrEqualTo(1e-3 * Data.norm(model.coefficients(c)));
    }
  }

  static Stream<Loss> all() {
    return Stream.concat(SMOOTH.stream(), Stream.of(Loss.hinge(), Loss.quantile(0.2)));
  }

  @ParameterizedTest
  @MethodSource("all")
  void convergesWithDefaultOptionsOnDenseWideAndSparseData(Loss loss) {
    Random random = new Random(6);
    Trainer trainer = Trainer.builder(loss).build();
    double[][] tall = Data.decaying(1500, 150, 150, 0.3, random);
    double[][] wide = Data.gaussian(120, 400, random);
    double[][] thin = Data.thinned(Data.gaussian(800, 500, random), 0.02, random);
    try (CsrMatrix sparse = Data.sparse(thin, 500, 1)) {
      for (Dataset data :
          List.of(
              Dataset.of(Data.viewF32(tall), Data.labels(loss, tall, random)),
              Dataset.of(Data.view(wide), Data.labels(loss, wide, random)),
              Dataset.of(sparse, Data.labels(loss, thin, random)))) {
        FitReport report = trainer.fit(data).report();
        assertThat(report.converged()).as("%d rows: %s", data.rows(), report).isTrue();
      }
    }
  }
}

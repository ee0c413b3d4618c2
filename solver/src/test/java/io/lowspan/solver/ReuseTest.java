package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** One sketch for many solves: kept subspaces, lambda paths and cross-validation. */
final class ReuseTest {
  private final Random random = new Random(1);
  private final double[][] a = Data.decaying(240, 40, 40, 1, random);
  private final MatrixView features = Data.view(a);
  private final double[] y = Data.labels(Loss.logistic(), a, random);
  private final Dataset data = Dataset.of(features, y);
  private final Trainer.Builder builder =
      Trainer.builder(Loss.logistic()).lambda(1e-4).sketch(Sketch.auto().withSize(10));

  @Test
  void aSubspaceServesOtherLossesWeightsAndStarts() {
    MemoryBudget budget = MemoryBudget.of(1 << 30);
    Trainer trainer = builder.memoryBudget(budget).build();
    try (Subspace subspace = trainer.sketch(features)) {
      assertThat(subspace.size()).isEqualTo(10);
      Fit cold = trainer.fit(data, subspace);
      Expect.optimum(cold, DenseNewton.solve(a, y, Loss.logistic(), 1e-4, true), 1e-3);
      assertThat(trainer.fit(data, subspace, cold.model()).report().rounds())
          .isLessThanOrEqualTo(2);
      double[] w = random.doubles(240).toArray();
      Fit ridge =
          Trainer.builder(Loss.squared())
              .lambda(1e-6)
              .build()
              .fit(data.withWeights(w), subspace, cold.model());
      Expect.optimum(ridge, DenseNewton.solve(a, y, w, Loss.squared(), 1e-6, true), 1e-3);
      assertThat(subspace.size()).isEqualTo(10);
      assertThatThrownBy(() -> trainer.fit(Dataset.of(Data.view(a), y), subspace))
          .hasMessageContaining("another matrix");
      assertThatThrownBy(() -> builder.intercept(false).build().fit(data, subspace))
          .hasMessageContaining("intercept");
    }
    assertThat(budget.usedBytes()).isZero();
  }

  @Test
  void softmaxMayStartFromAOneVsAllModel() {
    int[] classes = Data.classes(a, 3, random);
    Dataset three = Dataset.of(features, classes);
    Trainer softmax = builder.build();
    try (Subspace subspace = softmax.sketch(features)) {
      Model start = builder.multiclass(Multiclass.ONE_VS_ALL).build().fit(three, subspace).model();
      Expect.optimum(
          softmax.fit(three, subspace, start),
          DenseNewton.softmax(a, classes, Data.ones(240), 3, 1e-4, true),
          1e-3);
    }
  }

  static Stream<Loss> losses() {
    return Stream.of(Loss.logistic(), Loss.squared(), Loss.squaredHinge(), Loss.hinge());
  }

  @ParameterizedTest
  @MethodSource("losses")
  void aPathSketchesOnceAndAgreesWithSeparateFits(Loss loss) {
    double[] lambdas = {1e-4, 1e-2, 3e-4, 1e-3, 3e-3};
    List<Progress.Phase> phases = new ArrayList<>();
    Trainer.Builder own = Trainer.builder(loss).sketch(Sketch.auto().withSize(10));
    List<Fit> path =
        own.listener(progress -> phases.add(progress.phase())).build().path(data, lambdas);
    assertThat(phases).containsOnlyOnce(Progress.Phase.SKETCH);
    for (int l = 0; l < lambdas.length; l++) {
      assertThat(path.get(l).report().lambda()).isEqualTo(lambdas[l]);
      Expect.agree(path.get(l).model(), own.lambda(lambdas[l]).build().fit(data).model());
    }
  }

  /** Twenty folds need two batches. */
  @ParameterizedTest
  @CsvSource({"4, ERROR_RATE", "4, AUC", "20, LOSS"})
  void eachFoldEqualsAFitThatNeverSawItsRows(int count, Metric metric) {
    int[] foldOfRow = IntStream.range(0, 240).map(i -> i % count).toArray();
    builder.scaling(Scaling.STANDARD).balancedClassWeights().tolerance(1e-8);
    CrossValidation result =
        builder.build().crossValidate(data, Folds.of(foldOfRow), metric, 1e-1, 1e-2);
    for (int fold : new int[] {0, count - 1}) {
      int[] kept = IntStream.range(0, 240).filter(i -> foldOfRow[i] != fold).toArray();
      int[] held = IntStream.range(0, 240).filter(i -> foldOfRow[i] == fold).toArray();
      Dataset training =
          Dataset.of(
              Data.view(Arrays.stream(kept).mapToObj(i -> a[i]).toArray(double[][]::new)),
              Arrays.stream(kept).mapToDouble(i -> y[i]).toArray());
      Model model = builder.lambda(1e-2).build().fit(training).model();
      assertThat(result.model(1, fold).coefficients(0))
          .containsExactly(model.coefficients(0), within(1e-5));
      assertThat(result.score(1, fold)).isCloseTo(score(metric, model, held), within(1e-7));
    }
    assertThat(result.converged(1)).isTrue();
    boolean secondWins =
        metric.higherIsBetter() ? result.mean(1) > result.mean(0) : result.mean(1) < result.mean(0);
    assertThat(result.bestLambda()).isEqualTo(secondWins ? 1e-2 : 1e-1);
  }

  @Test
  void foldsByTimeTrainOnThePastAlone() {
    Trainer trainer = Trainer.builder(Loss.squared()).lambda(1e-3).tolerance(1e-9).build();
    CrossValidation result = trainer.crossValidate(data, Folds.byTime(2), Metric.RMSE, 1e-3);
    DenseNewton past =
        DenseNewton.solve(Arrays.copyOf(a, 160), Arrays.copyOf(y, 160), Loss.squared(), 1e-3, true);
    double meanSquare =
        IntStream.range(160, 240)
            .mapToDouble(
                i -> Math.pow(Data.dot(a[i], past.coefficients[0]) + past.intercepts[0] - y[i], 2))
            .average()
            .orElseThrow();
    assertThat(result.score(0, 1)).isCloseTo(Math.sqrt(meanSquare), within(1e-8));
  }

  @Test
  void foldsAreStratifiedAndNeverLoseAClass() {
    String[] labels = new String[240];
    Arrays.setAll(labels, i -> i < 5 ? "rare" : "common");
    // The AUC exists only if each fold holds out one of the five rare rows.
    CrossValidation result =
        builder.build().crossValidate(Dataset.of(features, labels), Folds.random(5), Metric.AUC);
    assertThat(result.lambdas()).hasSize(10);
    assertThat(result.mean(result.bestIndex())).isBetween(0.0, 1.0);
    labels[7] = "single";
    assertThatThrownBy(() ->
            builder
                .build()
                .crossValidate(Dataset.of(features, labels), Folds.random(5), Metric.LOSS))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("\"single\"");
  }

  private double score(Metric metric, Model model, int[] rows) {
    double[] z =
        Arrays.stream(a)
            .mapToDouble(row -> Data.dot(row, model.coefficients(0)) + model.intercept(0))
            .toArray();
    DoubleStream values =
        switch (metric) {
          case LOSS -> Arrays.stream(rows).mapToDouble(i -> Math.log1p(Math.exp(-y[i] * z[i])));
          case ERROR_RATE -> Arrays.stream(rows).mapToDouble(i -> y[i] * z[i] > 0 ? 0 : 1);
          default ->
              Arrays.stream(rows)
                  .boxed()
                  .flatMapToDouble(i ->
                      Arrays.stream(rows)
                          .filter(j -> y[i] > y[j])
                          .mapToDouble(j -> z[i] > z[j] ? 1 : 0));
        };
    return values.average().orElseThrow();
  }
}

package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits with an L1 share, by each of the solver's ways. */
@Tag("large")
final class SelectionTest {
  private final Random random = new Random(1);

  /** Orthogonal columns of mean square 1 give each coefficient in closed form. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1})
  void orthogonalColumnsAreThresholded(double ratio) {
    double[][] a = {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};
    double[] y =
        Arrays.stream(a)
            .mapToDouble(row -> 7 + Data.dot(row, new double[] {3, -2, 0.25}))
            .toArray();
    Model model =
        Trainer.builder(Loss.squared())
            .l1Ratio(ratio)
            .lambda(1)
            .build()
            .fit(Dataset.of(Data.view(a), y))
            .model();
    assertThat(model.coefficients(0))
        .containsExactly(
            new double[] {(3 - ratio) / (2 - ratio), (ratio - 2) / (2 - ratio), 0}, within(1e-9));
    assertThat(model.coefficients(0)[2]).isZero();
    assertThat(model.intercept(0)).isCloseTo(7, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 1", "1, 0.5", "4, 1", "8, 1"})
  void aWidePathStartsAtZeroAndSharesItsReads(int kind, double ratio) {
    PenalisedProblem problem = new PenalisedProblem(Data.gaussian(40, 1100, random), kind, random);
    Trainer trainer = Trainer.builder(problem.loss).l1Ratio(ratio).build();
    List<Fit> path = trainer.path(problem.dense());
    assertThat(path).hasSize(100);
    assertThat(Data.norm(Data.coefficients(path.getFirst().model()))).isZero();
    assertThat(
            Data.norm(
                Data.coefficients(
                    trainer
                        .path(problem.dense(), 0.999 * path.getFirst().report().lambda())
                        .getFirst()
                        .model())))
        .isPositive();
    path.forEach(fit -> problem.assertSolvedBy(fit.model()));
    assertThat(path.stream().mapToInt(fit -> fit.report().dataReads()).sum())
        .isLessThan(problem.outputs == 1 ? 40 : 90);
    assertThat(
            Data.coefficients(
                trainer.toBuilder().threads(3).build().path(problem.dense()).getLast().model()))
        .isDeepEqualTo(Data.coefficients(path.getLast().model()));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 1", "2, 1", "3, 0.5", "7, 1", "8, 1", "8, 0.5"})
  void wideSparseRowsGoByCoordinates(int kind, double ratio) {
    double[][] a = Data.thinned(Data.gaussian(200, 2500, random), 0.02, random);
    PenalisedProblem problem = new PenalisedProblem(a, kind, random);
    Arrays.stream(a).forEach(row -> row[5] += 10);
    try (CsrMatrix rows = Data.sparse(a, 2500, 1)) {
      problem.assertSolvedBy(
          Trainer.builder(problem.loss)
              .l1Ratio(ratio)
              .lambda(2e-3)
              .build()
              .fit(problem.on(Dataset.of(rows, problem.y)))
              .model());
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0", "7, 0", "7, 1", "8, 0"})
  void tallCategoriesTakeNewtonSteps(int kind, double ratio) {
    double[][] a = new double[10_000][100];
    for (double[] row : a) {
      IntStream.range(0, 3).forEach(k -> row[33 * k + random.nextInt(1 + random.nextInt(33))] = 1);
      row[99] = 5 + random.nextGaussian();
    }
    PenalisedProblem problem = new PenalisedProblem(a, kind, random);
    try (CsrMatrix rows = Data.sparse(a, 100, 1)) {
      Model model =
          Trainer.builder(problem.loss)
              .l1Ratio(ratio)
              .lambda(1e-4)
              .build()
              .fit(problem.on(Dataset.of(rows, problem.y)))
              .model();
      problem.assertSolvedBy(model);
      assertThat(model.report().dataReads()).isLessThan(80);
    }
  }

  /** The last has more coefficients in use than a cluster's factor holds. */
  @ParameterizedTest
  @CsvSource({"1, 1, 30", "7, 0, 30", "7, 1, 30", "8, 0.5, 30", "0, 0.01, 1500"})
  void aClusterAgreesThoughItLosesShards(int kind, double ratio, int columns) {
    PenalisedProblem problem =
        new PenalisedProblem(
            Data.thinned(Data.gaussian(60, columns, random), columns > 100 ? 1 : 0.3, random),
            kind,
            random);
    SimulatedCluster cluster =
        new SimulatedCluster(problem.a, problem.y, problem.weights, 20, 20, 60);
    cluster.offsets = problem.offsets;
    cluster.beforeJob =
        job -> {
          if (job % 7 == 0) {
            cluster.slots.getFirst().close();
          }
        };
    problem.assertSolvedBy(
        cluster.fit(Trainer.builder(problem.loss).l1Ratio(ratio).lambda(0.01).build()).model());
  }

  @Test
  void aSparseModelIsStoredAndScoredWithoutItsZeros() throws IOException {
    PenalisedProblem problem = new PenalisedProblem(Data.gaussian(30, 3000, random), 8, random);
    Trainer trainer = Trainer.builder(problem.loss).l1Ratio(1).lambda(0.05).build();
    Model fitted = trainer.fit(problem.dense()).model();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    fitted.save(file);
    assertThat(file.size()).isLessThan(4000);
    Model model = Model.load(new ByteArrayInputStream(file.toByteArray()));
    assertThat(model.l1Ratio()).isEqualTo(1);
    assertThat(Data.coefficients(model)).isDeepEqualTo(Data.coefficients(fitted));
    double[] row = problem.a[0];
    Data.viewF32(problem.a);
    double[] expected =
        IntStream.range(0, 3)
            .mapToDouble(c -> Data.dot(row, model.coefficients(c)) + model.intercept(c))
            .toArray();
    float[] narrow = new float[row.length];
    MatrixView.of(row).copyTo(narrow);
    double[] batch = new double[3];
    model.scores(MatrixView.of(row, 1, row.length), MatrixView.of(batch, 1, 3));
    for (double[] scores :
        List.of(
            batch,
            model.scores(row),
            model.scores(narrow),
            model.scores(IntStream.range(0, row.length).toArray(), row))) {
      assertThat(scores).containsExactly(expected, within(1e-12));
    }
    problem.assertSolvedBy(trainer.fit(problem.dense(), model).model());
  }

  @Test
  void foldsScoreWithTheirOffsetsAndTheSimplestLambdaIsWithinOneError() {
    PenalisedProblem problem = new PenalisedProblem(Data.gaussian(90, 10, random), 6, random);
    Trainer trainer = Trainer.builder(problem.loss).l1Ratio(1).build();
    CrossValidation search =
        trainer.crossValidate(
            problem.dense(),
            Folds.of(IntStream.range(0, 90).map(i -> i % 3).toArray()),
            Metric.DEVIANCE);
    int best = search.bestIndex();
    Model fold = search.model(best, 0);
    double deviance = 0;
    double total = 0;
    for (int i = 0; i < 90; i += 3) {
      double ratio = problem.y[i] / Math.exp(fold.scores(problem.a[i])[0] + problem.offsets[i]);
      deviance += problem.weights[i] * 2 * (ratio - 1 - Math.log(ratio));
      total += problem.weights[i];
    }
    assertThat(search.score(best, 0)).isCloseTo(deviance / total, within(1e-10));
    assertThat(search.simplestIndex())
        .isEqualTo(
            IntStream.range(0, 99)
                .filter(l -> search.mean(l) <= search.mean(best) + search.standardError(best))
                .findFirst()
                .orElseThrow())
        .isLessThan(best);
  }

  @Test
  void whatCannotBeProvenOrFittedIsRefused() {
    Dataset data = Dataset.of(MatrixView.of(new double[] {1, 2, 3}), new double[] {2, 0, -1});
    assertThatThrownBy(() -> Trainer.builder(Loss.hinge()).l1Ratio(1).build())
        .hasMessageContaining("needs a smooth loss");
    assertThatThrownBy(
            () -> Trainer.builder(Loss.squared()).l1Ratio(1).kernel(Kernel.rbf()).build())
        .hasMessageContaining("explicit features");
    assertThatThrownBy(() -> Trainer.builder(Loss.relu()).l1Ratio(1).lambda(9).build().fit(data))
        .hasMessageContaining("no lower bound");
    assertThatThrownBy(() -> Trainer.builder(Loss.gamma()).build().fit(data))
        .hasMessageContaining("must be positive, but one is 0.0 at row 1");
    assertThatThrownBy(() -> Trainer.builder(Loss.tweedie(1.5)).build().fit(data))
        .hasMessageContaining("negative, but one is -1.0 at row 2");
    assertThatThrownBy(() -> Loss.tweedie(3)).hasMessageContaining("from 1 to 2");
    assertThatThrownBy(() -> data.withExposure(new double[] {1, 0, 1}))
        .hasMessageContaining("is 0.0 at row 1");
    assertThatThrownBy(
            () -> Trainer.builder(Loss.squared()).build().fit(data.withOffsets(new double[3])))
        .hasMessageContaining("need the poisson");
  }

  /**
   * One round cannot hold every column that matters, and with A = I the optimum has a closed form.
   */
  @Test
  void theGapCoversColumnsThatAreStillMissing() {
    int n = 1500;
    double lambda = 0.1 / n;
    MatrixView identity = MatrixView.of(new double[n * n], n, n);
    identity.setIdentity();
    double[] targets = new Random(5).doubles(n, 1, 2).toArray();
    FitReport report =
        Trainer.builder(Loss.squared())
            .intercept(false)
            .lambda(lambda)
            .l1Ratio(1)
            .maxRounds(1)
            .build()
            .fit(Dataset.of(identity, targets))
            .report();
    double optimum = Arrays.stream(targets).map(y -> 0.005 / n + lambda * (y - 0.1)).sum();
    assertThat(report.converged()).isFalse();
    assertThat(report.objective() - optimum)
        .isBetween(0.01, report.relativeGap().orElseThrow() * report.objective());
  }
}

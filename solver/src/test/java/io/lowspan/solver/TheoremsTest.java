package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.MatrixView;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's guarantees for its two algorithms, and what happens outside them. */
final class TheoremsTest {
  private static final int ROWS = 80;
  private static final int COLUMNS = 60;

  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  /** One shot is Theorem 1, and T rounds Theorem 2: the error is (mu Z^2 / 2 lambda)^(T / 2). */
  @ParameterizedTest
  @MethodSource("seeds")
  void errorContractsAsPromisedUnderTheProviso(int seed) {
    Random random = new Random(seed);
    Loss loss = seed % 2 == 0 ? Loss.logistic() : Loss.squared();
    double[][] a = Data.decaying(ROWS, COLUMNS, COLUMNS, 1 + seed % 3 / 2.0, random);
    double[] y = Data.labels(loss, a, random);
    MatrixView features = Data.view(a);
    Dataset data = Dataset.of(features, y);
    Sketch sketch =
        (seed % 4 < 2 ? Sketch.gaussian() : Sketch.sparse())
            .withSize(8 + seed)
            .withPower(seed / 16);
    Trainer.Builder builder =
        Trainer.builder(loss).intercept(false).sketch(sketch).seed(seed).method(Method.ONE_SHOT);
    try (Subspace subspace = builder.build().sketch(features)) {
      double z = residualNorm(a, subspace.q());
      double mu = (loss.isClassification() ? 0.25 : 1) / ROWS;
      double lambda = 2 * mu * z * z * (1.01 + seed % 5);
      double factor = z * Math.sqrt(mu / (2 * lambda));
      double[] best = DenseNewton.solve(a, y, loss, lambda, false).coefficients[0];
      Model once = builder.lambda(lambda).build().fit(data, subspace).model();
      assertThat(Data.distance(once.coefficients(0), best))
          .isLessThanOrEqualTo(factor * Data.norm(best));
      builder.method(Method.ITERATIVE).tolerance(1e-15);
      for (int rounds = 1; rounds <= 5; rounds++) {
        Fit fit = builder.maxRounds(rounds).build().fit(data, subspace);
        double error = Data.distance(fit.bestModel().coefficients(0), best);
        assertThat(error).isLessThanOrEqualTo(Math.pow(factor, rounds) * Data.norm(best));
        assertThat(error).isLessThanOrEqualTo(fit.report().absoluteErrorBound());
      }
      assertThat(builder.tolerance(1e-8).maxRounds(100).build().fit(data).report().converged())
          .isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneShotSolvesALowRankProblemExactly(boolean intercept) {
    Random random = new Random(1);
    double[][] a = Data.decaying(200, 150, 10, 0.5, random);
    double[] y = Data.labels(Loss.logistic(), a, random);
    Fit fit =
        Trainer.builder(Loss.logistic())
            .lambda(1e-4)
            .intercept(intercept)
            .method(Method.ONE_SHOT)
            .sketch(Sketch.gaussian().withSize(13))
            .build()
            .fit(Dataset.of(Data.view(a), y));
    assertThat(fit.report().sketchSize()).isEqualTo(10);
    assertThat(fit.report().stopReason()).isEqualTo(StopReason.ONE_SHOT);
    assertThat(fit.model().report().errorBound()).isLessThan(1e-10);
    Expect.trueBound(fit, DenseNewton.solve(a, y, Loss.logistic(), 1e-4, intercept));
  }

  @Test
  void iterativeReportsDivergenceAndKeepsItsBestIterate() {
    Random random = new Random(2);
    double[][] a = Data.decaying(200, 100, 100, 0.5, random);
    double[] y = Data.labels(Loss.squared(), a, random);
    Dataset data = Dataset.of(Data.view(a), y);
    Trainer.Builder builder =
        Trainer.builder(Loss.squared()).lambda(1e-4).sketch(Sketch.gaussian().withSize(8));
    Fit fit = builder.method(Method.ITERATIVE).build().fit(data);
    DenseNewton reference = DenseNewton.solve(a, y, Loss.squared(), 1e-4, true);
    assertThat(fit.report().stopReason()).isEqualTo(StopReason.DIVERGED);
    assertThat(fit.report().rounds()).isLessThan(6);
    assertThatThrownBy(fit::model)
        .isInstanceOf(NotConvergedException.class)
        .hasMessageContaining("larger sketch");
    Expect.trueBound(fit, reference);
    Model first = builder.method(Method.ONE_SHOT).build().fit(data).model();
    assertThat(fit.bestModel().coefficients(0)).containsExactly(first.coefficients(0));
    Expect.optimum(builder.method(Method.REFINE).build().fit(data), reference, 1e-3);
  }

  /** Returns Z, the spectral norm of {@code A (I - Q Q^T)}, by the power method. */
  private static double residualNorm(double[][] a, MatrixView q) {
    double[][] rest = Arrays.stream(a).map(double[]::clone).toArray(double[][]::new);
    for (int c = 0; c < q.columns(); c++) {
      int column = c;
      double[] direction = IntStream.range(0, COLUMNS).mapToDouble(j -> q.get(j, column)).toArray();
      for (double[] row : rest) {
        double along = Data.dot(row, direction);
        Arrays.setAll(row, j -> row[j] - along * direction[j]);
      }
    }
    double[] v = Data.ones(COLUMNS);
    for (int step = 0; step < 1000; step++) {
      double[] next = new double[COLUMNS];
      double length = Data.norm(v);
      for (double[] row : rest) {
        double along = Data.dot(row, v) / length;
        for (int j = 0; j < COLUMNS; j++) {
          next[j] += along * row[j];
        }
      }
      v = next;
    }
    return Math.sqrt(Data.norm(v));
  }
}

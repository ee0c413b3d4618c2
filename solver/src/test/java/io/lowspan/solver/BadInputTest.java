package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.kernels.Gaussian;
import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of bad input is refused with its cause and its place. */
final class BadInputTest {
  private static final MatrixView FOUR = MatrixView.of(new double[] {1, 2, 3, 4});
  private static final Trainer LOGISTIC = Trainer.builder(Loss.logistic()).build();

  static Stream<Trainer> trainers() {
    return Stream.of(
        LOGISTIC,
        LOGISTIC.toBuilder().sketch(Sketch.none()).build(),
        LOGISTIC.toBuilder().sketch(Sketch.sparse().withSize(8)).build(),
        LOGISTIC.toBuilder().sketch(Sketch.gaussian().withSize(8)).method(Method.ONE_SHOT).build(),
        LOGISTIC.toBuilder().featureMap(FeatureMap.fourier(16, 1e-3)).build(),
        LOGISTIC.toBuilder().scaling(Scaling.STANDARD).threads(2).build());
  }

  /** The matrix is large enough for its statistics to come from a sample that misses the row. */
  @ParameterizedTest
  @MethodSource("trainers")
  void aNonFiniteFeatureIsLocated(Trainer trainer) {
    try (Matrix a = Matrix.allocate(Precision.F32, 9000, 256)) {
      Gaussian.fill(a, 1);
      double[] w = Data.ones(9000);
      Dataset data = Dataset.of(a, IntStream.range(0, 9000).map(i -> i % 2).toArray());
      for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
        a.set(8999, 77, bad);
        assertThatThrownBy(() -> trainer.fit(data.withWeights(w)))
            .isInstanceOf(InvalidDataException.class)
            .hasMessageContaining(bad + " at row 8999, column 77");
        w[8999] = 0;
      }
    }
  }

  @Test
  void aSparseNaNIsLocatedInTheUsersColumns() {
    try (CsrMatrix a = Data.sparse(new double[][] {{1, 0}, {0, Double.NaN}}, 5000, 4000)) {
      assertThatThrownBy(() -> LOGISTIC.fit(Dataset.of(a, new int[] {0, 1})))
          .isInstanceOfSatisfying(
              InvalidDataException.class,
              e -> assertThat(List.of(e.row(), e.column())).containsExactly(1, 4000));
    }
  }

  @Test
  void badLabelsAndWeightsAreRefused() {
    Dataset good = Dataset.of(FOUR, new int[] {0, 1, 0, 1});
    refused(() -> Dataset.of(FOUR, new int[3]), "4 rows of features but 3 labels");
    refused(() -> Dataset.of(FOUR, new double[] {0, 1, Double.NaN, 1}), "NaN at row 2");
    refused(() -> Dataset.of(FOUR, new String[] {"a", null, "b", "b"}), "missing at row 1");
    refused(() -> Dataset.of(FOUR.block(0, 0, 0, 1), new int[0]), "nothing to fit");
    refused(() -> good.withWeights(new double[] {1, -1, 1, 1}), "-1.0 at row 1");
    refused(() -> good.withWeights(new double[4]), "sum to 0");
    refused(
        () -> LOGISTIC.fit(Dataset.of(FOUR, new String[] {"cat", "cat", "cat", "cat"})),
        "class \"cat\"");
    refused(() -> LOGISTIC.fit(good.withWeights(new double[] {0, 1, 0, 1})), "class \"1\"");
    refused(
        () -> LOGISTIC.toBuilder().classWeight("dog", 2).build().fit(good),
        "no class \"dog\" among 0, 1");
    refused(
        () ->
            LOGISTIC.fit(
                Dataset.of(MatrixView.of(new double[] {1e200, 1, 2, 3}), new int[] {0, 1, 0, 1})),
        "rescale");
    double[] real = new Random(1).doubles(200).toArray();
    refused(() -> LOGISTIC.fit(Dataset.of(MatrixView.of(real), real)), "use a regression loss");
    Trainer poisson = Trainer.builder(Loss.poisson()).build();
    refused(() -> poisson.fit(Dataset.of(FOUR, new int[4])), "all Poisson counts are 0");
    refused(() -> poisson.fit(Dataset.of(FOUR, new int[] {1, 1, 1, -2})), "-2.0 at row 3");
    refused(
        () -> poisson.fit(Dataset.of(FOUR, new String[] {"1", "2", "x", "3"})), "\"x\" at row 2");
  }

  @Test
  void badOptionsAreRefused() {
    refused(() -> LOGISTIC.toBuilder().lambda(0), "without a penalty");
    refused(() -> LOGISTIC.toBuilder().lambda(Double.NaN), "NaN");
    refused(
        () -> LOGISTIC.path(Dataset.of(FOUR, new int[] {0, 1, 0, 1}), 1, -1),
        "lambda must be positive");
    refused(() -> LOGISTIC.toBuilder().tolerance(-1), "tolerance");
    refused(() -> Loss.quantile(1), "between 0 and 1");
    refused(() -> Sketch.none().withSize(4), "takes no size");
    refused(() -> Trainer.builder(Loss.hinge()).method(Method.ITERATIVE).build(), "smooth loss");
    refused(() -> Trainer.builder(Loss.hinge()).multiclass(Multiclass.SOFTMAX).build(), "logistic");
    refused(() -> Trainer.builder(Loss.squared()).balancedClassWeights().build(), "no classes");
  }

  private static void refused(ThrowingCallable call, String message) {
    assertThatThrownBy(call)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }
}

package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Small problems whose answers are known from scikit-learn, SciPy or by hand. */
final class KnownAnswersTest {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Table(double[][] a, double[] y) {}

  private static Table heartScale() throws IOException {
    List<String> lines = Files.readAllLines(Data.file("formats/libsvm/heart_scale"));
    Table table = new Table(new double[lines.size()][13], new double[lines.size()]);
    for (int i = 0; i < lines.size(); i++) {
      String[] fields = lines.get(i).strip().split("[ :]+", -1);
      table.y()[i] = Double.parseDouble(fields[0]);
      for (int f = 1; f < fields.length; f += 2) {
        table.a()[i][Integer.parseInt(fields[f]) - 1] = Double.parseDouble(fields[f + 1]);
      }
    }
    return table;
  }

  @Test
  void heartScaleMatchesScikitLearn() throws IOException {
    Table heart = heartScale();
    try (CsrMatrix rows = Data.sparse(heart.a(), 13, 1)) {
      Model model =
          Trainer.builder(Loss.logistic())
              .intercept(false)
              .tolerance(1e-8)
              .build()
              .fit(Dataset.of(rows, heart.y()))
              .model();
      assertThat(model.lambda()).isEqualTo(1.0 / 270);
      assertThat(model.report().objective()).isCloseTo(0.363802961141, within(1e-12));
      assertThat(Arrays.copyOf(model.coefficients(0), 3))
          .containsExactly(new double[] {0.350095, 0.679173, 1.157797}, within(1e-6));
      Scorer scorer = model.newScorer();
      assertThat(
              IntStream.range(0, 270)
                  .filter(i -> 2 * scorer.classify(heart.a()[i]) - 1 == heart.y()[i])
                  .count())
          .isEqualTo(226);
    }
  }

  @Test
  void oneRoundOnATinySketchSaysThatItDidNotConverge() throws IOException {
    Table heart = heartScale();
    Fit fit =
        Trainer.builder(Loss.logistic())
            .intercept(false)
            .sketch(Sketch.auto().withSize(2))
            .maxRounds(1)
            .build()
            .fit(Dataset.of(Data.view(heart.a()), heart.y()));
    assertThat(fit.report().stopReason()).isEqualTo(StopReason.ROUND_LIMIT);
    assertThat(fit.report().rounds()).isEqualTo(1);
    assertThat(fit.report().errorBound()).isFinite();
    assertThatThrownBy(fit::model)
        .isInstanceOf(NotConvergedException.class)
        .hasMessageContaining("did not converge");
    Expect.trueBound(
        fit, DenseNewton.solve(heart.a(), heart.y(), Loss.logistic(), 1.0 / 270, false));
  }

  @Test
  void unscaledBreastCancerMatchesScikitLearn() throws IOException {
    double[][] table =
        Files.readAllLines(Data.file("formats/csv/breast_cancer.csv")).stream()
            .skip(1)
            .map(line ->
                Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    MatrixView all = Data.view(table);
    Dataset data = Dataset.of(all.block(0, 0, 569, 30), all.column(30));
    for (Sketch sketch : List.of(Sketch.auto(), Sketch.sparse().withSize(8))) {
      Model model =
          Trainer.builder(Loss.logistic()).sketch(sketch).tolerance(1e-8).build().fit(data).model();
      assertThat(model.report().objective()).isCloseTo(0.094542374746, within(1e-12));
      assertThat(model.intercept(0)).isCloseTo(28.08900, within(1e-5));
    }
  }

  @ParameterizedTest
  @CsvSource({"1e-2, 3.359275045", "1e-8, 15.668996568"})
  void twoSeparablePoints(double lambda, double expected) {
    Dataset data = Dataset.of(MatrixView.of(new double[] {1, -1}), new int[] {1, -1});
    Model model =
        Trainer.builder(Loss.logistic())
            .lambda(lambda)
            .intercept(false)
            .tolerance(1e-11)
            .build()
            .fit(data)
            .model();
    assertThat(model.coefficients(0)[0]).isCloseTo(expected, within(1e-9));
  }

  @Test
  void aHugePenaltyLeavesTheLogOdds() {
    double[][] a = Data.gaussian(10, 3, new Random(1));
    Dataset data = Dataset.of(Data.view(a), new int[] {1, 1, 1, 1, 1, 1, 1, 0, 0, 0});
    Model model = Trainer.builder(Loss.logistic()).lambda(1e6).build().fit(data).model();
    assertThat(model.intercept(0)).isCloseTo(Math.log(7.0 / 3), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "0, NONE, true",
    "0, STANDARD, true",
    "0, MAX, false",
    "0.1, NONE, true",
    "0.1, NONE, false",
    "1e6, STANDARD, true"
  })
  void anOptimumOfZeroConvergesAtOnce(double feature, Scaling scaling, boolean intercept) {
    double[] column = new double[1000];
    Arrays.fill(column, feature);
    Dataset data =
        Dataset.of(MatrixView.of(column), IntStream.range(0, 1000).map(i -> i / 500).toArray());
    Model model =
        Trainer.builder(Loss.logistic())
            .scaling(scaling)
            .intercept(intercept)
            .build()
            .fit(data)
            .model();
    assertThat(model.report().rounds()).isEqualTo(1);
    assertThat(model.coefficients(0)).containsExactly(0);
    assertThat(model.intercept(0)).isCloseTo(0, within(1e-14));
    assertThat(model.report().errorBound()).isZero();
    assertThat(model.report().objective()).isCloseTo(Math.log(2), within(1e-13));
  }

  static Stream<Loss> regressions() {
    return Stream.of(Loss.squared(), Loss.huber(1), Loss.poisson(), Loss.quantile(0.3));
  }

  @ParameterizedTest
  @MethodSource("regressions")
  void aConstantTargetIsPredictedByTheIntercept(Loss loss) {
    double[] y = new double[50];
    Arrays.fill(y, 3.3);
    Model model =
        Trainer.builder(loss)
            .build()
            .fit(Dataset.of(Data.view(Data.gaussian(50, 4, new Random(2))), y))
            .model();
    assertThat(model.prediction(model.intercept(0))).isCloseTo(3.3, within(1e-12));
    assertThat(model.coefficients(0)).containsOnly(0);
  }

  @Test
  void oneRowAndAnEmptySparseMatrixAreFitted() {
    Dataset single = Dataset.of(MatrixView.of(new double[] {3, 4}, 1, 2), new double[] {26});
    Model model = Trainer.builder(Loss.squared()).intercept(false).build().fit(single).model();
    assertThat(model.coefficients(0)).containsExactly(new double[] {3, 4}, within(1e-9));
    try (CsrMatrix empty = Data.sparse(new double[3][5], 1000, 1)) {
      Model mean =
          Trainer.builder(Loss.squared())
              .build()
              .fit(Dataset.of(empty, new int[] {1, 2, 6}))
              .model();
      assertThat(mean.intercept(0)).isCloseTo(3, within(1e-12));
    }
  }
}

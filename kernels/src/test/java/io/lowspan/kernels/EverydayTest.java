package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The small operations, each against a plain loop. */
class EverydayTest extends KernelTest {
  @ParameterizedTest
  @EnumSource
  void rowsAreGatheredShiftedAndSummed(Precision precision) {
    for (int trial = 0; trial < 12; trial++) {
      Reference a =
          new Reference(pick(1, 5, 33), pick(1, 7, 40), (_, _) -> random.nextInt(-99, 99));
      Operand input = new Operand(a, precision, random);
      int[] indices = random.ints(pick(0, 1, 9), 0, a.rows).toArray();
      Operand picked = Operand.blank(indices.length, a.columns, precision, random);
      Rows.gather(input.view, indices, picked.view, context);
      assertThat(picked.result().flat())
          .isEqualTo(
              new Reference(indices.length, a.columns, (i, j) -> a.get(indices[i], j)).flat());

      Operand across = Operand.blank(1, a.rows, precision, random);
      Operand down = Operand.blank(a.columns, 1, precision, random);
      Rows.sums(input.view, across.view, context);
      Rows.columnSums(input.view, down.view);
      assertThat(across.result().flat())
          .containsExactly(a.times(new Reference(a.columns, 1, (_, _) -> 1)).flat(), within(0.0));
      assertThat(down.result().flat())
          .containsExactly(new Reference(1, a.rows, (_, _) -> 1).times(a).flat(), within(0.0));

      Rows.addToEach(-0.5, down.view, input.view, context);
      VectorMath.relu(input.view, input.view, context);
      assertThat(input.result().flat())
          .containsExactly(
              new Reference(
                      a.rows,
                      a.columns,
                      (i, j) -> Math.max(0, a.get(i, j) - down.view.get(j, 0) / 2))
                  .flat(),
              within(0.0));
    }
    assertThatThrownBy(() ->
            Rows.gather(MatrixView.of(new double[2]), new int[] {2}, MatrixView.of(new double[1])))
        .hasMessage("there is no row 2 in a 2 x 1 F64 matrix");
  }

  @ParameterizedTest
  @EnumSource
  void softmaxTakesLargeAndMaskedScores(Precision precision) {
    for (int columns : new int[] {1, 3, 37}) {
      Reference small =
          new Reference(
              5,
              columns,
              (_, j) -> j == 2 ? Double.NEGATIVE_INFINITY : random.nextInt(-80, 80) / 8.0);
      Reference powers = new Reference(5, columns, (i, j) -> Math.exp(small.get(i, j)));
      Reference sums = powers.times(new Reference(columns, 1, (_, _) -> 1));
      Reference exact = new Reference(5, columns, (i, j) -> powers.get(i, j) / sums.get(i, 0));
      Operand x =
          new Operand(
              new Reference(5, columns, (i, j) -> small.get(i, j) + 5000 * (i - 2)),
              precision,
              random);
      Rows.softmax(x.view, x.view, context);
      assertThat(x.result().errorRatio(exact, exact, precision)).isLessThan(8);
      x.view.set(3, 0, Double.NaN);
      assertThatThrownBy(() -> Rows.softmax(x.view, x.view))
          .hasMessage("row 3 has no softmax: its largest element is NaN");
    }
  }

  @ParameterizedTest
  @EnumSource
  void halfStoredMatricesMultiplyAndSolve(Precision precision) {
    for (int n : new int[] {1, 2, 9, 30}) {
      checkHalves(n, precision);
    }
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void halfStoredMatricesOfSeveralBands(Precision precision) {
    checkHalves(401, precision);
  }

  /** The matrix min(i, j) has a factor of ones, a tridiagonal inverse, and known eigenvalues. */
  @ParameterizedTest
  @EnumSource
  void choleskysInverseAndDeterminantAndEigenvaluesAlone(Precision precision) {
    for (int n : new int[] {1, 2, 33}) {
      Reference a =
          new Reference(n, n, (i, j) -> 4 * (1 + Math.min(i, j)))
              .triangle(Triangle.LOWER, Double.NaN);
      Operand factor = new Operand(a, precision, random);
      Operand values = Operand.blank(1, n, precision, random);
      SymmetricEigen.values(factor.view, values.view, context);
      double[] exact =
          IntStream.range(0, n)
              .mapToDouble(i -> Math.pow(Math.cos((n - i) * Math.PI / (2 * n + 1)), -2))
              .sorted()
              .toArray();
      assertThat(values.result().flat())
          .containsExactly(exact, within(60 * precision.epsilon() * exact[n - 1]));
      Cholesky.factorInPlace(factor.view, context);
      assertThat(Cholesky.logDeterminant(factor.view)).isCloseTo(n * Math.log(4), within(1e-13));
      Operand inverse = Operand.blank(n, n, precision, random);
      Cholesky.inverse(factor.view, inverse.view, context);
      assertThat(inverse.result().scale(4).flat())
          .containsExactly(
              new Reference(
                      n, n, (i, j) -> i == j ? (i == n - 1 ? 1 : 2) : Math.abs(i - j) == 1 ? -1 : 0)
                  .flat(),
              within(0.0));
      double[] row = new double[n];
      row[0] = 4;
      Cholesky.solveInPlace(factor.view, MatrixView.of(row, 1, n), context);
      assertThat(row)
          .containsExactly(
              inverse
                  .result()
                  .scale(4)
                  .transposed()
                  .times(new Reference(n, 1, (i, _) -> i == 0 ? 1 : 0))
                  .flat(),
              within(0.0));
    }
  }

  private void checkHalves(int n, Precision precision) {
    for (Triangle triangle : Triangle.values()) {
      Reference whole =
          Reference.random(n, n, random).symmetric().scale(1.0 / Integer.highestOneBit(2 * n));
      Reference b = Reference.random(n, pick(1, 3, 20), random);
      Reference c = Reference.random(n, b.columns, random);
      Operand stored = new Operand(whole.triangle(triangle, Double.NaN), precision, random);
      Operand sum = new Operand(c, precision, random);
      Blas.symm(
          triangle,
          0.5,
          stored.view,
          new Operand(b, precision, random).view,
          2,
          b.columns == 1 ? sum.view.transposed() : sum.view,
          context);
      assertThat(
              sum.result()
                  .errorRatio(
                      c.scale(2).plus(0.5, whole.times(b)),
                      c.abs().scale(2).plus(0.5, whole.abs().times(b.abs())),
                      precision))
          .isLessThan(16);

      Reference half = whole.triangle(triangle, 0);
      Operand product = new Operand(b, precision, random);
      Blas.trmm(triangle, -2, stored.view, product.view, context);
      assertThat(
              product
                  .result()
                  .errorRatio(
                      half.times(b).scale(-2), half.abs().times(b.abs()).scale(2), precision))
          .isLessThan(16);

      stored.view.diagonal().fill(pickScalar(0, Double.NaN));
      Reference unit = new Reference(n, n, (i, j) -> i == j ? 1 : half.get(i, j));
      Operand x = new Operand(b, precision, random);
      Blas.trmm(triangle, Diagonal.UNIT, 1, stored.view, x.view, context);
      assertThat(x.result().errorRatio(unit.times(b), unit.abs().times(b.abs()), precision))
          .isLessThan(16);
      Blas.trsm(triangle, Diagonal.UNIT, 1, stored.view, x.view, context);
      assertThat(x.result().flat()).containsExactly(b.flat(), within(30 * precision.epsilon()));
    }
  }
}

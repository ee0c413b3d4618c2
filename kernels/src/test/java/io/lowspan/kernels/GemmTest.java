package io.lowspan.kernels;

import static io.lowspan.memory.Precision.F32;
import static io.lowspan.memory.Precision.F64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.kernels.Operand.Layout;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GemmTest extends KernelTest {
  private static final int[] BLAS_SIZES = {0, 1, 2, 3, 5, 9};

  @ParameterizedTest
  @EnumSource
  void theReferenceBlasSizesInEveryLayout(Precision precision) {
    for (int m : BLAS_SIZES) {
      for (int n : BLAS_SIZES) {
        for (int k : BLAS_SIZES) {
          for (int trial = 0; trial < 6; trial++) {
            check(m, n, k, precision, precision, precision);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyShapeToJustPastATileIsExactOnIntegers(Precision precision) {
    for (int m = 1; m <= 19; m += m < 11 ? 1 : 4) {
      for (int n = 1; n <= 83; n++) {
        Reference a = new Reference(m, pick(1, 2, 3), (_, _) -> random.nextInt(-9, 10));
        Reference b = new Reference(a.columns, n, (_, _) -> random.nextInt(-9, 10));
        Reference c = new Reference(m, n, (_, _) -> random.nextInt(-9, 10));
        for (Layout layout : new Layout[] {Layout.ROWS, Layout.COLUMNS}) {
          Operand out = new Operand(c, precision, Layout.ROWS);
          Blas.gemm(
              2,
              new Operand(a, precision, layout).view,
              new Operand(b, precision, layout).view,
              3,
              out.view,
              context);
          assertThat(out.result().plus(-2, a.times(b)).plus(-3, c).norm1())
              .as("%s, %s", out, layout)
              .isZero();
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void shapesAroundTheBlockSizes(Precision precision) {
    for (int trial = 0; trial < 6; trial++) {
      check(
          pick(17, 47, 49),
          pick(17, 33, 65),
          pick(255, 256, 257, 385, 513),
          precision,
          precision,
          precision);
      check(pick(17, 25), pick(255, 513, 1025, 2100), pick(3, 20), precision, precision, precision);
      check(pick(1025, 2049), pick(3, 17, 33), pick(2, 7), precision, precision, precision);
      check(
          pick(3, 17, 20),
          pick(3, 17, 20),
          pick(1023, 1024, 2100),
          precision,
          precision,
          precision);
    }
  }

  @Test
  void skinnyProductsInEveryMixOfPrecisions() {
    for (int width = 1; width <= 17; width++) {
      for (int mix = 0; mix < 8; mix++) {
        Precision data = (mix & 1) == 0 ? F32 : F64;
        Precision sums = (mix & 2) == 0 ? F32 : F64;
        Precision thin = mix < 4 ? sums : data;
        check(pick(17, 18, 49, 67), width, pick(16, 31, 32, 33, 130, 1100), data, thin, sums);
        check(width, pick(17, 18, 49, 67), pick(16, 31, 32, 33, 130, 1100), thin, data, sums);
        check(
            width, pick(512, 513, 527, 530), pick(3, 4, 22, width < 5 ? 261 : 8), thin, data, sums);
      }
    }
  }

  /** Its rows are cut into tasks, runs and batches, and the last of each may be short or empty. */
  @ParameterizedTest
  @EnumSource
  void aTallMatrixTimesAFewColumns(Precision precision) {
    for (int rows : new int[] {130, 191, 193, 385, 386, 513, 514, 517, 579, 1030}) {
      check(rows, pick(1, 2, 3), pick(16, 21, 48, 67), precision, precision, precision);
      check(rows, pick(1, 2, 3), pick(16, 21, 48, 67), F32, precision, precision);
      check(pick(1, 3), pick(128, 131, 300), rows, precision, F32, precision);
    }
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void shapesOfManyTasks(Precision precision) {
    for (int trial = 0; trial < 8; trial++) {
      check(pick(260, 301), pick(270, 600), pick(270, 530), precision, precision, precision);
      check(pick(100, 803), pick(1, 10, 16), pick(3100, 7001), F32, precision, precision);
      check(pick(1, 10, 16), pick(2100, 9001), pick(40, 300), precision, F32, precision);
      check(pick(1, 2, 10), pick(40, 129), 9000, precision, precision, precision);
      check(pick(11, 13, 16), pick(515, 4100), pick(261, 530), precision, precision, precision);
    }
  }

  @ParameterizedTest
  @EnumSource
  void zeroScalarsIgnoreNan(Precision precision) {
    for (int n : new int[] {3, 20, 140}) {
      Operand nan = Operand.blank(n, n, precision, random);
      Operand c = Operand.blank(n, n, precision, random);
      Blas.gemm(0, nan.view, nan.view, 0, c.view);
      assertThat(c.result().flat()).containsOnly(0);
    }
  }

  @Test
  void nanAndInfinityReachOnlyTheirOwnRow() {
    for (int columns : new int[] {1, 10, 40}) {
      Reference a =
          new Reference(
              21,
              70,
              (i, j) ->
                  (i == 20 && j == 69)
                      ? Double.POSITIVE_INFINITY
                      : (i == 3 && j == 0) ? Double.NaN : 1);
      Operand c = Operand.blank(21, columns, F32, random);
      Blas.gemm(
          1,
          new Operand(a, F32, Layout.ROWS).view,
          new Operand(new Reference(70, columns, (_, _) -> 1), F32, random).view,
          0,
          c.view);
      Reference expected =
          new Reference(
              21, columns, (i, _) -> i == 20 ? Double.POSITIVE_INFINITY : i == 3 ? Double.NaN : 70);
      assertThat(c.result().flat()).isEqualTo(expected.flat());
    }
  }

  @ParameterizedTest
  @EnumSource
  void gemvTakesRowsOrColumnsAsVectors(Precision precision) {
    for (int trial = 0; trial < 60; trial++) {
      Reference a = Reference.random(pick(0, 1, 5, 70), pick(0, 1, 5, 70), random);
      Reference x = Reference.random(a.columns, 1, random);
      Operand y = Operand.blank(a.rows, 1, precision, random);
      MatrixView xView = new Operand(x, precision, random).view;
      Blas.gemv(
          1,
          new Operand(a, precision, random).view,
          trial % 2 == 0 ? xView : xView.transposed(),
          0,
          trial % 3 == 0 ? y.view : y.view.transposed());
      assertThat(y.result().errorRatio(a.times(x), a.abs().times(x.abs()), precision))
          .isLessThan(16);
    }
  }

  @Test
  void illegalArgumentsAreRefusedBeforeAnyWrite() {
    try (Matrix parent = Matrix.allocate(F64, 4, 8)) {
      MatrixView left = parent.block(0, 0, 4, 4);
      MatrixView right = parent.block(0, 4, 4, 4);
      MatrixView readOnly = MatrixView.of(parent.segment().asReadOnly(), F64, 4, 4);
      left.set(0, 0, 3);
      assertThatThrownBy(() -> Blas.gemm(1, parent, left, 0, right))
          .hasMessage("cannot multiply a 4 x 8 F64 matrix by a 4 x 4 F64 matrix");
      assertThatThrownBy(() -> Blas.gemm(1, left, parent, 0, right))
          .hasMessageContaining("C must be 4 x 8");
      assertThatThrownBy(() -> Blas.gemm(1, left, right, 0, left.transposed()))
          .hasMessage("the output C overlaps A");
      assertThatThrownBy(() -> Blas.gemm(1, left, right, 0, right))
          .hasMessage("the output C overlaps B");
      assertThatThrownBy(() -> Blas.gemm(1, left, left, 0, readOnly))
          .hasMessageContaining("read-only");
      assertThatThrownBy(() -> Blas.gemv(1, left, right, 0, right.row(0)))
          .hasMessageContaining("x must be a vector of 4");
      Blas.gemm(1, left, left, 0, right);
      assertThat(right.get(0, 0)).isEqualTo(9);
    }
  }

  private void check(
      int m, int n, int k, Precision aPrecision, Precision bPrecision, Precision sums) {
    double alpha = random.nextInt(12) == 0 ? 0 : pickScalar(1, 0.75);
    double beta = pickScalar(0, 1, 1.25);
    Reference a = Reference.random(m, k, random);
    Reference b = Reference.random(k, n, random);
    Reference c = Reference.random(m, n, random);
    Operand left = new Operand(a, aPrecision, random);
    Operand right = new Operand(b, bPrecision, random);
    Operand out = beta == 0 ? Operand.blank(m, n, sums, random) : new Operand(c, sums, random);
    Blas.gemm(alpha, left.view, right.view, beta, out.view, context);
    Reference scale = a.abs().times(b.abs()).scale(alpha).plus(beta, c.abs());
    assertThat(out.result().errorRatio(a.times(b).scale(alpha).plus(beta, c), scale, sums))
        .as("%s = %s (%s) (%s) + %s C", out, alpha, left, right, beta)
        .isLessThan(16);
    left.assertUnchanged();
    right.assertUnchanged();
  }
}

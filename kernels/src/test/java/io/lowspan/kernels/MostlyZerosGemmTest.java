package io.lowspan.kernels;

import static io.lowspan.memory.Precision.F32;
import static io.lowspan.memory.Precision.F64;
import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.kernels.Operand.Layout;
import io.lowspan.memory.Precision;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shapes at which GEMM skips the zeros of A. */
class MostlyZerosGemmTest extends KernelTest {
  @ParameterizedTest
  @EnumSource
  void integersAreExactWithEmptyAndFullRows(Precision precision) {
    Reference a =
        new Reference(
            513, 129, (i, _) -> i == 5 || (i != 6 && random.nextInt(100) == 0) ? integer() : 0);
    Reference b = new Reference(129, 1027, (_, _) -> integer());
    Operand out = new Operand(new Reference(513, 1027, (i, j) -> i - j), precision, Layout.ROWS);
    Blas.gemm(
        2,
        new Operand(a, precision, Layout.ROWS).view,
        new Operand(b, precision, Layout.ROWS).view,
        3,
        out.view,
        context);
    Reference product = a.times(b);
    Reference expected = new Reference(513, 1027, (i, j) -> 2 * product.get(i, j) + 3 * (i - j));
    assertThat(out.result().plus(-1, expected).norm1()).isZero();
  }

  /** The cases pass, in turn, the longest chain, the most listed rows and the list's room. */
  @Tag("large")
  @ParameterizedTest
  @CsvSource({
    "512, 1100, F32, F32, HEAP_COLUMNS, HEAP_ROWS, 0",
    "2100, 130, F64, F32, COLUMNS, ROWS, 1.25",
    "1400, 500, F64, F64, ROWS, GAPLESS, 0"
  })
  void largeShapesAreAccurateWithTheSameBitsOnOneThread(
      int m, int k, Precision sums, Precision ofB, Layout bLayout, Layout cLayout, double beta) {
    Reference a = new Reference(m, k, (_, _) -> random.nextInt(9) < 2 ? random.nextFloat() : 0);
    Reference b = new Reference(k, 1030, (_, _) -> random.nextFloat());
    Reference c = new Reference(m, 1030, (_, _) -> beta == 0 ? Double.NaN : random.nextFloat());
    Operand left = new Operand(a, sums, Layout.ROWS);
    Operand right = new Operand(b, ofB, bLayout);
    Operand shared = new Operand(c, sums, cLayout);
    Operand alone = new Operand(c, sums, cLayout);
    Blas.gemm(0.75, left.view, right.view, beta, shared.view, context);
    Blas.gemm(0.75, left.view, right.view, beta, alone.view);
    Reference product = a.times(b).scale(0.75);
    Reference expected = beta == 0 ? product : product.plus(beta, c);
    Reference result = shared.result();
    assertThat(result.errorRatio(expected, expected, sums)).isLessThan(16);
    assertThat(alone.result().plus(-1, result).norm1()).isZero();
  }

  @Tag("large")
  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY})
  void zeroTimesWhatIsNotFiniteIsNan(double value) {
    Reference result =
        multiply(
            F32,
            new Reference(512, 128, (_, k) -> k == 0 ? 1 : 0),
            new Reference(128, 1024, (k, j) -> k == 77 && j == 1023 ? value : 2));
    assertThat(result.flat())
        .isEqualTo(new Reference(512, 1024, (_, j) -> j == 1023 ? Double.NaN : 2).flat());
  }

  @Tag("large")
  @Test
  void nanInAIsNotTakenForZero() {
    Reference result =
        multiply(
            F64,
            new Reference(512, 128, (i, k) -> i == 9 && k == 127 ? Double.NaN : 0),
            new Reference(128, 1024, (_, _) -> 2));
    assertThat(result.flat())
        .isEqualTo(new Reference(512, 1024, (i, _) -> i == 9 ? Double.NaN : 0).flat());
  }

  private Reference multiply(Precision precision, Reference a, Reference b) {
    Operand out =
        new Operand(new Reference(a.rows, b.columns, (_, _) -> 7), precision, Layout.ROWS);
    Blas.gemm(
        1,
        new Operand(a, precision, Layout.ROWS).view,
        new Operand(b, precision, Layout.ROWS).view,
        0,
        out.view,
        context);
    return out.result();
  }

  private int integer() {
    return random.nextInt(-9, 10);
  }
}

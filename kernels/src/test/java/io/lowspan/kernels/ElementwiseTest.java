package io.lowspan.kernels;

import static io.lowspan.memory.Precision.F32;
import static io.lowspan.memory.Precision.F64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Copy, axpy, scale, dot and norm. */
class ElementwiseTest extends KernelTest {
  private static final int[][] SHAPES = {
    {0, 3}, {1, 1}, {1, 15}, {67, 1}, {3, 5}, {4, 4}, {7, 9}, {8, 17}, {33, 64}, {73, 70},
    {1, 4200}, {4200, 1}, {1500, 3}, {3, 1500}
  };

  @Test
  void everyPairOfLayoutsAndPrecisions() {
    for (int[] shape : SHAPES) {
      for (Operand.Layout from : Operand.Layout.values()) {
        for (Operand.Layout to : Operand.Layout.values()) {
          check(shape[0], shape[1], from, to);
        }
      }
    }
    check(300, 301, Operand.Layout.ROWS, Operand.Layout.COLUMNS);
    check(1, 70_001, Operand.Layout.HEAP_ROWS, Operand.Layout.ROWS);
  }

  @ParameterizedTest
  @EnumSource
  void theNormNeitherOverflowsNorUnderflows(Precision precision) {
    double[] scales =
        precision == F32
            ? new double[] {0x1p-149, 0x1p-70, 0x1p70, 0x1p125}
            : new double[] {0x1p-1074, 0x1p-600, 0x1p600, 0x1p1020};
    for (double scale : scales) {
      Operand x =
          new Operand(
              new Reference(1, 40, (_, j) -> j == 3 ? 3 * scale : j == 38 ? -4 * scale : 0),
              precision,
              random);
      assertThat(Blas.norm(x.view)).isEqualTo(5 * scale);
      x.assertUnchanged();
    }
    assertThat(Blas.norm(MatrixView.of(new double[] {1, Double.NaN}))).isNaN();
    assertThat(Blas.norm(MatrixView.of(new double[] {1, Double.NEGATIVE_INFINITY}))).isInfinite();
  }

  @Test
  void aRowPairsWithAColumnAndPartialOverlapIsRefused() {
    double[] values = {1, 2, 3, 4};
    MatrixView square = MatrixView.of(values, 2, 2);
    assertThat(Blas.dot(square.row(0), square.column(1))).isEqualTo(10);
    assertThatThrownBy(() -> Blas.copy(square.transposed(), square))
        .hasMessageContaining("overlaps");
    assertThatThrownBy(() -> Blas.axpy(1, square.row(0), square.column(0)))
        .hasMessageContaining("overlaps");
    assertThatThrownBy(() -> Blas.dot(square, square.row(0))).hasMessageContaining("1 x 2");
    Blas.axpy(1, square, square);
    Blas.axpy(0, MatrixView.of(new double[] {Double.NaN, 0}), square.row(0));
    assertThat(values).containsExactly(2, 4, 6, 8);
  }

  private void check(int rows, int columns, Operand.Layout from, Operand.Layout to) {
    Precision precision = random.nextBoolean() ? F32 : F64;
    Reference x = Reference.random(rows, columns, random);
    Reference y = Reference.random(rows, columns, random);
    Operand source = new Operand(x, random.nextBoolean() ? F32 : F64, from);
    Operand target = new Operand(y, precision, to);
    String what = source + " and " + target;

    double[] products = new Reference(rows, columns, (i, j) -> x.get(i, j) * y.get(i, j)).flat();
    double rounding = 16 * Math.min(precision.epsilon(), source.view.precision().epsilon());
    assertThat(Blas.dot(source.view, target.view, context))
        .as(what)
        .isCloseTo(
            Arrays.stream(products).sum(),
            within(rounding * Arrays.stream(products).map(Math::abs).sum()));
    double norm = Math.sqrt(Arrays.stream(y.flat()).map(v -> v * v).sum());
    assertThat(Blas.norm(target.view, context))
        .as(what)
        .isCloseTo(norm, within(16 * precision.epsilon() * norm));

    Blas.axpy(0.75, source.view, target.view, context);
    Blas.scale(-2, target.view, context);
    assertThat(
            target
                .result()
                .errorRatio(y.plus(0.75, x).scale(-2), y.abs().plus(1, x.abs()), precision))
        .as(what)
        .isLessThan(4);
    Blas.copy(source.view, target.view, context);
    assertThat(target.result().flat()).as(what).isEqualTo(x.flat());
    Operand blank = Operand.blank(rows, columns, precision, random);
    Blas.scale(0, blank.view, context);
    assertThat(blank.result().norm1()).as(what).isZero();
    source.assertUnchanged();
  }
}

package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** LAPACK's test ratios, with and without pivoting. */
class QrTest extends KernelTest {
  @ParameterizedTest
  @EnumSource
  void hardFamilies(Precision precision) {
    for (int[] shape : new int[][] {{1, 1}, {1, 5}, {5, 1}, {3, 3}, {10, 5}, {5, 18}, {21, 19}}) {
      Families.all(shape[0], shape[1], precision, random).forEach(a -> check(a, precision));
    }
    check(Reference.random(50, 37, random), precision);
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void severalBlocks(Precision precision) {
    for (int[] shape : new int[][] {{64, 64}, {130, 101}, {33, 120}}) {
      Families.all(shape[0], shape[1], precision, random).forEach(a -> check(a, precision));
    }
    for (int[] shape : new int[][] {{450, 401}, {200, 1300}, {9000, 20}}) {
      check(Reference.random(shape[0], shape[1], random), precision);
    }
  }

  @ParameterizedTest
  @EnumSource
  void pivotingFindsTheRank(Precision precision) {
    for (int rank : new int[] {0, 1, 7, 20}) {
      assertThat(
              check(
                  Families.withValues(30, 20, i -> i < rank ? 1 + i : 0, random).rounded(precision),
                  precision))
          .isEqualTo(rank);
    }
  }

  @Test
  void badInputIsNamed() {
    MatrixView a = MatrixView.of(new double[] {1, 2, Double.POSITIVE_INFINITY});
    MatrixView q = MatrixView.of(new double[3]);
    MatrixView r = MatrixView.of(new double[1]);
    assertThatThrownBy(() -> Qr.decompose(a, q, r)).hasMessageContaining("A holds NaN, infinity");
    assertThatThrownBy(() -> Qr.decompose(a, a, r)).hasMessage("the output Q overlaps A");
    assertThatThrownBy(() -> Qr.decompose(a, r, q)).hasMessageContaining("Q must be 3 x 1");
    assertThatThrownBy(() -> Qr.decompose(a.block(0, 0, 3, 0), q, r))
        .hasMessageContaining("A is empty");
    a.fill(1.5e308);
    assertThatThrownBy(() -> Qr.decompose(a, q, r)).hasMessage("R overflows F64");
  }

  /** Returns the rank. */
  private int check(Reference a, Precision precision) {
    int k = Math.min(a.rows, a.columns);
    int[] order = IntStream.range(0, a.columns).toArray();
    int rank = 0;
    for (boolean pivoted : new boolean[] {false, true}) {
      Operand input = new Operand(a, precision, random);
      Operand q = Operand.blank(a.rows, k, precision, random);
      Operand r = Operand.blank(k, a.columns, precision, random);
      if (pivoted) {
        rank = Qr.decomposePivoted(input.view, q.view, r.view, order, context);
      } else {
        Qr.decompose(input.view, q.view, r.view, context);
      }
      input.assertUnchanged();
      Reference upper = r.result();
      assertThat(upper.plus(-1, upper.triangle(Triangle.UPPER, 0)).norm1()).isZero();
      assertThat(Arrays.stream(order).distinct().count()).isEqualTo(a.columns);
      assertThat(
              Families.residualRatio(
                  q.result().times(upper),
                  new Reference(a.rows, a.columns, (i, j) -> a.get(i, order[j])),
                  precision))
          .as("%s, %s", input, pivoted)
          .isLessThan(30);
      assertThat(Families.orthogonalityRatio(q.result(), precision)).isLessThan(30);
      for (int i = 1; i < rank; i++) {
        assertThat(Math.abs(upper.get(i, i) / upper.get(i - 1, i - 1))).isLessThan(1.01);
      }
    }
    return rank;
  }
}

package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** LAPACK's test ratios, and the digits of small values. */
class SvdTest extends KernelTest {
  @ParameterizedTest
  @EnumSource
  void hardFamilies(Precision precision) {
    for (int[] shape : new int[][] {{1, 1}, {1, 5}, {2, 2}, {3, 2}, {30, 5}, {10, 16}, {18, 17}}) {
      Families.all(shape[0], shape[1], precision, random).forEach(a -> check(a, precision));
    }
    check(Reference.random(40, 37, random), precision);
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void severalBlocks(Precision precision) {
    for (int[] shape : new int[][] {{33, 33}, {64, 64}, {130, 101}, {48, 150}}) {
      Families.all(shape[0], shape[1], precision, random).forEach(a -> check(a, precision));
    }
    for (int[] shape : new int[][] {{450, 401}, {9000, 20}}) {
      check(Reference.random(shape[0], shape[1], random), precision);
    }
  }

  /** Orthonormal columns times scales have those scales as their values, to nearly every digit. */
  @ParameterizedTest
  @EnumSource
  void gradedColumnsAndRowsKeepTheirDigits(Precision precision) {
    for (int n : IntStream.range(0, 40).map(trial -> trial == 0 ? 3 : 20).toArray()) {
      for (double least :
          precision == Precision.F32
              ? new double[] {1e-6, 1e-20}
              : new double[] {1e-6, 1e-30, 1e-170}) {
        double[] values =
            IntStream.range(0, n).mapToDouble(i -> Math.pow(least, i / (n - 1.0))).toArray();
        double[] shuffled =
            IntStream.range(0, n).mapToDouble(i -> values[(7 * i + 1) % n]).toArray();
        for (int m : new int[] {n, 2 * n}) {
          Reference a =
              Reference.orthonormal(m, n, random).scaleColumns(shuffled).rounded(precision);
          for (Reference graded : List.of(a, a.transposed())) {
            for (double[] found : check(graded, precision)) {
              for (int i = 0; i < n; i++) {
                assertThat(found[i] / values[i]).isCloseTo(1, within(15 * n * precision.epsilon()));
              }
            }
          }
        }
      }
    }
  }

  /** The product of the values is the determinant, which the smallest would spoil. */
  @Test
  void gradingOnBothSidesKeepsTheDeterminant() {
    int n = 24;
    Reference easy = Families.withValues(n, n, i -> i % 2 == 0 ? 2 : 0.5, random);
    double[] powers = random.doubles(2L * n, -40, 0).toArray();
    Reference a =
        new Reference(
            n, n, (i, j) -> Math.exp(powers[i]) * easy.get(i, j) * Math.exp(powers[n + j]));
    for (double[] values : check(a, Precision.F64)) {
      assertThat(Arrays.stream(values).map(Math::log).sum())
          .isCloseTo(Arrays.stream(powers).sum(), within(1e-10));
    }
  }

  @Test
  void badInputIsNamed() {
    MatrixView a = MatrixView.of(new double[] {1, Double.NaN});
    MatrixView one = MatrixView.of(new double[1]);
    assertThatThrownBy(() -> Svd.values(a, one)).hasMessageContaining("A holds NaN");
    assertThatThrownBy(() -> Svd.values(a.block(0, 0, 0, 1), one))
        .hasMessageContaining("A is empty");
    assertThatThrownBy(() -> Svd.decompose(a, one, MatrixView.of(new double[2]), one))
        .hasMessage("the output values overlaps V");
    a.fill(1.5e308);
    assertThatThrownBy(() -> Svd.values(a, one)).hasMessageContaining("overflows F64");
  }

  /** Returns the values that come with vectors, and those that come alone. */
  private List<double[]> check(Reference a, Precision precision) {
    int k = Math.min(a.rows, a.columns);
    Operand input = new Operand(a, precision, random);
    Operand values = Operand.blank(k, 1, precision, random);
    Operand alone = Operand.blank(1, k, precision, random);
    Operand u = Operand.blank(a.rows, k, precision, random);
    Operand v = Operand.blank(a.columns, k, precision, random);
    Svd.decompose(input.view, values.view, u.view, v.view, context);
    Svd.values(input.view, alone.view, context);
    input.assertUnchanged();
    double[] found = values.result().flat();
    assertThat(Arrays.stream(found).map(value -> -value).toArray()).isSorted();
    assertThat(found[k - 1]).isNotNegative();
    assertThat(
            Families.residualRatio(
                u.result().scaleColumns(found).times(v.result().transposed()), a, precision))
        .as("%s", input)
        .isLessThan(30);
    assertThat(Families.orthogonalityRatio(u.result(), precision)).isLessThan(30);
    assertThat(Families.orthogonalityRatio(v.result(), precision)).isLessThan(30);
    assertThat(alone.result().flat())
        .containsExactly(found, within(15 * Math.sqrt(k) * precision.epsilon() * found[0]));
    return List.of(found, alone.result().flat());
  }
}

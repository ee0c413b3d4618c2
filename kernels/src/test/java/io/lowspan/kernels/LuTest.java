package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** LAPACK's test ratios on its general families. */
class LuTest extends KernelTest {
  @ParameterizedTest
  @EnumSource
  void hardFamilies(Precision precision) {
    for (int n : new int[] {1, 2, 3, 5, 10, 17, 35}) {
      Families.regular(n, n, precision, random).forEach(a -> check(a, precision));
    }
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void severalBlocks(Precision precision) {
    Families.regular(100, 100, precision, random).forEach(a -> check(a, precision));
    for (int n : new int[] {256, 257, 401}) {
      check(Reference.random(n, n, random), precision);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSingularMatrixNamesItsPivot(Precision precision) {
    for (int n : new int[] {1, 4, 37}) {
      Reference good = Reference.random(n, n, random);
      for (int bad : new int[] {0, n / 2, n - 1}) {
        assertSingular(
            new Reference(n, n, (i, j) -> j == bad ? 0 : good.get(i, j)), bad, precision);
        if (bad > 0) {
          assertSingular(
              new Reference(n, n, (i, j) -> good.get(i, j == bad ? 0 : j)), bad, precision);
        }
      }
    }
    assertSingular(new Reference(3, 3, (i, j) -> 0.1 * (3 * i + j + 1)), 2, precision);
  }

  @Test
  void scalesMakeNoMatrixSingular() {
    double[] scales = {1e-120, 1, 1e120};
    Reference easy = Families.withCondition(3, 3, 2, random);
    Reference a = new Reference(3, 3, (i, j) -> scales[i] * easy.get(i, j) * scales[2 - j]);
    MatrixView factor = MatrixView.of(a.flat(), 3, 3);
    Lu.factorInPlace(factor, new int[3]);
    assertThat(Lu.logDeterminant(factor)).isCloseTo(-1.5 * Math.log(2), within(1e-10));
  }

  /** The determinant of (-1, 2, -1) is n + 1, and reversing the rows takes n / 2 exchanges. */
  @Test
  void determinantsHaveTheirSignAndDoNotOverflow() {
    for (int n = 1; n < 12; n++) {
      int size = n;
      Reference a =
          new Reference(
              n,
              n,
              (i, j) -> i + j == size - 1 ? -2e200 : Math.abs(i + j + 1 - size) == 1 ? 1e200 : 0);
      MatrixView factor = MatrixView.of(a.flat(), n, n);
      int[] pivots = new int[n];
      Lu.factorInPlace(factor, pivots);
      assertThat(Lu.logDeterminant(factor))
          .isCloseTo(Math.log(n + 1) + n * Math.log(1e200), within(1e-11));
      assertThat(Lu.determinantSign(factor, pivots)).isEqualTo((n + n / 2) % 2 == 0 ? 1 : -1);
    }
  }

  @Test
  void badInputIsNamedAndLeftAlone() {
    Operand a =
        new Operand(
            new Reference(3, 3, (i, j) -> i == 2 && j == 1 ? Double.NaN : i + j * j),
            Precision.F64,
            random);
    assertThatThrownBy(() -> Lu.factorInPlace(a.view, new int[3]))
        .hasMessageContaining("A holds NaN");
    a.assertUnchanged();
    assertThatThrownBy(() -> Lu.factorInPlace(a.view, new int[2]))
        .hasMessage("the pivots must have 3 elements, not 2");
    assertThatThrownBy(() -> Lu.factorInPlace(a.view.row(0), new int[1]))
        .hasMessage("A must be square, but is a 1 x 3 F64 matrix");
    assertThatThrownBy(() -> Lu.factorInPlace(a.view.block(0, 0, 0, 0), new int[0]))
        .hasMessageContaining("is empty");
    MatrixView tiny = MatrixView.of(new double[] {1e-200});
    assertThatThrownBy(() -> Lu.solveInPlace(tiny, new int[] {1}, MatrixView.of(new double[1])))
        .hasMessageContaining("pivots[0] is 1");
    assertThatThrownBy(
            () -> Lu.solveInPlace(tiny, new int[1], MatrixView.of(new double[] {Double.NaN})))
        .hasMessageContaining("B holds NaN");
    assertThatThrownBy(() -> Lu.solveInPlace(tiny, new int[1], MatrixView.of(new double[] {1e200})))
        .hasMessage("the solution overflows F64");
    assertThatThrownBy(() ->
            Lu.factorInPlace(
                MatrixView.of(new double[] {1e308, 1e308, -1e308, 1e308}, 2, 2), new int[2]))
        .hasMessageContaining("overflows");
  }

  private void assertSingular(Reference a, int pivot, Precision precision) {
    assertThatThrownBy(() ->
            Lu.factorInPlace(new Operand(a, precision, random).view, new int[a.rows], context))
        .isInstanceOfSatisfying(
            SingularMatrixException.class, e -> assertThat(e.pivot()).isEqualTo(pivot));
  }

  private void check(Reference a, Precision precision) {
    int n = a.rows;
    double unit = precision.epsilon() / 2;
    Operand factor = new Operand(a, precision, random);
    int[] pivots = new int[n];
    Lu.factorInPlace(factor.view, pivots, context);
    Reference both = factor.result();
    Reference lower = new Reference(n, n, (i, j) -> i > j ? both.get(i, j) : i == j ? 1 : 0);
    int[] order = IntStream.range(0, n).toArray();
    for (int i = 0; i < n; i++) {
      int held = order[i];
      order[i] = order[pivots[i]];
      order[pivots[i]] = held;
    }
    assertThat(Arrays.stream(lower.abs().flat()).max().orElseThrow())
        .isLessThanOrEqualTo(1 + 2 * unit);
    assertThat(
            Families.residualRatio(
                lower.times(both.triangle(Triangle.UPPER, 0)),
                new Reference(n, n, (i, j) -> a.get(order[i], j)),
                precision))
        .as("%s", factor)
        .isLessThan(30);

    Reference b = a.times(Reference.random(n, pick(1, 2, 15), random)).rounded(precision);
    Operand sides = new Operand(b, precision, random);
    Lu.solveInPlace(
        factor.view,
        pivots,
        b.columns == 1 && n % 2 == 1 ? sides.view.transposed() : sides.view,
        context);
    Reference x = sides.result();
    assertThat(a.times(x).plus(-1, b).norm1() / a.norm1() / (x.norm1() * unit)).isLessThan(30);

    Operand out = Operand.blank(n, n, precision, random);
    Lu.inverse(factor.view, pivots, out.view, context);
    Reference inverse = out.result();
    double condition = a.norm1() * inverse.norm1();
    assertThat(inverse.times(a).plus(-1, Reference.identity(n)).norm1() / (n * condition * unit))
        .isLessThan(30);
    assertThat(
            Lu.condition(new Operand(a, precision, random).view, factor.view, pivots, context)
                / condition)
        .isBetween(0.2, 1.1);
  }
}

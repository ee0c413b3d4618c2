package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.MemoryBudgetException;
import io.lowspan.memory.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TruncatedSvdTest extends KernelTest {
  private static final List<IntToDoubleFunction> SPECTRA =
      List.of(
          i -> 1.0 / (1 + i),
          i -> Math.pow(0.3, i),
          i -> 2 - i / 400.0,
          i -> i < 2 ? 3 : 0,
          i -> i < 3 ? 1.01 : 1,
          _ -> 0);

  @ParameterizedTest
  @EnumSource
  void smallShapes(Precision precision) {
    for (int[] shape : new int[][] {{1, 1, 1}, {9, 1, 1}, {4, 9, 4}, {30, 11, 2}, {20, 26, 3}}) {
      SPECTRA.forEach(spectrum -> check(shape[0], shape[1], shape[2], spectrum, precision));
    }
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void restartsAndRaggedBlocks(Precision precision) {
    for (int[] shape :
        new int[][] {{41, 40, 4}, {90, 41, 1}, {36, 36, 3}, {150, 300, 10}, {400, 200, 4}}) {
      SPECTRA.forEach(spectrum -> check(shape[0], shape[1], shape[2], spectrum, precision));
    }
  }

  @ParameterizedTest
  @EnumSource
  void principalAxesAreThoseOfTheCovariance(Precision precision) {
    int m = 60;
    int n = 14;
    Reference a =
        new Reference(
                m,
                n,
                (_, j) ->
                    j == 3
                        ? 20 + random.nextFloat()
                        : random.nextInt(3) * random.nextInt(2) * (1f + j % 5))
            .rounded(precision);
    Reference mean = new Reference(1, m, (_, _) -> 1.0 / m).times(a);
    Reference centred = new Reference(m, n, (i, j) -> a.get(i, j) - mean.get(0, j));
    Reference covariance = centred.transposed().times(centred).scale(1.0 / (m - 1));
    double[] spectrum = new double[n];
    SymmetricEigen.values(MatrixView.of(covariance.flat(), n, n), MatrixView.of(spectrum));
    try (CsrMatrix sparse = SparseBlasTest.sparse(a, precision)) {
      for (boolean dense : new boolean[] {true, false}) {
        Operand centre = Operand.blank(1, n, precision, random);
        Operand variances = Operand.blank(3, 1, precision, random);
        Operand axes = Operand.blank(n, 3, precision, random);
        double bound =
            dense
                ? Pca.decompose(
                    new Operand(a, precision, random).view,
                    centre.view,
                    variances.view,
                    axes.view,
                    1,
                    context)
                : Pca.decompose(sparse, centre.view, variances.view, axes.view, 1);
        assertThat(bound).isLessThan(1e-3);
        double slack = 2 * bound * spectrum[n - 1];
        assertThat(centre.result().flat())
            .containsExactly(mean.flat(), within(64 * precision.epsilon()));
        assertThat(variances.result().flat())
            .containsExactly(
                new double[] {spectrum[n - 1], spectrum[n - 2], spectrum[n - 3]}, within(slack));
        assertThat(covariance.times(axes.result()).flat())
            .containsExactly(
                axes.result().scaleColumns(variances.result().flat()).flat(), within(slack));
      }
    }
  }

  @Test
  void memoryIsChargedAndFreedAndBadInputIsNamed() {
    MatrixView a = MatrixView.of(new double[] {1, 2, 3, Double.NaN}, 2, 2);
    MatrixView value = MatrixView.of(new double[1]);
    MatrixView u = MatrixView.of(new double[2]);
    MatrixView v = MatrixView.of(new double[2]);
    assertThatThrownBy(() -> Svd.truncated(a, value, u, v, 0)).hasMessageContaining("A holds NaN");
    assertThatThrownBy(() -> Svd.truncated(a, MatrixView.of(new double[3]), u, v, 0))
        .hasMessage("A is 2 x 2, and has no 3 singular values");
    assertThatThrownBy(() -> Svd.truncated(a, value, u, v, 0, Double.NaN, context))
        .hasMessageContaining("the tolerance");
    assertThatThrownBy(() -> Pca.decompose(a.row(0), u, value, v, 0))
        .hasMessageContaining("needs two rows");
    try (Context tight = Context.of(1, MemoryBudget.of(100))) {
      assertThatThrownBy(() -> Svd.truncated(a, value, u, v, 0, tight))
          .isInstanceOf(MemoryBudgetException.class);
    }
  }

  private void check(int m, int n, int k, IntToDoubleFunction spectrum, Precision precision) {
    Reference a = Families.withValues(m, n, spectrum, random).rounded(precision);
    Operand values = Operand.blank(1, k, precision, random);
    Operand u = Operand.blank(m, k, precision, random);
    Operand v = Operand.blank(n, k, precision, random);
    double tolerance = pickScalar(1e-4, 1e-9);
    double bound;
    try (CsrMatrix sparse = SparseBlasTest.sparse(a, precision)) {
      bound =
          random.nextInt(3) == 0
              ? Svd.truncated(sparse, values.view, u.view, v.view, 5, tolerance, context)
              : Svd.truncated(
                  new Operand(a, precision, random).view,
                  values.view,
                  u.view,
                  v.view,
                  5,
                  tolerance,
                  context);
    }
    assertThat(bound).isLessThan(tolerance * Math.sqrt(k) + 1000 * precision.epsilon());
    double[] found = values.result().flat();
    double slack = bound * found[0];
    assertThat(found)
        .containsExactly(IntStream.range(0, k).mapToDouble(spectrum).toArray(), within(slack));
    for (Reference residual :
        List.of(
            a.times(v.result()).plus(-1, u.result().scaleColumns(found)),
            a.transposed().times(u.result()).plus(-1, v.result().scaleColumns(found)))) {
      assertThat(Math.sqrt(Arrays.stream(residual.flat()).map(x -> x * x).sum()))
          .as("%s x %s", m, n)
          .isLessThanOrEqualTo(slack);
    }
    assertThat(Families.orthogonalityRatio(u.result(), precision)).isLessThan(30);
    assertThat(Families.orthogonalityRatio(v.result(), precision)).isLessThan(30);
  }
}

package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** LAPACK's test ratios on its 21 symmetric families, and on some that trouble deflation. */
class SymmetricEigenTest extends KernelTest {
  @ParameterizedTest
  @EnumSource
  void hardFamilies(Precision precision) {
    for (int n : new int[] {0, 1, 2, 3, 5, 16, 20, 50}) {
      families(n, precision).forEach((name, a) -> check(name, a, precision));
    }
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void hardFamiliesOverSeveralLevels(Precision precision) {
    for (int n : new int[] {33, 64, 105, 210}) {
      families(n, precision).forEach((name, a) -> check(name, a, precision));
    }
    check("uniform", Reference.random(530, 530, random).symmetric(), precision);
  }

  @ParameterizedTest
  @EnumSource
  void theSecondDifferenceHasItsKnownSpectrum(Precision precision) {
    int n = 45;
    double[] values = check("second difference", tridiagonal(n, _ -> 2, _ -> -1), precision);
    for (int j = 0; j < n; j++) {
      assertThat(values[j])
          .isCloseTo(
              2 - 2 * Math.cos((j + 1) * Math.PI / (n + 1)), within(60 * precision.epsilon()));
    }
  }

  @ParameterizedTest
  @EnumSource
  void theInverseSquareRootWhitensTheRange(Precision precision) {
    for (int rank : new int[] {0, 7, 30}) {
      Reference q = Reference.orthonormal(30, 30, random);
      double[] spectrum = IntStream.range(0, 30).mapToDouble(i -> i < rank ? 1 + i : 0).toArray();
      double[] roots =
          Arrays.stream(spectrum).map(value -> value == 0 ? 0 : 1 / Math.sqrt(value)).toArray();
      Operand root = Operand.blank(30, 30, precision, random);
      MatrixView a =
          new Operand(q.scaleColumns(spectrum).times(q.transposed()), precision, random).view;
      assertThat(SymmetricEigen.inverseSquareRoot(a, root.view)).isEqualTo(rank);
      assertThat(root.result().plus(-1, q.scaleColumns(roots).times(q.transposed())).norm1())
          .isLessThan(60 * 30 * precision.epsilon());
    }
  }

  @Test
  void badMatricesAreRefused() {
    MatrixView out = MatrixView.of(new double[4], 2, 2);
    MatrixView values = MatrixView.of(new double[2]);
    assertThatThrownBy(() ->
            SymmetricEigen.decompose(
                MatrixView.of(new double[] {1, 0, 0, Double.NaN}, 2, 2), values, out))
        .hasMessage("column 1 of A holds NaN or infinity");
    assertThatThrownBy(() ->
            SymmetricEigen.inverseSquareRoot(MatrixView.of(new double[] {1, 0, 0, -1}, 2, 2), out))
        .hasMessageContaining("eigenvalue -1");
    assertThatThrownBy(() -> SymmetricEigen.decompose(out, values, out))
        .hasMessageContaining("overlaps");
  }

  private Map<String, Reference> families(int n, Precision precision) {
    double ulp = precision.epsilon();
    double big = Math.sqrt(precision == Precision.F32 ? Float.MAX_VALUE : Double.MAX_VALUE);
    double last = Math.max(1, n - 1);
    Map<String, IntToDoubleFunction> spectra = new LinkedHashMap<>();
    spectra.put("even", i -> 1 - i / last * (1 - ulp));
    spectra.put("geometric", i -> Math.pow(ulp, i / last));
    spectra.put("clustered", i -> i == 0 ? 1 : ulp);
    Map<String, Reference> all = new LinkedHashMap<>();
    spectra.forEach((name, spectrum) -> {
      double[] positive = IntStream.range(0, n).mapToDouble(spectrum).toArray();
      double[] signed =
          Arrays.stream(positive).map(value -> random.nextBoolean() ? value : -value).toArray();
      all.put("diagonal " + name, Reference.identity(n).scaleColumns(signed));
      all.put("rotated " + name, Reference.withSpectrum(signed, random));
      all.put("positive " + name, Reference.withSpectrum(positive, random));
    });
    all.put("uniform", Reference.random(n, n, random).symmetric());
    for (String name :
        new String[] {"diagonal geometric", "rotated even", "uniform", "positive even"}) {
      all.put("huge " + name, all.get(name).scale(big));
      all.put("tiny " + name, all.get(name).scale(1 / big));
    }
    all.put("zero", new Reference(n, n, (_, _) -> 0));
    all.put("identity", Reference.identity(n));
    all.put(
        "graded",
        tridiagonal(n, i -> Math.pow(ulp, i / last), i -> 0.4 * Math.pow(ulp, (i + 0.5) / last)));
    all.put(
        "glued Wilkinson",
        tridiagonal(n, i -> Math.abs(i % 21 - 10), i -> i % 21 == 20 ? Math.sqrt(ulp) : 1));
    all.put("Clement", tridiagonal(n, _ -> 0, i -> Math.sqrt((i + 1.0) * (n - 1 - i))));
    all.put("Hilbert", new Reference(n, n, (i, j) -> 1.0 / (i + j + 1)));
    all.put("ones", new Reference(n, n, (_, _) -> 1));
    return all;
  }

  private static Reference tridiagonal(
      int n, IntToDoubleFunction diagonal, IntToDoubleFunction beside) {
    return new Reference(
        n,
        n,
        (i, j) ->
            i == j
                ? diagonal.applyAsDouble(i)
                : Math.abs(i - j) == 1 ? beside.applyAsDouble(Math.min(i, j)) : 0);
  }

  private double[] check(String family, Reference matrix, Precision precision) {
    Reference a = matrix.rounded(precision);
    int n = a.rows;
    Operand input = new Operand(a.triangle(Triangle.LOWER, Double.NaN), precision, random);
    Operand values = Operand.blank(n, 1, precision, random);
    Operand vectors = Operand.blank(n, n, precision, random);
    SymmetricEigen.decompose(input.view, values.view, vectors.view, context);
    input.assertUnchanged();
    double[] spectrum = values.result().flat();
    Reference v = vectors.result();
    double limit = 60 * n * precision.epsilon();
    assertThat(spectrum).isSorted();
    assertThat(v.scaleColumns(spectrum).times(v.transposed()).plus(-1, a).norm1())
        .as("residual, %s %s", family, input)
        .isLessThanOrEqualTo(limit * a.norm1());
    assertThat(v.times(v.transposed()).plus(-1, Reference.identity(n)).norm1())
        .as("orthogonality, %s %s", family, input)
        .isLessThanOrEqualTo(limit);
    return spectrum;
  }
}

package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LeastSquaresTest extends KernelTest {
  @ParameterizedTest
  @EnumSource
  void anyShapeAndRankGivesThePseudoInverse(Precision precision) {
    for (int[] shape : new int[][] {{1, 1}, {1, 4}, {4, 1}, {5, 5}, {30, 18}, {18, 30}}) {
      checkRanks(shape[0], shape[1], precision);
    }
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void severalBlocks(Precision precision) {
    for (int[] shape : new int[][] {{120, 120}, {300, 150}, {110, 260}, {20_000, 7}}) {
      checkRanks(shape[0], shape[1], precision);
    }
  }

  /** LAPACK's ratio for the residual's angle with the columns. */
  @ParameterizedTest
  @EnumSource
  void hardFamiliesLeaveNoResidualWhereThereIsNone(Precision precision) {
    for (int[] shape : new int[][] {{3, 3}, {20, 9}, {9, 20}}) {
      for (Reference a : Families.all(shape[0], shape[1], precision, random)) {
        Reference b = a.times(Reference.random(a.columns, 2, random)).rounded(precision);
        Operand x = Operand.blank(a.columns, 2, precision, random);
        LeastSquares.solve(
            new Operand(a, precision, random).view,
            new Operand(b, precision, random).view,
            x.view,
            context);
        double size = a.norm1() * x.result().norm1() + b.norm1();
        assertThat(a.times(x.result()).plus(-1, b).norm1())
            .isLessThanOrEqualTo(15 * Math.max(a.rows, a.columns) * precision.epsilon() * size);
      }
    }
  }

  /**
   * The second of two equal columns is in units a million times smaller, so the shortest solution
   * leans on it.
   */
  @Test
  void unitsChangeNoRankAndTheSolutionIsShortInThem() {
    MatrixView a = MatrixView.of(new double[] {1, 1e6, 1e-30, 1, 1e6, 2e-30, 1, 1e6, 4e-30}, 3, 3);
    double[] x = new double[2];
    MatrixView b = MatrixView.of(new double[] {5, 7, 11}).transposed();
    assertThat(LeastSquares.solve(a.block(0, 1, 3, 2), b, MatrixView.of(x))).isEqualTo(2);
    assertThat(new double[] {x[0] * 1e6, x[1] * 1e-30})
        .containsExactly(new double[] {3, 2}, within(1e-14));
    assertThat(LeastSquares.solve(a.block(0, 0, 3, 2), b, MatrixView.of(x).transposed()))
        .isEqualTo(1);
    assertThat(new double[] {x[0] * 1e6, x[1]})
        .containsExactly(
            new double[] {23e6 / 3 / (1 + 1e12), 23e6 / 3 / (1 + 1e12)}, within(1e-19));
  }

  /**
   * A polynomial with whole coefficients, plus a large residual that is a high difference, and so
   * orthogonal to it.
   */
  @Test
  void refinementRecoversAnIllConditionedFit() {
    int m = 400;
    Reference a = new Reference(m, 6, (i, j) -> Math.pow(i + 100, j));
    int[] difference = {1, -6, 15, -20, 15, -6, 1};
    Reference b =
        a.times(new Reference(6, 1, (_, _) -> 1))
            .plus(1e9, new Reference(m, 1, (i, _) -> i < 399 ? difference[i % 7] : 0));
    double[] x = new double[6];
    assertThat(
            LeastSquares.solve(
                MatrixView.of(a.flat(), m, 6), MatrixView.of(b.flat()), MatrixView.of(x), context))
        .isEqualTo(6);
    assertThat(x).containsExactly(new double[] {1, 1, 1, 1, 1, 1}, within(1e-4));
  }

  /**
   * The digits are the most that any of LAPACK's drivers for any rank reaches: gelsy, gelss and
   * gelsd.
   */
  @ParameterizedTest
  @CsvSource({
    "Norris, 12.8",
    "Pontius, 13.1",
    "NoInt1, 14.7",
    "Filip, 7.9",
    "Longley, 11.3",
    "Wampler1, 9.8",
    "Wampler5, 6.9"
  })
  void getsLapacksDigitsOnNistsSets(String name, double digits) throws IOException {
    Path file = Path.of(System.getProperty("lowspan.data", ""), "formats", "nist", name + ".dat");
    assumeTrue(Files.exists(file), "NIST's files are absent");
    List<String[]> lines =
        Files.readAllLines(file).stream().map(line -> line.strip().split("\\s+", -1)).toList();
    List<String[]> certified = lines.stream().filter(words -> words[0].matches("B\\d+")).toList();
    List<double[]> rows =
        lines.stream()
            .skip(60)
            .filter(words -> words.length > 1)
            .map(words -> Arrays.stream(words).mapToDouble(Double::parseDouble).toArray())
            .toList();
    Reference a =
        new Reference(
            rows.size(),
            certified.size(),
            (i, j) -> {
              int term = Integer.parseInt(certified.get(j)[0].substring(1));
              return term > 0 && rows.get(i).length > 2
                  ? rows.get(i)[term]
                  : StrictMath.pow(rows.get(i)[1], term);
            });
    double[] x = new double[a.columns];
    assertThat(
            LeastSquares.solve(
                MatrixView.of(a.flat(), a.rows, a.columns),
                MatrixView.of(rows.stream().mapToDouble(row -> row[0]).toArray()),
                MatrixView.of(x)))
        .isEqualTo(a.columns);
    double error =
        IntStream.range(0, x.length)
            .mapToDouble(j -> Math.abs(x[j] / Double.parseDouble(certified.get(j)[1]) - 1))
            .max()
            .orElseThrow();

    assertThat(-Math.log10(error)).isGreaterThanOrEqualTo(digits);
  }

  @Test
  void badInputIsNamed() {
    MatrixView good = MatrixView.of(new double[] {1e-200, 0});
    MatrixView bad = MatrixView.of(new double[] {1, Double.NaN});
    MatrixView x = MatrixView.of(new double[1]);
    assertThatThrownBy(() -> LeastSquares.solve(bad, good, x)).hasMessageContaining("A holds NaN");
    assertThatThrownBy(() -> LeastSquares.solve(good, bad, x)).hasMessageContaining("B holds NaN");
    assertThatThrownBy(() -> LeastSquares.solve(good, MatrixView.of(new double[3]), x))
        .hasMessageContaining("B must be 2 x 1");
    assertThatThrownBy(() -> LeastSquares.solve(good, MatrixView.of(new double[] {1e200, 0}), x))
        .hasMessage("the solution overflows F64");
  }

  private void checkRanks(int m, int n, Precision precision) {
    int k = Math.min(m, n);
    for (int rank : new int[] {0, 1, (k + 1) / 2, k}) {
      Reference u = Reference.orthonormal(m, rank, random);
      Reference v = Reference.orthonormal(n, rank, random);
      double scale = pickScalar(1, 0x1p-60, 0x1p60);
      double[] values = random.doubles(rank, scale, 5 * scale).toArray();
      Reference b = Reference.random(m, pick(1, 2, 15), random);
      Reference exact =
          v.scaleColumns(Arrays.stream(values).map(value -> 1 / value).toArray())
              .times(u.transposed().times(b));
      Operand a = new Operand(u.scaleColumns(values).times(v.transposed()), precision, random);
      Operand sides = new Operand(b, precision, random);
      Operand x = Operand.blank(n, b.columns, precision, random);
      assertThat(LeastSquares.solve(a.view, sides.view, x.view, context))
          .as("%s", a)
          .isEqualTo(rank);
      a.assertUnchanged();
      sides.assertUnchanged();
      assertThat(x.result().plus(-1, exact).norm1())
          .as("%s of rank %s", a, rank)
          .isLessThanOrEqualTo(
              30 * precision.epsilon() * (5 * exact.norm1() + Math.sqrt(n) / scale));
    }
  }
}

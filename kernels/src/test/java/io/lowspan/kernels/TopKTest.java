package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Small whole numbers make every score exact, and ties common. */
class TopKTest extends KernelTest {
  @ParameterizedTest
  @EnumSource
  void agreesWithSorting(Precision precision) {
    for (int trial = 0; trial < 10; trial++) {
      check(pick(1, 7, 90), pick(1, 3, 19), pick(1, 2, 7), precision);
    }
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void manyBlocksAndBatches(Precision precision) {
    check(9000, 33, 5, precision);
    check(600, 5, 1100, precision);
  }

  @Test
  void badInputIsNamed() {
    MatrixView rows = MatrixView.of(new double[] {1, 2, Double.NaN, 4}, 2, 2);
    MatrixView query = MatrixView.of(new double[] {1, 1});
    MatrixView one = MatrixView.of(new double[1]);
    assertThatThrownBy(() -> TopK.byDistance(rows, query, one, new int[1]))
        .hasMessageStartingWith("row 1 holds NaN");
    assertThatThrownBy(() -> TopK.byDotProduct(rows, query, one, new int[1]))
        .hasMessageStartingWith("row 1 holds NaN");
    assertThatThrownBy(() -> TopK.byDotProduct(rows.row(0), rows.row(1), one, new int[1]))
        .hasMessageStartingWith("query 0 holds NaN");
    assertThatThrownBy(() -> TopK.largest(rows.column(0), one, new int[1]))
        .hasMessage("row 0 holds NaN");
    assertThatThrownBy(() -> TopK.largest(query, MatrixView.of(new double[3]), new int[3]))
        .hasMessage("cannot find the best 3 of 2");
  }

  @Test
  void aColumnIsOneList() {
    double[] values = new double[3];
    int[] indices = new int[3];
    TopK.largest(
        MatrixView.of(new double[] {2, Double.NEGATIVE_INFINITY, 5}),
        MatrixView.of(values),
        indices);
    assertThat(values).containsExactly(5, 2, Double.NEGATIVE_INFINITY);
    assertThat(indices).containsExactly(2, 0, 1);
  }

  private void check(int count, int length, int lists, Precision precision) {
    Reference rows = new Reference(count, length, (_, _) -> random.nextInt(-5, 5));
    Reference queries = new Reference(lists, length, (_, _) -> random.nextInt(-5, 5));
    Reference products = queries.times(rows.transposed());
    int k = Math.min(count, pick(1, 4, 10));
    int[] indices = new int[lists * k];
    Operand out = Operand.blank(lists, k, precision, random);
    if (count > 1) {
      TopK.largest(new Operand(products, precision, random).view, out.view, indices, context);
      assertBest(products, 1, out, indices);
    }
    TopK.byDotProduct(
        new Operand(rows, precision, random).view,
        new Operand(queries, precision, random).view,
        out.view,
        indices,
        context);
    assertBest(products, 1, out, indices);

    // So far from the origin, the products have no digit of the distances left.
    double offset = pickScalar(0, 0.25 / precision.epsilon());
    Reference distances =
        new Reference(
            lists,
            count,
            (i, j) ->
                Math.sqrt(
                    IntStream.range(0, length)
                        .mapToDouble(c -> Math.pow(queries.get(i, c) - rows.get(j, c), 2))
                        .sum()));
    TopK.byDistance(
        shifted(rows, offset, precision),
        shifted(queries, offset, precision),
        out.view,
        indices,
        context);
    assertBest(distances.rounded(precision), -1, out, indices);
  }

  private MatrixView shifted(Reference a, double offset, Precision precision) {
    return new Operand(
            new Reference(a.rows, a.columns, (i, j) -> a.get(i, j) + offset), precision, random)
        .view;
  }

  private static void assertBest(Reference scores, int sign, Operand out, int[] indices) {
    int k = out.view.columns();
    int[] expected =
        IntStream.range(0, scores.rows)
            .flatMap(i ->
                IntStream.range(0, scores.columns)
                    .boxed()
                    .sorted(Comparator.comparingDouble(j -> 0 - sign * scores.get(i, j)))
                    .limit(k)
                    .mapToInt(j -> j))
            .toArray();
    assertThat(indices).isEqualTo(expected);
    assertThat(out.result().flat())
        .containsExactly(
            new Reference(scores.rows, k, (i, j) -> scores.get(i, expected[i * k + j])).flat(),
            within(0.0));
  }
}

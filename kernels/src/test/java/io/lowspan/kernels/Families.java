package io.lowspan.kernels;

import io.lowspan.memory.Precision;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** LAPACK's general test matrices, and a few more that are known to be hard. */
final class Families {
  private Families() {}

  /** Matrices of full rank, as far as the precision can tell. */
  static List<Reference> regular(int m, int n, Precision precision, RandomGenerator random) {
    double ulp = precision.epsilon();
    double extreme = precision == Precision.F32 ? 0x1p101 : 0x1p968;
    Reference easy = withCondition(m, n, 2, random);
    Reference dominant = new Reference(m, n, (i, j) -> i == j ? 2 : easy.get(i, j) / 2);
    return Stream.of(
            new Reference(m, n, (i, j) -> i == j ? 1 + i % 3 : 0),
            dominant.triangle(Triangle.UPPER, 0),
            dominant.triangle(Triangle.LOWER, 0),
            easy,
            withCondition(m, n, Math.sqrt(0.1 / ulp), random),
            withCondition(m, n, 0.1 / ulp, random),
            easy.scale(extreme),
            easy.scale(1 / extreme),
            Reference.random(m, n, random))
        .map(a -> a.rounded(precision))
        .toList();
  }

  /** Adds matrices of lower rank, with clusters of values, and with Kahan's hidden small one. */
  static List<Reference> all(int m, int n, Precision precision, RandomGenerator random) {
    int k = Math.min(m, n);
    double ulp = precision.epsilon();
    Reference dense = Reference.random(m, n, random);
    Stream<Reference> hard =
        Stream.of(
            new Reference(m, n, (_, _) -> 0),
            new Reference(m, n, (_, _) -> 1),
            new Reference(m, n, (i, j) -> i == j ? 1 : 0),
            new Reference(
                m, n, (i, j) -> i == j ? Math.pow(-1, i) * Math.pow(ulp, (double) i / k) : 0),
            new Reference(
                m, n, (i, j) -> i == j || i + 1 == j ? Math.pow(ulp, 2 * random.nextDouble()) : 0),
            new Reference(m, n, (i, j) -> j % 3 == 0 ? 0 : dense.get(i, j / 2)),
            new Reference(m, n, (i, j) -> 1.0 / (i + j + 1)),
            new Reference(
                m,
                n,
                (i, j) ->
                    i > j ? 0 : Math.pow(0.95, i) * (i == j ? 1 : -Math.sqrt(1 - 0.95 * 0.95))),
            withValues(m, n, i -> 1 - i * (1 - ulp) / k, random),
            withValues(m, n, i -> i == 0 ? 1 : ulp, random),
            withValues(m, n, i -> 1 + i % 2 + i * ulp, random));
    return Stream.concat(
            regular(m, n, precision, random).stream(), hard.map(a -> a.rounded(precision)))
        .toList();
  }

  static Reference withCondition(int m, int n, double condition, RandomGenerator random) {
    return withValues(
        m, n, i -> Math.pow(condition, -i / Math.max(1.0, Math.min(m, n) - 1)), random);
  }

  static Reference withValues(int m, int n, IntToDoubleFunction value, RandomGenerator random) {
    int k = Math.min(m, n);
    return Reference.orthonormal(m, k, random)
        .scaleColumns(IntStream.range(0, k).mapToDouble(value).toArray())
        .times(Reference.orthonormal(n, k, random).transposed());
  }

  /** LAPACK's ratio of a product's error. */
  static double residualRatio(Reference product, Reference a, Precision precision) {
    double error = product.plus(-1, a).norm1();
    return error == 0
        ? 0
        : error / a.norm1() / (Math.max(a.rows, a.columns) * precision.epsilon() / 2);
  }

  static double orthogonalityRatio(Reference q, Precision precision) {
    return q.transposed().times(q).plus(-1, Reference.identity(q.columns)).norm1()
        / (q.rows * precision.epsilon() / 2);
  }
}

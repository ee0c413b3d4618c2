package io.lowspan.solver.internal.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.lowspan.kernels.Context;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each loss's derivatives against difference quotients, and at extreme margins. */
final class DerivativesTest {
  private static final int ROWS = 40;
  private static final double H = 1e-6;

  static Stream<DataTerm> terms() {
    Random random = new Random(1);
    double[] w = random.doubles(ROWS).toArray();
    double[] signs = random.ints(ROWS, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
    double[] y = random.doubles(ROWS, 0, 3).toArray();
    return Stream.concat(
        Stream.of(
                LogisticLoss.FAMILY.on(signs),
                SquaredHingeLoss.FAMILY.on(signs),
                SquaredLoss.FAMILY.on(y),
                HuberLoss.family(1).on(y),
                PoissonLoss.FAMILY.on(y))
            .map(loss -> new SingleTerm(loss, new Shares(w, 1))),
        Stream.of(new SoftmaxTerm(random.ints(ROWS, 0, 4).toArray(), 4, new Shares(w, 1))));
  }

  @ParameterizedTest
  @MethodSource("terms")
  void derivativesMatchDifferenceQuotients(DataTerm term) {
    Random random = new Random(2);
    for (int c = 0; c < term.margins().length; c++) {
      Arrays.setAll(term.margins()[c], _ -> 2 * random.nextGaussian());
      Arrays.setAll(term.direction()[c], _ -> random.nextGaussian());
    }
    try (Context context = Context.of(1)) {
      double first =
          quotient(step -> {
            term.advance(step, 0, ROWS);
            double value = term.valueAndSlack(0, ROWS)[0];
            term.advance(-step, 0, ROWS);
            return value;
          });
      double second =
          quotient(step -> {
            term.differentiate(step, 0, ROWS);
            return term.along(0, ROWS)[0];
          });
      term.differentiate(0, 0, 7);
      term.differentiate(0, 7, ROWS);
      double[][] curved = new double[term.margins().length][ROWS];
      term.curve(curved, 0, ROWS);
      assertThat(term.along(0, ROWS)[0]).isCloseTo(first, withinPercentage(5e-4));
      assertThat(term.along(0, ROWS)[1]).isCloseTo(second, withinPercentage(5e-4));
      assertThat(Vectors.dot(curved, term.direction())).isCloseTo(second, withinPercentage(5e-4));
      assertThat(term.interceptHessian(0, ROWS, context)[0])
          .isCloseTo(Vectors.sum(term.curvature()[0]), within(1e-12));
    }
  }

  /** Softmax over the margins 0 and z is the logistic loss at z. */
  @ParameterizedTest
  @ValueSource(
      doubles = {-1e20, -750, -37.1, -36.9, -2, -1e-310, 0, 1e-20, 18, 33.4, 500, 750, 1e20})
  void logisticAndSoftmaxStayAccurateAtAnyMargin(double z) {
    double wrong = 1 / (1 + Math.exp(z));
    double value = z < -30 ? -z : Math.log1p(Math.exp(-z));
    double[] one = {1};
    for (DataTerm term :
        List.of(
            new SingleTerm(LogisticLoss.FAMILY.on(one), Shares.of(one)),
            new SoftmaxTerm(new int[] {0}, 2, Shares.of(one)))) {
      term.margins()[0][0] = z;
      term.differentiate(0, 0, 1);
      double curvature = wrong / (1 + Math.exp(-z));
      assertThat(term.value(0)).isCloseTo(value, within(1e-14 * value));
      assertThat(term.slope()[0][0]).isCloseTo(-wrong, within(1e-14 * wrong + 1e-250));
      assertThat(term.curvature()[0][0]).isCloseTo(curvature, within(1e-14 * curvature + 1e-250));
    }
  }

  @Test
  void kinkedLossesHaveTheirTextbookValues() {
    PointLoss hinge = KinkedLoss.HINGE.on(new double[] {1, -1});
    assertThat(new double[] {hinge.value(0, -2), hinge.value(0, 3), hinge.value(1, 0.5)})
        .containsExactly(3, 0, 1.5);
    PointLoss upper = KinkedLoss.quantile(0.75).on(new double[] {10});
    assertThat(new double[] {upper.value(0, 6), upper.value(0, 14)}).containsExactly(3, 1);
  }

  private static double quotient(DoubleUnaryOperator f) {
    return (8 * (f.applyAsDouble(H) - f.applyAsDouble(-H))
            - (f.applyAsDouble(2 * H) - f.applyAsDouble(-2 * H)))
        / (12 * H);
  }
}

package io.lowspan.solver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Other libraries' coefficients, which peers/write.py stored, with the conversions of
 * docs/elsewhere.md.
 */
final class PeersTest {
  private static final int ROWS = 40;
  private static final int COLUMNS = 6;

  /** What the peers' own stopping rules leave. */
  private static final double THEIR_ERROR = 1e-7;

  private final double[][] table =
      lines("rows.csv").stream().skip(1).map(line -> numbers(line, 0)).toArray(double[][]::new);

  private static List<String> lines(String name) {
    return new BufferedReader(
            new InputStreamReader(PeersTest.class.getResourceAsStream("peers/" + name), UTF_8))
        .lines()
        .toList();
  }

  private static double[] numbers(String line, int skipped) {
    return Arrays.stream(line.split(",", -1))
        .skip(skipped)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private double[] column(String name) {
    int column = List.of(lines("rows.csv").getFirst().split(",", -1)).indexOf(name);
    return Arrays.stream(table).mapToDouble(row -> row[column]).toArray();
  }

  private Dataset data(String target) {
    return Dataset.of(Data.view(table).block(0, 0, ROWS, COLUMNS), column(target));
  }

  private static double deviation(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Math.sqrt(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / values.length);
  }

  static List<String> references() {
    return lines("coefficients.csv");
  }

  private Model fitLike(String peer) {
    Dataset exposed = data("count").withExposure(column("exposure"));
    double l2 = 0.05 * 0.3 / deviation(column("number"));
    return switch (peer) {
      case "Ridge" -> fit(Trainer.builder(Loss.squared()).lambda(4.0 / ROWS), data("number"));
      case "Lasso" -> fit(net(Loss.squared(), 0.2, 1), data("number"));
      case "ElasticNet" -> fit(net(Loss.squared(), 0.2, 0.7), data("number"));
      case "LogisticRegression" -> fit(Trainer.builder(Loss.logistic()).cost(0.5), data("label"));
      case "LogisticRegression net" ->
          fit(Trainer.builder(Loss.logistic()).cost(0.5).l1Ratio(0.7), data("label"));
      case "LinearSVC" ->
          fit(Trainer.builder(Loss.squaredHinge()).cost(0.5).intercept(false), data("label"));
      case "PoissonRegressor" -> fit(net(Loss.poisson(), 0.2, 0), data("count"));
      case "GammaRegressor" -> fit(net(Loss.gamma(), 0.2, 0), data("amount"));
      case "TweedieRegressor" -> fit(net(Loss.tweedie(1.3), 0.2, 0), data("count"));
      case "glum poisson" -> fit(net(Loss.poisson(), 0.2, 0.7), exposed);
      case "glum gamma" ->
          fit(net(Loss.gamma(), 0.2, 0.7), data("amount").withExposure(column("exposure")));
      case "glum tweedie" -> fit(net(Loss.tweedie(1.3), 0.2, 0.7), exposed);
      case "glmnet lasso" ->
          fit(net(Loss.squared(), 0.05, 1).scaling(Scaling.STANDARD), data("number"));
      case "glmnet net" ->
          fit(
              net(Loss.squared(), 0.035 + l2, 0.035 / (0.035 + l2)).scaling(Scaling.STANDARD),
              data("number"));
      case "glmnet binomial" ->
          fit(net(Loss.logistic(), 0.05, 0.7).scaling(Scaling.STANDARD), data("label"));
      case "glmnet poisson" ->
          fit(net(Loss.poisson(), 0.05, 0.7).scaling(Scaling.STANDARD), exposed);
      default -> throw new AssertionError(peer);
    };
  }

  private static Trainer.Builder net(Loss loss, double lambda, double l1Ratio) {
    return Trainer.builder(loss).lambda(lambda).l1Ratio(l1Ratio);
  }

  private static Model fit(Trainer.Builder trainer, Dataset data) {
    return trainer.tolerance(1e-5).gapTolerance(1e-11).build().fit(data).model();
  }

  @ParameterizedTest
  @MethodSource("references")
  void agreesWithinTheBoundAndHasTheSameZeros(String line) {
    Model model = fitLike(line.substring(0, line.indexOf(',')));
    double[] theirs = numbers(line, 2);
    double[] ours = model.coefficients(0);
    // The least curvature of these rows is over 0.1, which turns a gap into a distance.
    double bound =
        model.l1Ratio() < 1
            ? model.report().absoluteErrorBound()
            : Math.sqrt(
                2 * model.report().relativeGap().orElseThrow() * model.report().objective() / 0.1);
    assertThat(Data.distance(ours, theirs)).isLessThanOrEqualTo(bound + THEIR_ERROR);
    assertThat(model.intercept(0)).isCloseTo(numbers(line, 1)[0], within(2 * bound + THEIR_ERROR));
    for (int j = 0; j < COLUMNS; j++) {
      assertThat(ours[j] == 0).isEqualTo(theirs[j] == 0);
    }
  }
}

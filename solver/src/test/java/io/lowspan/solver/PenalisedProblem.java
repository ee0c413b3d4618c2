package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A seeded problem with any smooth loss, L1 share, weights and offsets, and a judge of its
 * solutions that shares no code with the library.
 */
final class PenalisedProblem {
  static final List<Loss> LOSSES =
      List.of(
          Loss.logistic(),
          Loss.squared(),
          Loss.squaredHinge(),
          Loss.huber(0.5),
          Loss.poisson(),
          Loss.relu(),
          Loss.gamma(),
          Loss.tweedie(1.3));

  final double[][] a;
  final double[] y;
  final double[] weights;
  final double[] offsets;
  final Loss loss;
  final int outputs;

  PenalisedProblem(double[][] a, int kind, Random random) {
    this.a = a;
    outputs = kind == LOSSES.size() ? 3 : 1;
    loss = LOSSES.get(kind % LOSSES.size());
    y =
        outputs > 1
            ? Arrays.stream(Data.classes(a, outputs, random)).asDoubleStream().toArray()
            : Data.labels(loss, a, random);
    boolean log = Set.of("poisson", "gamma", "tweedie").contains(loss.name());
    for (int i = 0; log && !loss.name().equals("poisson") && i < y.length; i++) {
      y[i] = i > 0 && y[i] < -0.5 && loss.name().equals("tweedie") ? 0 : Math.exp(y[i]);
    }
    offsets = log ? random.doubles(a.length, -2, 2).toArray() : new double[a.length];
    weights = Data.ones(a.length);
    if (random.nextBoolean()) {
      Arrays.setAll(
          weights, i -> i > 2 && random.nextInt(6) == 0 ? 0 : Math.exp(random.nextGaussian()));
    }
  }

  Dataset on(Dataset features) {
    return (offsets[0] == 0 ? features : features.withOffsets(offsets)).withWeights(weights);
  }

  Dataset dense() {
    return on(Dataset.of(Data.view(a), y));
  }

  /** Returns a row's loss less its infimum, and then its slope in each output. */
  private double[] row(int i, Model model, double[][] x) {
    double[] z = new double[outputs];
    Arrays.setAll(z, c -> Data.dot(a[i], x[c]) + model.intercept(c) + offsets[i]);
    double t = y[i];
    double m = z[0];
    if (outputs > 1) {
      double top = Arrays.stream(z).max().orElseThrow();
      double total = Arrays.stream(z).map(v -> Math.exp(v - top)).sum();
      return IntStream.rangeClosed(0, outputs)
          .mapToDouble(c ->
              c == 0
                  ? Math.log(total) + (top - z[(int) t])
                  : Math.exp(z[c - 1] - top) / total - (c - 1 == t ? 1 : 0))
          .toArray();
    }
    return switch (loss.name()) {
      case "logistic" ->
          new double[] {
            Math.max(0, -t * m) + Math.log1p(Math.exp(-Math.abs(m))), -t / (1 + Math.exp(t * m))
          };
      case "squared" -> new double[] {(m - t) * (m - t) / 2, m - t};
      case "squared-hinge" ->
          new double[] {Math.pow(Math.max(0, 1 - t * m), 2), -2 * t * Math.max(0, 1 - t * m)};
      case "huber" ->
          new double[] {
            Math.abs(m - t) < 0.5 ? (m - t) * (m - t) / 2 : Math.abs(m - t) / 2 - 0.125,
            Math.clamp(m - t, -0.5, 0.5)
          };
      case "relu" ->
          new double[] {Math.pow(Math.max(0, m), 2) / 2 - t * m + t * t / 2, Math.max(0, m) - t};
      case "poisson" ->
          new double[] {Math.exp(m) - t * m - (t == 0 ? 0 : t - t * Math.log(t)), Math.exp(m) - t};
      case "gamma" -> new double[] {m - Math.log(t) + t * Math.exp(-m) - 1, 1 - t * Math.exp(-m)};
      default ->
          new double[] {
            Math.exp(0.7 * m) / 0.7 + t * Math.exp(-0.3 * m) / 0.3 - Math.pow(t, 0.7) / 0.21,
            Math.exp(0.7 * m) - t * Math.exp(-0.3 * m)
          };
    };
  }

  /** Returns the objective, counted from the loss's infimum. */
  double objective(Model model) {
    double[][] x = Data.coefficients(model);
    double penalty =
        Arrays.stream(x)
            .flatMapToDouble(Arrays::stream)
            .map(v -> model.l1Ratio() * Math.abs(v) + (1 - model.l1Ratio()) * v * v / 2)
            .sum();
    return IntStream.range(0, a.length)
                .mapToDouble(i -> weights[i] == 0 ? 0 : weights[i] * row(i, model, x)[0])
                .sum()
            / Arrays.stream(weights).sum()
        + model.lambda() * penalty;
  }

  /**
   * Returns the shortest subgradient, by output; each vector ends with the slope in its intercept,
   * if there is one.
   */
  double[][] subgradient(Model model) {
    double[][] x = Data.coefficients(model);
    int d = x[0].length;
    double total = Arrays.stream(weights).sum();
    double[][] g = new double[outputs][d + 1];
    for (int i = 0; i < a.length; i++) {
      double[] row = row(i, model, x);
      for (int c = 0; c < outputs && weights[i] > 0; c++) {
        for (int j = 0; j <= d; j++) {
          g[c][j] +=
              weights[i] / total * row[c + 1] * (j < d ? a[i][j] : model.hasIntercept() ? 1 : 0);
        }
      }
    }
    double l1 = model.lambda() * model.l1Ratio();
    for (int c = 0; c < outputs; c++) {
      for (int j = 0; j < d; j++) {
        g[c][j] +=
            x[c][j] == 0
                ? -Math.clamp(g[c][j], -l1, l1)
                : l1 * Math.signum(x[c][j]) + (model.lambda() - l1) * x[c][j];
      }
    }
    return g;
  }

  /**
   * Asserts that the model is optimal to within what a fit with the default tolerances promises.
   */
  void assertSolvedBy(Model model) {
    double[][] g = subgradient(model);
    if (model.l1Ratio() < 1) {
      assertThat(Data.norm(g) / (model.lambda() * (1 - model.l1Ratio())))
          .as("%s", model.report())
          .isLessThanOrEqualTo(1e-3 * Data.norm(Data.coefficients(model)) + 1e-9);
    } else {
      assertThat(
              Arrays.stream(g).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow())
          .as("%s", model.report())
          .isLessThanOrEqualTo(0.02 * model.lambda());
    }
  }
}

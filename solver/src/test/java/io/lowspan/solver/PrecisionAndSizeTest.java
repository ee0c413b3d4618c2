package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.memory.MatrixView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** F32 data, the limits of rounding, and the automatic size of the sketch. */
final class PrecisionAndSizeTest {
  @ParameterizedTest
  @CsvSource({"0, 1e-3", "0, 1e-9", "3, 1e-6", "1e5, 1e-3"})
  void f32DataReachesWhatF64Would(double mean, double tolerance) {
    Random random = new Random(1);
    double[][] a = Data.decaying(800, 100, 100, 1, random);
    Arrays.stream(a).forEach(row -> row[0] += mean);
    MatrixView view = Data.viewF32(a);
    double[] y = Data.labels(Loss.logistic(), a, random);
    Fit fit =
        Trainer.builder(Loss.logistic())
            .lambda(1e-5)
            .sketch(Sketch.auto().withSize(32))
            .tolerance(tolerance)
            .build()
            .fit(Dataset.of(view, y));
    // Moving a column changes only the intercept, and spares the reference the large mean.
    Arrays.stream(a).forEach(row -> row[0] -= mean);
    Expect.optimum(fit, DenseNewton.solve(a, y, Loss.logistic(), 1e-5, true), tolerance);
    assertThat(fit.report().rounds()).isLessThan(60);
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 100})
  void anImpossibleToleranceEndsPromptlyAndSaysSo(int size) {
    Random random = new Random(2);
    double[][] a = Data.decaying(700, 100, 100, 1, random);
    MatrixView view = Data.viewF32(a);
    double[] y = Data.labels(Loss.logistic(), a, random);
    Fit fit =
        Trainer.builder(Loss.logistic())
            .lambda(1e-3)
            .sketch(Sketch.auto().withSize(size))
            .tolerance(1e-18)
            .build()
            .fit(Dataset.of(view, y));
    assertThat(fit.report().stopReason()).isEqualTo(StopReason.ROUNDING_FLOOR);
    assertThat(fit.report().message()).contains("loosen the tolerance");
    assertThat(fit.report().rounds()).isLessThanOrEqualTo(40);
    assertThat(fit.report().errorBound()).isLessThan(1e-12);
    Expect.trueBound(fit, DenseNewton.solve(a, y, Loss.logistic(), 1e-3, true));
  }

  @Test
  void aSmallProblemGetsExactNewtonAndNoThreads() {
    Random random = new Random(3);
    double[][] a = Data.gaussian(1000, 20, random);
    Executor forbidden =
        _ -> {
          throw new AssertionError("a helper thread was asked for");
        };
    FitReport report =
        Trainer.builder(Loss.logistic())
            .executor(forbidden, 4)
            .build()
            .fit(Dataset.of(Data.view(a), Data.labels(Loss.logistic(), a, random)))
            .model()
            .report();
    assertThat(report.sketchSize()).isEqualTo(20);
    assertThat(report.rounds()).isEqualTo(1);
  }

  @Test
  void onlyADecayingSpectrumIsSketched() {
    Random random = new Random(4);
    Trainer.Builder builder = Trainer.builder(Loss.logistic());
    double[][] flat = Data.gaussian(3000, 300, random);
    assertThat(fit(builder.lambda(1e-2), flat).sketchSize()).isZero();
    double[][] decaying = Data.decaying(1500, 300, 300, 1, random);
    FitReport sketched = fit(builder.lambda(1e-6), decaying);
    assertThat(sketched.sketchSize()).isGreaterThanOrEqualTo(64);
    assertThat(3 * sketched.rounds())
        .isLessThan(fit(builder.sketch(Sketch.none()), decaying).rounds());
  }

  @Test
  void theSketchGrowsWhenProgressIsSlow() {
    double[][] square = Data.gaussian(300, 300, new Random(5));
    List<Progress.Phase> phases = new ArrayList<>();
    Trainer.Builder builder =
        Trainer.builder(Loss.squared()).lambda(1e-6).listener(p -> phases.add(p.phase()));
    double[] y = Data.margins(square, 1, new Random(6));
    Fit fit = builder.build().fit(Dataset.of(Data.view(square), y));
    Expect.optimum(fit, DenseNewton.solve(square, y, Loss.squared(), 1e-6, true), 1e-3);
    assertThat(phases.getFirst()).isEqualTo(Progress.Phase.SOLVE);
    assertThat(Collections.frequency(phases, Progress.Phase.SKETCH)).isGreaterThan(1);
    assertThat(fit.report().rounds()).isLessThan(300);
  }

  /** A sample misses these hazards. Each is listed with the rounds that all rows would take. */
  @ParameterizedTest
  @CsvSource({"nothing, 24", "outlying rows, 138", "rare features, 27"})
  void sampledHessiansCostFewRoundsDespite(String hazard, int roundsWithAllRows) {
    Random random = new Random(8);
    double[][] a = Data.decaying(4000, 100, 100, 1, random);
    for (int i = 0; i < a.length; i++) {
      double size = hazard.equals("outlying rows") ? 1 / (random.nextDouble() + 1e-3) : 1;
      for (int j = 0; j < a[i].length; j++) {
        boolean rare = hazard.equals("rare features") && j >= 80;
        a[i][j] = rare ? (random.nextInt(1000) == 0 ? 10 : 0) : size * a[i][j];
      }
    }
    double[] y = random.doubles(a.length).map(u -> u < 0.5 ? -1 : 1).toArray();
    Fit fit =
        Trainer.builder(Loss.logistic())
            .lambda(1e-6)
            .sketch(Sketch.auto().withSize(64))
            .build()
            .fit(Dataset.of(Data.view(a), y));
    Expect.optimum(fit, DenseNewton.solve(a, y, Loss.logistic(), 1e-6, true), 1e-3);
    assertThat(fit.report().rounds()).isLessThan(roundsWithAllRows * 4 / 3);
  }

  private static FitReport fit(Trainer.Builder builder, double[][] a) {
    double[] y = Data.labels(Loss.logistic(), a, new Random(7));
    return builder.build().fit(Dataset.of(Data.view(a), y)).model().report();
  }
}

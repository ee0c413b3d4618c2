package io.lowspan.bench.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.lowspan.bench.fit.DataSpec.Kind;
import io.lowspan.bench.fit.Job.Form;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorBoundTest {
  @TempDir Path cache;

  @ParameterizedTest
  @CsvSource({"GAUSSIAN, LOGISTIC, 0, true", "TEXT, LOGISTIC, 3, false", "SMOOTH, RIDGE, 0, false"})
  void itVanishesAtLiblinearsOptimumAndCoversAKnownError(
      Kind kind, Form form, int folds, boolean intercept) throws IOException {
    DataSpec spec = new DataSpec(kind, 300, kind == Kind.TEXT ? 500 : 10);
    Job job = new Job("test", spec, form, List.of(1), List.of(1e-2, 1e-3), folds, intercept, 1);
    try (StoredData data = new StoredData(spec, DataGenerator.cached(spec, cache, null))) {
      double[][] x = new LiblinearFitter(job, data, false).fit(1e-10).coefficients().get();
      ErrorBound judge = new ErrorBound(job, data);
      assertThat(judge.of(x)).isLessThan(1e-4);

      double[] last = x[x.length - 1];
      Arrays.setAll(last, j -> last[j] / 0.99);
      assertThat(judge.of(x)).isGreaterThan(0.0099);
    }
  }

  @Test
  void softmaxOfTwoClassesIsLogisticAtHalfTheLambda() throws IOException {
    DataSpec spec = new DataSpec(Kind.GAUSSIAN, 200, 3);
    Job logistic = new Job("test", spec, Form.LOGISTIC, List.of(1), List.of(0.05), 0, false, 1);
    Job softmax = new Job("test", spec, Form.SOFTMAX, List.of(0, 1), List.of(0.1), 0, false, 1);
    try (StoredData data = new StoredData(spec, DataGenerator.cached(spec, cache, null))) {
      assertThat(new ErrorBound(softmax, data).of(new double[][] {{-1, 2, -3}, {1, -2, 3}}))
          .isCloseTo(
              new ErrorBound(logistic, data).of(new double[][] {{2, -4, 6}}),
              withinPercentage(1e-8));
    }
  }
}

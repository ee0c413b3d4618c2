package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.lowspan.kernels.Blas;
import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.MemoryBudgetException;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a service relies on around a fit: its executor, its memory, and its flight recording. */
@Tag("large")
final class EmbeddingTest {
  private final Random random = new Random(1);
  private final double[][] a = Data.decaying(1500, 200, 60, 1, random);
  private final int[] y = Data.classes(a, 3, random);
  private final Dataset data = Dataset.of(Data.view(a), y);
  private final MemoryBudget budget = MemoryBudget.of(1L << 32);
  private final Trainer.Builder builder =
      Trainer.builder(Loss.logistic()).lambda(1e-4).memoryBudget(budget);

  @Test
  void aBusyNestedOrRejectingExecutorGivesTheSameBits() throws Exception {
    double[] expected = builder.build().fit(data).model().coefficients(0);
    try (ExecutorService single = Executors.newSingleThreadExecutor()) {
      // The fit occupies the one thread on which its helpers would run.
      Trainer nested = builder.executor(single, 4).build();
      assertThat(
              single
                  .submit(() -> nested.fit(data))
                  .get(2, TimeUnit.MINUTES)
                  .model()
                  .coefficients(0))
          .containsExactly(expected);
    }
    builder.executor(
        _ -> {
          throw new RejectedExecutionException();
        },
        4);
    assertThat(builder.build().fit(data).model().coefficients(0)).containsExactly(expected);
  }

  @Test
  @SuppressWarnings("try") // Closing early is the point.
  void closingTheMatrixDuringAFitThrowsAndLeaksNothing() {
    for (int threads = 1; threads <= 2; threads++) {
      try (Matrix features = Matrix.allocate(Precision.F64, 1500, 200)) {
        Blas.copy(Data.view(a), features);
        Trainer trainer =
            builder
                .threads(threads)
                .listener(progress -> {
                  if (progress.round() == 2) {
                    features.close();
                  }
                })
                .build();
        assertThatThrownBy(() -> trainer.fit(Dataset.of(features, y)))
            .isInstanceOf(IllegalStateException.class);
        assertThat(budget.usedBytes()).isZero();
      }
    }
  }

  static Stream<UnaryOperator<Trainer.Builder>> options() {
    return Stream.of(
        builder -> builder,
        builder -> builder.sketch(Sketch.none()).threads(2),
        builder -> builder.sketch(Sketch.gaussian().withSize(50).withPower(1)).threads(2),
        builder -> builder.sketch(Sketch.leverage().withSize(20)).method(Method.ONE_SHOT),
        builder -> builder.featureMap(FeatureMap.fourier(3000)).sketch(Sketch.srht().withSize(300)),
        builder ->
            builder
                .featureMap(FeatureMap.nystrom(500, Kernel.rbf()))
                .sketch(Sketch.auto().withSize(64)),
        builder -> builder.kernel(Kernel.rbf()).sketch(Sketch.auto().withSize(400)).threads(2));
  }

  @ParameterizedTest
  @MethodSource("options")
  void theEstimateBracketsThePeak(UnaryOperator<Trainer.Builder> options) {
    try (CsrMatrix sparse = Data.sparse(a, 1000, 5)) {
      for (Dataset rows : List.of(data, Dataset.of(sparse, y))) {
        MemoryBudget own = MemoryBudget.of(1L << 32);
        Trainer trainer = options.apply(builder.memoryBudget(own).maxRounds(3)).build();
        MemoryEstimate estimate = trainer.estimateMemory(rows);
        boolean mayGrow = "auto".equals(trainer.fit(rows).bestModel().provenance().get("sketch"));
        assertThat(own.peakBytes()).isBetween(estimate.leastBytes(), estimate.mostBytes());
        assertThat(mayGrow || estimate.mostBytes() < 4 * own.peakBytes() + (64 << 20)).isTrue();
      }
    }
  }

  @Test
  void aHopelessFitIsRefusedBeforeItAllocates() {
    MemoryBudget small = MemoryBudget.of(100_000);
    Trainer trainer = builder.memoryBudget(small).sketch(Sketch.auto().withSize(100)).build();
    MemoryBudgetException refusal =
        catchThrowableOfType(MemoryBudgetException.class, () -> trainer.fit(data));
    assertThat(refusal.neededBytes()).isEqualTo(trainer.estimateMemory(data).leastBytes());
    assertThat(refusal).hasMessageContaining("raise the budget");
    assertThat(small.peakBytes()).isZero();
  }

  @Test
  void aFlightRecordingHoldsThePhases(@TempDir Path folder) throws IOException {
    try (Recording recording = new Recording()) {
      recording.enable("io.lowspan.Phase");
      recording.start();
      var _ = builder.sketch(Sketch.auto().withSize(16)).build().fit(data);
      recording.dump(folder.resolve("fit.jfr"));
    }
    assertThat(RecordingFile.readAllEvents(folder.resolve("fit.jfr")))
        .allMatch(event -> event.getInt("rows") == 1500)
        .extracting(event -> event.getString("phase"))
        .containsOnly("features", "sketch", "solve", "verify");
  }

  @Test
  void aWarmUpKeepsToItsLimitAndIsNotHeard() {
    Trainer trainer =
        builder
            .listener(progress -> {
              throw new AssertionError(progress);
            })
            .build();
    assertThat(trainer.warmUp(data, Duration.ofNanos(1))).isFalse();
    trainer.warmUp(data, Duration.ofMillis(200));
    assertThat(budget.usedBytes()).isZero();
  }
}

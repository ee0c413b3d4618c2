package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.MemoryBudget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Progress, time limits and interruption. */
final class ControlTest {
  private final double[][] a = Data.decaying(300, 60, 60, 1, new Random(1));
  private final double[] y = Data.labels(Loss.logistic(), a, new Random(2));
  private final Dataset data = Dataset.of(Data.view(a), y);
  private final MemoryBudget budget = MemoryBudget.of(1 << 30);
  private final Trainer.Builder builder =
      Trainer.builder(Loss.logistic())
          .lambda(1e-5)
          .sketch(Sketch.auto().withSize(8))
          .memoryBudget(budget);

  @Test
  void theListenerSeesEveryPhaseAndRound() {
    List<Progress> seen = new ArrayList<>();
    FitReport report =
        builder
            .featureMap(FeatureMap.fourier(50, 0.1))
            .listener(seen::add)
            .build()
            .fit(data)
            .report();
    assertThat(seen.stream().map(Progress::phase).distinct())
        .containsExactly(Progress.Phase.values());
    assertThat(seen.getFirst().fraction()).isEqualTo(1);
    List<Progress> rounds = seen.stream().filter(p -> p.phase() == Progress.Phase.SOLVE).toList();
    assertThat(rounds.stream().mapToInt(Progress::round).toArray())
        .containsExactly(IntStream.rangeClosed(1, report.rounds()).toArray());
    assertThat(rounds.getLast().errorBound().orElseThrow()).isLessThanOrEqualTo(1e-3);
  }

  @Test
  void anInterruptionReturnsThePointReachedWithoutABound() {
    builder.listener(progress -> {
      if (progress.round() == 5) {
        Thread.currentThread().interrupt();
      }
    });
    Fit fit = builder.build().fit(data);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(fit.report().stopReason()).isEqualTo(StopReason.INTERRUPTED);
    assertThat(fit.report().errorBound()).isInfinite();
    double[] best = DenseNewton.solve(a, y, Loss.logistic(), 1e-5, true).coefficients[0];
    assertThat(Data.distance(fit.bestModel().coefficients(0), best))
        .isLessThan(0.9 * Data.norm(best));
    assertThat(budget.usedBytes()).isZero();
  }

  @Test
  void anExpiredTimeLimitEndsEveryKindOfCall() {
    Trainer trainer = builder.timeLimit(Duration.ofNanos(1)).build();
    Fit fit = trainer.fit(data);
    assertThat(fit.report().stopReason()).isEqualTo(StopReason.TIME_LIMIT);
    assertThat(fit.bestModel().coefficients(0)).hasSize(60).containsOnly(0);
    assertThatThrownBy(fit::model).hasMessageContaining("ran out of time");
    assertThat(trainer.path(data, 1, 2)).noneMatch(each -> each.report().converged());
    assertThat(trainer.crossValidate(data, Folds.random(2), Metric.LOSS, 1).mean(0)).isNaN();
    assertThatThrownBy(() -> trainer.sketch(Data.view(a)))
        .isInstanceOf(CancellationException.class);
    assertThat(budget.usedBytes()).isZero();
  }

  @Test
  void aFailingListenerLeaksNothing() {
    builder.listener(progress -> Objects.checkIndex(progress.round(), 3));
    assertThatThrownBy(() -> builder.build().fit(data))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(budget.usedBytes()).isZero();
  }

  @Test
  void aRoundLimitInAnEarlyStageStillGivesATrueBound() {
    Trainer trainer = Trainer.builder(Loss.squaredHinge()).lambda(1e-7).maxRounds(1).build();
    Expect.trueBound(trainer.fit(data), DenseNewton.solve(a, y, Loss.squaredHinge(), 1e-7, true));
  }
}

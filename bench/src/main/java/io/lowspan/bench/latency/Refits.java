package io.lowspan.bench.latency;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Uniform;
import io.lowspan.kernels.VectorMath;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.FeatureMap;
import io.lowspan.solver.Fit;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.StopReason;
import io.lowspan.solver.Subspace;
import io.lowspan.solver.Trainer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Logistic fits on 5000 x 2000 random Fourier features, on one thread, as labels change. */
final class Refits implements AutoCloseable {
  private static final int ROWS = 5000;
  private static final int INPUTS = 20;
  private static final int FEATURES = 2000;
  private static final double GAMMA = 0.5 / INPUTS;
  private static final double LAMBDA = 1e-5;
  private static final int COMPARISONS = 30;
  private static final int DEADLINES = 400;
  private static final Duration DEADLINE = Duration.ofMillis(20);

  private final Matrix inputs = Matrix.allocate(Precision.F32, ROWS, INPUTS);
  private final Matrix features = Matrix.allocate(Precision.F32, ROWS, FEATURES);
  private final int[] labels = new int[ROWS];
  private final SplittableRandom random = new SplittableRandom(1);
  private final Trainer trainer = Trainer.builder(Loss.logistic()).lambda(LAMBDA).build();

  Refits() {
    Gaussian.fill(inputs, 1);
    try (Matrix directions = Matrix.allocate(Precision.F32, INPUTS, FEATURES);
        Matrix phases = Matrix.allocate(Precision.F32, 1, FEATURES)) {
      Gaussian.fill(directions, 2);
      Uniform.fill(phases, 3);
      Blas.gemm(Math.sqrt(2 * GAMMA), inputs, directions, 0, features);
      for (int i = 0; i < ROWS; i++) {
        Blas.axpy(2 * Math.PI, phases, features.row(i));
      }
    }
    VectorMath.cos(features, features);
    Blas.scale(Math.sqrt(2.0 / FEATURES), features);
    Arrays.setAll(
        labels,
        i ->
            inputs.get(i, 0) + inputs.get(i, 1) * inputs.get(i, 2) + 0.3 * random.nextGaussian() > 0
                ? 1
                : 0);
    var _ = trainer.warmUp(Dataset.of(features, labels), Duration.ofSeconds(30));
  }

  /** Runs the work while another thread fits on a kept subspace, again and again. */
  void whileRefitting(Runnable work) {
    AtomicBoolean done = new AtomicBoolean();
    try (Subspace subspace = trainer.sketch(features)) {
      CompletableFuture<?> refitting =
          CompletableFuture.runAsync(
              () -> {
                while (!done.get()) {
                  var _ = trainer.fit(changed(features), subspace);
                }
              },
              task -> Thread.ofPlatform().start(task));
      try {
        work.run();
      } finally {
        done.set(true);
        refitting.join();
      }
    }
  }

  void compareWithFreshFits() {
    System.out.printf("%n5000 x 2000 random features, after 1%% of the labels change%n");
    for (double lambda : new double[] {1.0 / ROWS, LAMBDA}) {
      Trainer.Builder builder = trainer.toBuilder().lambda(lambda);
      compare("lambda " + lambda + ", features given", builder.build(), features);
      compare(
          "lambda " + lambda + ", features mapped",
          builder.featureMap(FeatureMap.fourier(FEATURES, GAMMA)).build(),
          inputs);
    }
  }

  private void compare(String name, Trainer own, MatrixView rows) {
    Samples fresh = new Samples(COMPARISONS);
    Samples refit = new Samples(COMPARISONS);
    try (Subspace subspace = own.sketch(rows)) {
      Model start = own.fit(Dataset.of(rows, labels), subspace).model();
      for (int trial = -COMPARISONS / 2; trial < COMPARISONS; trial++) {
        Dataset data = changed(rows);
        long freshNanos = time(() -> own.fit(data).model());
        long refitNanos = time(() -> own.fit(data, subspace, start).model());
        if (trial >= 0) {
          fresh.add(freshNanos);
          refit.add(refitNanos);
        }
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%-32s fresh fit %.1f ms, refit %.1f ms: %.2f times as fast%n",
        name,
        fresh.quantile(0.5) / 1e6,
        refit.quantile(0.5) / 1e6,
        fresh.quantile(0.5) / refit.quantile(0.5));
  }

  void overrunDeadlines() {
    System.out.printf(
        "%nThe overrun of a 20 ms deadline, with a tolerance that no fit meets in time%n");
    Trainer hurried = trainer.toBuilder().tolerance(1e-9).timeLimit(DEADLINE).build();
    try (Subspace subspace = trainer.sketch(features)) {
      Model start = trainer.fit(Dataset.of(features, labels), subspace).model();
      for (boolean kept : List.of(true, false)) {
        Samples overruns = new Samples(DEADLINES);
        for (int trial = 0; trial < DEADLINES; trial++) {
          Dataset data = changed(features);
          long begin = System.nanoTime();
          Fit fit = kept ? hurried.fit(data, subspace, start) : hurried.fit(data);
          overruns.add(System.nanoTime() - begin - DEADLINE.toNanos());
          if (fit.report().stopReason() != StopReason.TIME_LIMIT) {
            throw new IllegalStateException("a fit ended before its deadline: " + fit.report());
          }
        }
        System.out.printf(
            Locale.ROOT,
            "%-16s p50 %.2f ms, p99 %.2f ms, most %.2f ms%n",
            kept ? "refit" : "fresh fit",
            overruns.quantile(0.5) / 1e6,
            overruns.quantile(0.99) / 1e6,
            overruns.quantile(1) / 1e6);
      }
    }
  }

  /** Returns the data with a random 1% of the original labels flipped. */
  private Dataset changed(MatrixView rows) {
    int[] flipped = labels.clone();
    random.ints(0, ROWS).distinct().limit(ROWS / 100).forEach(i -> flipped[i] ^= 1);
    return Dataset.of(rows, flipped);
  }

  private static long time(Supplier<Model> fitting) {
    long start = System.nanoTime();
    var _ = fitting.get();
    return System.nanoTime() - start;
  }

  @Override
  public void close() {
    inputs.close();
    features.close();
  }
}

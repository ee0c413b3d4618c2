package io.lowspan.cli.options;

import io.lowspan.solver.Trainer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** When a fit ends, and the seed that makes it repeatable. */
public final class StoppingOptions {
  @Option(
      names = "--tolerance",
      paramLabel = "X",
      converter = Converters.Positive.class,
      description = "Stop when the coefficients' relative error is at most X (default: 1e-3).")
  private double tolerance = 1e-3;

  @Option(
      names = "--gap-tolerance",
      paramLabel = "X",
      converter = Converters.Positive.class,
      description =
          "The relative duality gap that ends hinge, quantile and pure L1 fits (default: 1e-4).")
  private double gapTolerance = 1e-4;

  @Option(
      names = "--max-rounds",
      paramLabel = "N",
      converter = Converters.Count.class,
      description = "Give up after N rounds (default: 1000).")
  private @Nullable Integer maxRounds;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      converter = Converters.Positive.class,
      description = "Give up after this long.")
  private @Nullable Double timeLimit;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds all that is random (default: 0).")
  private long seed;

  public double tolerance() {
    return tolerance;
  }

  public double gapTolerance() {
    return gapTolerance;
  }

  public long seed() {
    return seed;
  }

  public void applyTo(Trainer.Builder trainer) {
    trainer.tolerance(tolerance).seed(seed);
    trainer.gapTolerance(gapTolerance());
    if (maxRounds != null) {
      trainer.maxRounds(maxRounds);
    }
    if (timeLimit != null) {
      trainer.timeLimit(Duration.ofNanos((long) Math.ceil(timeLimit * 1e9)));
    }
  }

  /**
   * Returns whether the limit allows more of a search that began at this {@link System#nanoTime}.
   */
  public boolean hasTimeLeft(long start) {
    return nanosLeft(start) > 0;
  }

  /** Returns a trainer that ends when such a search must. */
  public Trainer withTimeLeft(Trainer trainer, long start) {
    return timeLimit == null
        ? trainer
        : trainer.toBuilder().timeLimit(Duration.ofNanos(Math.max(1, nanosLeft(start)))).build();
  }

  private long nanosLeft(long start) {
    return timeLimit == null
        ? Long.MAX_VALUE
        : (long) (timeLimit * 1e9) - (System.nanoTime() - start);
  }
}

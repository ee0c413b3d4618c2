package io.lowspan.bench.fit;

import java.util.Optional;

/**
 * One of a contender's ways to solve a job.
 *
 * @param firstTolerance where the search for its loosest stopping tolerance starts
 * @param obstacle why it cannot run, if so
 */
record Solver(String name, double firstTolerance, Optional<String> obstacle) {
  static final String DUAL = "dual";

  /** Marks the scikit-learn solver that gets f32 data widened beforehand. */
  static final String WIDENED = " f64";

  Solver(String name, double firstTolerance) {
    this(name, firstTolerance, Optional.empty());
  }

  /** Returns this solver with the obstacle, if the condition holds and it has none yet. */
  Solver barredIf(boolean condition, String reason) {
    return condition && obstacle.isEmpty()
        ? new Solver(name, firstTolerance, Optional.of(reason))
        : this;
  }

  Solver needing(double bytes, long allowedBytes) {
    return barredIf(
        bytes > allowedBytes,
        "needs about "
            + Report.size((long) bytes)
            + "; --peer-memory allows "
            + Report.size(allowedBytes));
  }

  Solver widened() {
    return new Solver(name + WIDENED, firstTolerance);
  }
}

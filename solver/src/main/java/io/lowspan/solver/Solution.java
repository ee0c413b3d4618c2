package io.lowspan.solver;

import java.util.function.Supplier;

/**
 * A result that can become a model. It keeps only the used columns until then, because a
 * cross-validation on a hashing space has many results.
 */
record Solution(FitReport report, Supplier<Model> maker) {
  Model model() {
    return maker.get();
  }

  boolean wasCutOff() {
    StopReason reason = report.stopReason();
    return reason == StopReason.TIME_LIMIT
        || reason == StopReason.CANCELLED
        || reason == StopReason.INTERRUPTED;
  }
}

package io.lowspan.solver.internal.shard;

import org.jspecify.annotations.Nullable;

/** The rows of one partition. They must be the same on every read, in any order. */
@FunctionalInterface
public interface Feed {
  /** Takes rows of one width, whose numbers are all finite. It may keep the arrays. */
  @FunctionalInterface
  interface Sink {
    /** The indices rise, and are null if the row is dense. The weight is not negative. */
    void add(
        double label,
        double weight,
        double offset,
        int width,
        int @Nullable [] indices,
        double[] values);
  }

  void into(Sink sink);
}

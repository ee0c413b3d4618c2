package io.lowspan.bench.latency;

import java.util.Arrays;

/** Durations in nanoseconds. Adding one allocates nothing. */
final class Samples {
  private final long[] nanos;
  private int count;

  Samples(int capacity) {
    nanos = new long[capacity];
  }

  void add(long duration) {
    nanos[count++] = duration;
  }

  int count() {
    return count;
  }

  /** Returns the least duration that this share of them does not exceed. */
  double quantile(double share) {
    Arrays.sort(nanos, 0, count);
    return (double) nanos[(int) Math.ceil(share * count) - 1];
  }
}

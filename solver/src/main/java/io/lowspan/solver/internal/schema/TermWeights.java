package io.lowspan.solver.internal.schema;

import java.util.Arrays;

/**
 * Learns a column of text. A bucket's weight is its smoothed inverse document frequency, or 0 if no
 * row has it.
 */
public final class TermWeights {
  private static final int MOST_BUCKETS = 1 << 20;
  private static final int FEWEST_BUCKETS = 1 << 9;
  private static final int BUCKETS_PER_TERM = 8;

  private final int[] rowsWith = new int[MOST_BUCKETS];
  private final Terms terms = new Terms();

  public void add(String text) {
    terms.hash(text, MOST_BUCKETS);
    for (int i = 0; i < terms.count(); i = terms.endOfRun(i)) {
      rowsWith[terms.bucket(i)]++;
    }
  }

  /** The rows include those with no text. */
  public double[] among(int rows) {
    long seen = Arrays.stream(rowsWith).filter(count -> count > 0).count();
    int buckets = FEWEST_BUCKETS;
    while (buckets < MOST_BUCKETS && buckets < BUCKETS_PER_TERM * seen) {
      buckets *= 2;
    }
    double[] weights = new double[buckets];
    for (int bucket = 0; bucket < MOST_BUCKETS; bucket++) {
      weights[bucket % buckets] += rowsWith[bucket];
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      double count = Math.min(weights[bucket], rows);
      weights[bucket] = count == 0 ? 0 : 1 + StrictMath.log((1 + rows) / (1 + count));
    }
    return weights;
  }
}

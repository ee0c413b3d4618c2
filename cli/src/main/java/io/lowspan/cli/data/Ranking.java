package io.lowspan.cli.data;

import java.util.Arrays;

/** How well scores put one class's rows first. Both measures are NaN unless both kinds occur. */
record Ranking(double auc, double averagePrecision) {
  /** Sorts both arrays. Tied scores count as one threshold. */
  static Ranking of(double[] positives, double[] negatives) {
    if (positives.length == 0 || negatives.length == 0) {
      return new Ranking(Double.NaN, Double.NaN);
    }
    Arrays.sort(positives);
    Arrays.sort(negatives);
    double pairsWon = 0;
    double precisions = 0;
    int below = 0;
    for (int first = 0, end = 0; first < positives.length; first = end) {
      double score = positives[first];
      do {
        end++;
      } while (end < positives.length && positives[end] == score);
      while (below < negatives.length && negatives[below] < score) {
        below++;
      }
      int notAbove = below;
      while (notAbove < negatives.length && negatives[notAbove] == score) {
        notAbove++;
      }
      double tied = end - first;
      double found = positives.length - first;
      pairsWon += tied * (below + (double) notAbove) / 2;
      precisions += tied * found / (found + negatives.length - below);
    }
    return new Ranking(
        pairsWon / positives.length / negatives.length, precisions / positives.length);
  }
}

package io.lowspan.kernels.internal.search;

import io.lowspan.kernels.internal.runtime.Block;
import java.util.Arrays;

/**
 * For each of some lists, the k best candidates so far, in a heap with the worst on top. Of equal
 * scores the lower index is better.
 */
final class Best {
  private double[] scores = {};
  private int[] indices = {};
  private int k;

  void reset(int lists, int k) {
    this.k = k;
    if (scores.length < lists * k) {
      scores = new double[lists * k];
      indices = new int[lists * k];
    }
    Arrays.fill(scores, 0, lists * k, Double.NEGATIVE_INFINITY);
    Arrays.fill(indices, 0, lists * k, Integer.MAX_VALUE);
  }

  /** Returns the score that a candidate must reach. */
  double threshold(int list) {
    return scores[list * k];
  }

  void offer(int list, double score, int index) {
    if (isBetter(score, index, list * k)) {
      replaceWorst(list * k, k, score, index);
    }
  }

  void addAll(Best other, int lists) {
    for (int at = 0; at < lists * k; at++) {
      offer(at / k, other.scores[at], other.indices[at]);
    }
  }

  /**
   * Empties a list, best first, into a row of the scores and into the indices from {@code at} on.
   */
  void drain(int list, Block out, int[] outIndices, int at) {
    int top = list * k;
    for (int size = k - 1; size >= 0; size--) {
      out.set(list, size, scores[top]);
      outIndices[at + size] = indices[top];
      replaceWorst(top, size, scores[top + size], indices[top + size]);
    }
  }

  private boolean isBetter(double score, int index, int at) {
    return score > scores[at] || (score == scores[at] && index < indices[at]);
  }

  private void replaceWorst(int top, int size, double score, int index) {
    int place = 0;
    for (int child = 1; child < size; place = child, child = 2 * child + 1) {
      if (child + 1 < size
          && isBetter(scores[top + child], indices[top + child], top + child + 1)) {
        child++;
      }
      if (!isBetter(score, index, top + child)) {
        break;
      }
      scores[top + place] = scores[top + child];
      indices[top + place] = indices[top + child];
    }
    scores[top + place] = score;
    indices[top + place] = index;
  }
}

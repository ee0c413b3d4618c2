package io.lowspan.kernels.internal.factor;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Finite;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * Estimates a condition number in the 1-norm from a few solves, by Hager's ascent with Higham's
 * safeguard.
 */
public final class Condition {
  private static final int MOST_STEPS = 5;
  private static final int BAND = 32;

  private Condition() {}

  public static double estimate(Block a, Block factor, int[] pivots, Engine engine) {
    Scratch scratch = engine.scratch();
    int n = a.rows;
    // Right sides of A's own size keep the solutions in range.
    double size = Finite.input(a, "A", engine);
    Block x = scratch.allocateGapless(factor.precision(), n, 1);
    for (int i = 0; i < n; i++) {
      x.set(i, 0, size * (i % 2 == 0 ? 1 : -1) * (1 + i / Math.max(1.0, n - 1)) / (1.5 * n));
    }
    double alternating = solvedNorm(factor, pivots, x, engine);
    for (int i = 0; i < n; i++) {
      x.set(i, 0, size / n);
    }
    double best = solvedNorm(factor, pivots, x, engine);
    for (int step = 1; step < MOST_STEPS && best < Double.POSITIVE_INFINITY; step++) {
      for (int i = 0; i < n; i++) {
        x.set(i, 0, Math.copySign(size, x.get(i, 0)));
      }
      BlockedLu.solve(factor, pivots, true, x, engine);
      int steepest = Line.find(Sweep.maxAbs(x, engine), scratch.transposed(x), 0, 0);
      Copy.zero(x);
      x.set(steepest, 0, size);
      double next = solvedNorm(factor, pivots, x, engine);
      if (next <= best) {
        break;
      }
      best = next;
    }
    return Math.max(best, n == 1 ? 0 : alternating) * norm(a, size, scratch);
  }

  private static double solvedNorm(Block factor, int[] pivots, Block x, Engine engine) {
    BlockedLu.solve(factor, pivots, false, x, engine);
    double sum = 0;
    for (int i = 0; i < x.rows; i++) {
      sum += Math.abs(x.get(i, 0));
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }

  /** Returns the largest column sum of magnitudes, in the given unit. */
  private static double norm(Block a, double unit, Scratch scratch) {
    double largest = 0;
    for (int left = 0; left < a.columns; left += BAND) {
      int mark = scratch.mark();
      Block lines =
          Copy.staged(
              scratch.transposed(scratch.columns(a, left, Math.min(BAND, a.columns - left))),
              Precision.F64,
              scratch);
      for (int j = 0; j < lines.rows; j++) {
        double sum = 0;
        for (int i = 0; i < lines.columns; i++) {
          sum += Math.abs(lines.get(j, i)) / unit;
        }
        largest = Math.max(largest, sum);
      }
      scratch.release(mark);
    }
    return largest;
  }
}

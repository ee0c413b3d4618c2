package io.lowspan.solver;

import io.lowspan.kernels.Uniform;
import io.lowspan.memory.MatrixView;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How a cross-validation splits the rows. Immutable. */
public final class Folds {
  private static final long SHUFFLE_STREAM = 3;

  /** A part that no fold holds out. */
  private static final int ALWAYS_TRAINED = -1;

  private final int count;
  private final boolean byTime;
  private final int @Nullable [] given;

  private Folds(int count, boolean byTime, int @Nullable [] given) {
    this.count = Checks.atLeast("the number of folds", 2, count);
    this.byTime = byTime;
    this.given = given;
  }

  /** Deals the rows out at random, by the trainer's seed, and each class evenly. */
  public static Folds random(int count) {
    return new Folds(count, false, null);
  }

  /**
   * Cuts the rows, in their order, into {@code count + 1} parts. Each fold tests on one of the
   * later parts and trains on all that come before it.
   */
  public static Folds byTime(int count) {
    return new Folds(count, true, null);
  }

  /** Takes the fold, from 0, that holds out each row, as for rows that come in groups. */
  public static Folds of(int[] foldOfRow) {
    int[] copy = foldOfRow.clone();
    int last = 0;
    for (int fold : copy) {
      last = Math.max(last, Checks.atLeast("the number of a fold", 0, fold));
    }
    return new Folds(last + 1, false, copy);
  }

  /** Returns the number of folds. */
  public int count() {
    return count;
  }

  boolean trainsOn(int fold, int foldOfRow) {
    return byTime ? foldOfRow < fold : foldOfRow != fold;
  }

  /** Returns the fold that holds out each row. {@code classOfRow} is empty for regression. */
  int[] assign(double[] weights, int[] classOfRow, long seed) {
    int n = weights.length;
    if (given != null) {
      Checks.length("the array of folds", n, given.length);
      return given;
    }
    int[] rows = IntStream.range(0, n).filter(i -> weights[i] > 0).toArray();
    if (!byTime) {
      shuffle(rows, seed);
    }
    if (!byTime && classOfRow.length > 0) {
      // A stable sort by class, so that dealing in turn spreads every class evenly.
      long[] keys = new long[rows.length];
      Arrays.setAll(keys, at -> ((long) classOfRow[rows[at]] << 32) | at);
      Arrays.sort(keys);
      int[] shuffled = rows.clone();
      Arrays.setAll(rows, at -> shuffled[(int) keys[at]]);
    }
    int[] folds = new int[n];
    for (int at = 0; at < rows.length; at++) {
      folds[rows[at]] =
          byTime ? ALWAYS_TRAINED + (int) (at * (count + 1L) / rows.length) : at % count;
    }
    return folds;
  }

  private static void shuffle(int[] rows, long seed) {
    double[] draws = new double[rows.length];
    Uniform.fill(MatrixView.of(draws, 1, draws.length), seed, SHUFFLE_STREAM, 0, 0);
    for (int at = rows.length - 1; at > 0; at--) {
      int other = (int) (draws[at] * (at + 1));
      int row = rows[at];
      rows[at] = rows[other];
      rows[other] = row;
    }
  }
}

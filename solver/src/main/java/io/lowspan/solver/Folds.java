package io.lowspan.solver;

import io.lowspan.solver.internal.labels.FoldRule;
import io.lowspan.solver.internal.vector.Checks;
import org.jspecify.annotations.Nullable;

/** How a cross-validation splits the rows. Immutable. */
public final class Folds {
  final FoldRule rule;

  private Folds(int count, boolean byTime, int @Nullable [] given) {
    rule = new FoldRule(Checks.atLeast("the number of folds", 2, count), byTime, given);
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
    return rule.count();
  }

  /** Returns the number and the kind. */
  @Override
  public String toString() {
    return count()
        + (rule.given() != null
            ? " given folds"
            : rule.byTime() ? " folds by time" : " random folds");
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.space.DiagonalPenalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Chooses the columns to work on, from the problems' points and their last gradients. */
final class WorkingSet {
  private WorkingSet() {}

  /** Returns each column's steepest slope over the outputs, in the penalty's units. */
  static double[] steepness(Problem problem) {
    DiagonalPenalty penalty = (DiagonalPenalty) problem.penalty();
    double[] steepest = new double[problem.inner().length() - 1];
    for (double[] gradient : problem.gradient) {
      for (int j = 0; j < steepest.length; j++) {
        steepest[j] = Math.max(steepest[j], Math.abs(gradient[j]) / penalty.length(j));
      }
    }
    return steepest;
  }

  /**
   * Returns unused columns that are steeper than the cut: for each problem the steepest, at most as
   * many as it uses or else so many.
   */
  static List<Integer> candidates(List<Problem> problems, double cut, int fewest) {
    List<Integer> chosen = new ArrayList<>();
    for (Problem problem : problems) {
      BitSet used = used(problem);
      double[] steepness = steepness(problem);
      used.stream().forEach(j -> steepness[j] = 0);
      // Of a path's problems, those with a larger lambda need fewer.
      double least =
          Math.max(0, cut * problem.penalty().lambda() / problems.getLast().penalty().lambda());
      double[] sorted = Arrays.stream(steepness).filter(slope -> slope > least).sorted().toArray();
      int count = Math.min(sorted.length, Math.max(fewest, used.cardinality()));
      for (int j = 0; count > 0 && j < steepness.length; j++) {
        if (steepness[j] >= sorted[sorted.length - count]) {
          chosen.add(j);
        }
      }
    }
    return chosen;
  }

  /** Returns, in rising order, the columns that the problems use and the others given. */
  static int[] union(List<Problem> problems, List<Integer> candidates, int[] held) {
    BitSet all = new BitSet();
    problems.forEach(problem -> all.or(used(problem)));
    candidates.forEach(all::set);
    Arrays.stream(held).forEach(all::set);
    return all.stream().toArray();
  }

  private static BitSet used(Problem problem) {
    BitSet used = new BitSet();
    for (double[] vector : problem.point) {
      for (int j = 0; j < vector.length - 1; j++) {
        if (vector[j] != 0) {
          used.set(j);
        }
      }
    }
    return used;
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.vector.Points;

/** Solves a batch of problems on the same rows, one lambda after another. */
public interface BatchSolver {
  /** Moves the problems to the given points, one for each. */
  void startFrom(Points points);

  /**
   * Runs until every problem has a stop reason, and returns the number of rounds.
   *
   * @param lambdas one for all the problems; or, for a solver that looks ahead, one for each of the
   *     first groups of them
   * @param warm whether the problems start near the optimum
   */
  int solve(double[] lambdas, boolean warm);

  /** Returns the heap that it has been charged for, beyond the problems' own. */
  double heapBytes();
}

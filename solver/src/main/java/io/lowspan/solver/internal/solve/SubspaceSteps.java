package io.lowspan.solver.internal.solve;

import java.util.List;

/** A way to minimise inside the subspace. It reads B, not A. */
interface SubspaceSteps {
  /**
   * Steps until the squared decrement is {@code accuracy} times {@code lambda |x|^2}. That ratio
   * bounds the squared relative error before the step.
   *
   * @return the problems that were still improving when the steps ran out
   */
  List<Problem> minimise(List<Problem> problems, double accuracy, int mostSteps);

  /** Takes one step, with any factors at hand. */
  void step(List<Problem> problems);
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.loss.Smoothness;
import java.util.List;

/**
 * The default method: Newton inside the sketched subspace and L-BFGS outside it, with exact line
 * searches. It converges for every lambda and sketch size, and reads A twice a round.
 */
record Refine(
    Solver solver,
    Verdicts verdicts,
    PrecisionPolicy precision,
    Continuation continuation,
    SubspaceSteps inner) {
  private static final int OPENING_STEPS = 6;

  /** Over the whole space Newton's method needs no help, so it may as well finish. */
  private static final int WHOLE_SPACE_STEPS = 15;

  void run(List<Problem> problems) {
    boolean warm = Problem.where(problems, Problem::isAtZero).isEmpty();
    open(problems);
    List<Problem> moving = problems;
    while (true) {
      int round = solver.beginRound();
      moving = verdicts.measure(moving, round);
      if (moving.isEmpty()) {
        return;
      }
      precision.raiseIfDoubted(moving);
      solver.growSketchIfDue(moving);
      List<Problem> restarted = continuation.advance(moving);
      inner.minimise(restarted, 0.01, 2);
      solver.step(Problem.where(moving, p -> !restarted.contains(p)), warm && round == 1);
    }
  }

  /** Solves inside the subspace before the first read of A. */
  private void open(List<Problem> problems) {
    List<Problem> promising = solver.leaveZero(problems);
    if (!solver.basis.isWholeSpace()) {
      // With no subspace there are only intercepts, which a problem at 0 has just had fitted.
      boolean bare = solver.basis.size() == 0;
      inner.minimise(Problem.where(promising, p -> !(bare && p.isAtZero())), 0.1, OPENING_STEPS);
      return;
    }
    double accuracy = Math.min(0.01, solver.goal.tolerance() / 10);
    List<Problem> unsettled = inner.minimise(promising, accuracy, WHOLE_SPACE_STEPS);
    for (Problem problem : problems) {
      boolean staged = problem.shape == Smoothness.KINKED || Continuation.isScaledDown(problem);
      if (!staged && !unsettled.contains(problem)) {
        problem.stalls.expectSuccess();
      }
    }
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.space.Basis;
import java.util.List;

/**
 * A round's way downhill from fresh gradients: outside the subspace, and then inside it. {@code
 * newton} says that the steps inside are Newton's, with true Hessians.
 */
record RoundStep(
    Basis basis,
    OutsideStep outside,
    SubspaceSteps inner,
    FactorSchedule schedule,
    boolean newton) {

  /**
   * Outside the subspace, then up to twice inside it. A warm start is resumed in its first round.
   */
  void inFewReads(List<Problem> problems, boolean resumed) {
    boolean exactNewton = false;
    if (resumed && !basis.isWholeSpace()) {
      // The opening's factors are one short step old. From zero they are too stale to keep: the
      // next Newton step falls short, and every later Hessian then takes all the rows.
      schedule.factorWhereMissing(problems);
    } else if (schedule.refactorIfDue(problems)) {
      exactNewton = newton && basis.isWholeSpace() && problems.getFirst().outputs() == 1;
    }
    if (!exactNewton) {
      outside.take(problems, true);
    }
    // With many classes, a second step for the intercepts would cost as much as the round.
    Problem first = problems.getFirst();
    int steps = basis.size() > 0 ? 2 : first.intercept && first.outputs() == 1 ? 1 : 0;
    // With constant curvature, the outside step's correction has left nothing to do inside.
    boolean corrected = newton && !exactNewton && problems.getFirst().shape == Smoothness.QUADRATIC;
    List<Problem> open = corrected ? List.of() : problems;
    for (int step = 0; step < steps; step++) {
      // Never skipped on the last round's evidence: with outlying rows that triples the rounds.
      inner.step(open);
      if (newton && !exactNewton && basis.size() > 0) {
        open = Problem.where(open, problem -> !schedule.canSkipSubspaceWork(problem));
      }
    }
  }

  /**
   * Takes three reductions, beside the gradient's. One step inside the subspace stands in for the
   * outside step's correction; with the correction alone, softmax took three times the rounds.
   */
  void inFewReductions(List<Problem> problems) {
    Problem first = problems.getFirst();
    boolean mayBeExact = basis.isWholeSpace() && first.outputs() == 1;
    if (mayBeExact && schedule.refactorIfDue(problems)) {
      inner.step(problems);
      return;
    }
    schedule.factorWhereMissing(problems);
    boolean quadratic = first.shape == Smoothness.QUADRATIC;
    outside.take(problems, quadratic);
    if (!quadratic && (basis.size() > 0 || first.intercept)) {
      schedule.refactorIfDue(problems); // Here the Hessians share a reduction with the step.
      inner.step(problems);
    }
  }
}

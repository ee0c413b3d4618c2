package io.lowspan.solver.internal.solve;

import io.lowspan.memory.Precision;
import io.lowspan.solver.Progress;
import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.rows.Evidence;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.rows.Scrutiny;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Span;
import io.lowspan.solver.internal.space.Coordinates;
import java.util.ArrayList;
import java.util.List;

/**
 * Bounds the error of the coefficients as they will be returned. It starts with sums in F64, which
 * take two reads of A, and looks closer only at problems whose bound is mostly rounding.
 */
final class Certifier {

  private final RowSums rows;
  private final FreshMargins margins;
  private final Gradients gradients;
  private final DualCorrection correction;
  private final StoppingRule goal;
  private final Run run;

  Certifier(
      RowSums rows,
      Coordinates coordinates,
      Gradients gradients,
      DualCorrection correction,
      StoppingRule goal,
      Run run) {
    this.rows = rows;
    this.margins = new FreshMargins(rows, coordinates, gradients::refreshMargins, false, run);
    this.gradients = gradients;
    this.correction = correction;
    this.goal = goal;
    this.run = run;
  }

  /** Gives each problem a verified measure and a fresh gradient. Only intercepts move. */
  void verify(List<Problem> problems, int round) {
    if (problems.isEmpty()) {
      return;
    }
    run.listener().report(Progress.Phase.VERIFY, round, Double.NaN, 0);
    try (Span _ = Span.of(Progress.Phase.VERIFY, rows.count())) {
      List<Problem> doubtful = examine(problems, Scrutiny.PLAIN);
      doubtful = examine(doubtful, Scrutiny.COMPENSATED);
      if (!doubtful.isEmpty()) {
        correction.aim(doubtful, goal);
        examine(doubtful, Scrutiny.CORRECTED);
      }
    }
  }

  /** Tells the listener the largest bound. */
  void report(int round, List<Problem> measured) {
    double bound = Problem.largest(measured, Problem::runningBound);
    run.listener().report(Progress.Phase.SOLVE, round, bound, 0);
  }

  /** Records each problem's bound, and returns those that a closer look might improve. */
  private List<Problem> examine(List<Problem> problems, Scrutiny scrutiny) {
    List<Problem> doubtful = new ArrayList<>();
    if (problems.isEmpty()) {
      return doubtful;
    }
    Evidence[] evidence = margins.evidence(problems, scrutiny);
    for (int p = 0; p < evidence.length; p++) {
      Problem problem = problems.get(p);
      double[][] gradient = evidence[p].gradient().values();
      gradients.complete(problem, gradient);
      Certificate certificate =
          new Certificate(problem, gradient, evidence[p], rows.count(), scrutiny);
      double bound = certificate.bound();
      if (scrutiny == Scrutiny.CORRECTED) {
        problem.estimate =
            problem.estimate.proven(Math.min(bound, problem.estimate.distance()), false);
        continue;
      }
      // With plain sums, offsets in the columns could hide a real gradient, or feign one.
      boolean closest = scrutiny != Scrutiny.PLAIN || !problem.rounding().hasColumns();
      ErrorEstimate estimate =
          Gradients.estimate(
              problem, gradient, evidence[p].rounding(), evidence[p].value(), Precision.F64);
      problem.record(gradient, estimate.proven(bound, closest && certificate.showsOptimumAtZero()));
      boolean rounded =
          (problem.isAtZero() && problem.shape != Smoothness.KINKED)
              ? !closest
              : bound > 2 * certificate.idealBound()
                  || StallDetector.isAtFloor(problem.estimate, true);
      if (rounded
          && problem.rounding().hasColumns()
          && !goal.isMet(problem)
          && !Continuation.isStageOver(problem)) {
        doubtful.add(problem);
      }
    }
    return doubtful;
  }
}

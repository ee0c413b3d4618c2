package io.lowspan.solver.internal.solve;

import io.lowspan.memory.Precision;
import io.lowspan.solver.StopReason;
import io.lowspan.solver.internal.run.Vectors;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The paper's two algorithms. Both solve inside the subspace and then recover {@code x = -A^T grad
 * f / lambda}, which is a gradient step of the fixed length 1 / lambda.
 */
final class Recovery {
  private static final int MOST_NEWTON_STEPS = 100;
  private static final double ACCURACY = 1e-16;

  /** Rounds without a better bound after which the iteration counts as diverging. */
  private static final int PATIENCE = 3;

  /** The best verified point of one problem. */
  private static final class Best {
    double[][] point = new double[0][];
    Measure measure = Measure.UNKNOWN;
    int round;
  }

  private final Solver solver;

  Recovery(Solver solver) {
    this.solver = solver;
  }

  /** Algorithm 1. */
  void oneShot(List<Problem> problems) {
    round(problems, 1);
    problems.forEach(problem -> problem.stopReason = StopReason.ONE_SHOT);
  }

  /** Algorithm 2, which leaves each problem at the iterate with the smallest bound. */
  void iterate(List<Problem> problems) {
    IdentityHashMap<Problem, Best> bests = new IdentityHashMap<>();
    try {
      List<Problem> open = problems;
      for (int round = 1; !open.isEmpty(); round++) {
        round(open, round);
        for (Problem problem : open) {
          problem.stopReason =
              judge(problem, bests.computeIfAbsent(problem, p -> new Best()), round);
        }
        open = Problem.where(open, problem -> problem.stopReason == null);
      }
    } finally {
      restore(Problem.where(problems, p -> p.stopReason != StopReason.CONVERGED), bests);
    }
    solver.gradients.refreshMargins(problems);
  }

  private @Nullable StopReason judge(Problem problem, Best best, int round) {
    if (problem.measure.steepness() < best.measure.steepness()) {
      best.point = Vectors.copy(problem.point);
      best.measure = problem.measure;
      best.round = round;
    }
    if (solver.goal.isMet(problem)) {
      return StopReason.CONVERGED;
    }
    if (round - best.round >= PATIENCE) {
      // The fixed step magnifies rounding by up to the condition number, so the floor is high.
      boolean accurate = best.measure.steepness() <= 1e-7 * best.measure.length();
      return accurate || Watch.isAtFloor(best.measure, true)
          ? StopReason.ROUNDING_FLOOR
          : StopReason.DIVERGED;
    }
    return round >= solver.goal.maxRounds() ? StopReason.ROUND_LIMIT : null;
  }

  private static void restore(List<Problem> problems, IdentityHashMap<Problem, Best> bests) {
    for (Problem problem : problems) {
      Best best = bests.get(problem);
      if (best != null && best.round > 0) {
        problem.point = best.point;
        problem.record(problem.gradient, best.measure);
      }
    }
  }

  private void round(List<Problem> problems, int round) {
    solver.rounds++;
    solver.newton.minimise(solver.leaveZero(problems), ACCURACY, MOST_NEWTON_STEPS);
    solver.gradients.measure(problems, Precision.F64);
    List<Problem> moving = Problem.where(problems, problem -> !problem.measure.optimalAtZero());
    if (!moving.isEmpty()) {
      // The gradient's part inside the subspace is 0 but for errors that 1 / lambda would magnify.
      double[][][] steps = Problem.each(moving, problem -> Vectors.copy(problem.gradient));
      solver.basis.keepOutside(steps);
      for (int p = 0; p < steps.length; p++) {
        moving.get(p).space.divideByPenalty(steps[p]);
        moving.get(p).move(-1, steps[p]);
      }
    }
    solver.gradients.verify(problems, round);
    solver.reportRound(round, problems);
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.rows.Rows;
import io.lowspan.solver.internal.run.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Damped Newton steps inside the subspace. Their Hessians may come from a sample of the rows. */
final class SubspaceNewton implements SubspaceSteps {
  /** Far from the optimum, a rough Hessian is as good as the true one. */
  private static final int ROUGH_STEPS = 3;

  /** So it is throughout, if no more accuracy than this is wanted. */
  private static final double ROUGH_ACCURACY = 0.1;

  /** With no line search to damp them, the first steps go only a share of the way. */
  private static final int CAUTIOUS_STEPS = 5;

  private static final double CAUTIOUS_SHARE = 0.2;

  private final Rows rows;
  private final SubspaceMoves moves;
  private final Factors factors;
  private final double fixedStep;
  private int taken;

  /** A fixed step of 0 stands for a line search. */
  SubspaceNewton(Rows rows, SubspaceMoves moves, Factors factors, double fixedStep) {
    this.rows = rows;
    this.moves = moves;
    this.factors = factors;
    this.fixedStep = fixedStep;
  }

  @Override
  public List<Problem> minimise(List<Problem> problems, double accuracy, int mostSteps) {
    List<Problem> open = problems;
    for (int step = 0; step < mostSteps && !open.isEmpty(); step++) {
      boolean quadratic = open.getFirst().shape == Shape.QUADRATIC;
      boolean early = step < Math.min(ROUGH_STEPS, mostSteps - 2) && factors.canSample(open);
      if (step == 0 || !quadratic || factors.alwaysSamples()) {
        factors.compute(open, early || accuracy >= ROUGH_ACCURACY);
      }
      double[] before = new double[open.size()];
      for (int p = 0; p < before.length; p++) {
        before[p] = step == 0 ? Double.POSITIVE_INFINITY : open.get(p).decrement;
      }
      step(open);
      List<Problem> improving = new ArrayList<>();
      for (int p = 0; p < before.length; p++) {
        Problem problem = open.get(p);
        double size = problem.space.penalty(problem.point, problem.point);
        boolean atRounding = problem.decrement >= before[p] && problem.decrement <= 1e-8 * size;
        if (early || (problem.decrement > accuracy * size && !atRounding)) {
          improving.add(problem);
        }
      }
      open = improving;
    }
    return open;
  }

  @Override
  public void step(List<Problem> problems) {
    if (problems.isEmpty()) {
      return;
    }
    double[][][] steps = moves.gradients(problems);
    for (int p = 0; p < steps.length; p++) {
      double[][] gradient = Vectors.copy(steps[p]);
      factors.solve(problems.get(p), steps[p]);
      problems.get(p).decrement = Vectors.dot(gradient, steps[p]);
      Vectors.scale(-1, steps[p]);
    }
    double[][][] directions = moves.aim(problems, steps);
    if (fixedStep > 0) {
      double share = taken++ < CAUTIOUS_STEPS ? CAUTIOUS_SHARE : 1;
      Lines.moveAlong(rows, problems, directions, share * fixedStep);
      return;
    }
    for (double length : Lines.minimiseAlong(rows, problems, directions)) {
      factors.noteStep(length);
    }
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.rows.Rows;
import io.lowspan.solver.internal.run.Vectors;
import io.lowspan.solver.internal.space.Basis;
import java.util.ArrayList;
import java.util.List;

/** Damped Newton steps inside the subspace. They read B, not A. */
final class SubspaceNewton {
  /** Far from the optimum, a rough Hessian is as good as the true one. */
  private static final int ROUGH_STEPS = 3;

  /** So it is throughout, if no more accuracy than this is wanted. */
  private static final double ROUGH_ACCURACY = 0.1;

  private final Rows rows;
  private final Basis basis;
  private final Factors factors;

  SubspaceNewton(Rows rows, Basis basis, Factors factors) {
    this.rows = rows;
    this.basis = basis;
    this.factors = factors;
  }

  /**
   * Steps, with a fresh Hessian each time, until the squared decrement is {@code accuracy} times
   * {@code lambda |x|^2}. That ratio bounds the squared relative error before the step.
   *
   * @return the problems that were still improving when the steps ran out
   */
  List<Problem> minimise(List<Problem> problems, double accuracy, int mostSteps) {
    List<Problem> open = problems;
    for (int step = 0; step < mostSteps && !open.isEmpty(); step++) {
      boolean quadratic = open.getFirst().shape == Shape.QUADRATIC;
      boolean early = step < Math.min(ROUGH_STEPS, mostSteps - 2) && factors.canSample(open);
      if (step == 0 || !quadratic) {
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

  /** Takes one step with the factors at hand. */
  void step(List<Problem> problems) {
    if (problems.isEmpty()) {
      return;
    }
    double[][][] steps = gradients(problems);
    for (int p = 0; p < steps.length; p++) {
      double[][] gradient = Vectors.copy(steps[p]);
      factors.solve(problems.get(p), steps[p]);
      problems.get(p).decrement = Vectors.dot(gradient, steps[p]);
      Vectors.scale(-1, steps[p]);
    }
    double[][][] directions =
        Problem.each(problems, p -> new double[p.outputs()][p.space.length()]);
    basis.addLifted(1, steps, directions);
    rows.setSubspaceDirections(Problem.numbers(problems), 0, steps);
    for (double length : Lines.minimiseAlong(rows, problems, directions)) {
      factors.noteStep(length);
    }
  }

  /**
   * Returns the problems whose gradient in the subspace is more than rounding error. Steps on the
   * others would only move an optimum of exactly 0 to where no relative bound can be had.
   */
  List<Problem> withSignal(List<Problem> problems) {
    double[][][] gradients = gradients(problems);
    Rows.Rounding[] rounding = rows.rounding(Problem.numbers(problems));
    double epsilon = Gradients.ALLOWANCE * rows.sketchRows().precision().epsilon();
    List<Problem> chosen = new ArrayList<>();
    for (int p = 0; p < gradients.length; p++) {
      double squares = 0;
      for (double[] vector : gradients[p]) {
        squares += Vectors.dot(vector, vector, 0, basis.size());
      }
      Problem problem = problems.get(p);
      if (Math.sqrt(squares) > epsilon * rounding[p].sum() * problem.space.roundingInDot()) {
        chosen.add(problem);
      }
    }
    return chosen;
  }

  private double[][][] gradients(List<Problem> problems) {
    double[][][] gradients = rows.subspaceGradients(Problem.numbers(problems));
    if (basis.size() > 0) {
      double[][][] penalty =
          basis.inside(Problem.each(problems, p -> p.space.penaltyGradient(p.point)));
      Vectors.add(1, Vectors.flatten(penalty), Vectors.flatten(gradients));
    }
    return gradients;
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.memory.Precision;
import io.lowspan.solver.Progress;
import io.lowspan.solver.internal.rows.Rows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Span;
import io.lowspan.solver.internal.run.Vectors;
import io.lowspan.solver.internal.space.Basis;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.space.Space;
import java.util.List;

/** Takes full gradients, and the error bounds that follow from them. */
final class Gradients {
  /** How many epsilons of its terms' size a computed sum is taken to be off by. */
  static final double ALLOWANCE = 4;

  private final Rows rows;
  private final Basis basis;
  private final Coordinates coordinates;
  private final Run run;

  Gradients(Rows rows, Basis basis, Run run) {
    this.rows = rows;
    this.basis = basis;
    this.coordinates = basis.coordinates();
    this.run = run;
  }

  /** Takes the gradients at the running margins. One read of A. */
  void measure(List<Problem> problems, Precision precision) {
    take(problems, precision, false, new double[problems.size()]);
  }

  /**
   * Bounds the error of the coefficients as they will be returned: fresh margins, the intercept
   * minimised, and the gradient, all in F64. Two reads of A.
   */
  void verify(List<Problem> problems, int round) {
    if (!problems.isEmpty()) {
      run.listener().report(Progress.Phase.VERIFY, round, Double.NaN, 0);
      try (Span _ = Span.of(Progress.Phase.VERIFY, rows.count())) {
        refreshMargins(problems);
        take(problems, Precision.F64, true, Intercepts.minimise(rows, problems, run.engine()));
      }
    }
  }

  void refreshMargins(List<Problem> problems) {
    basis.refresh(Problem.each(problems, p -> p.point));
    rows.setMargins(
        Problem.numbers(problems), Problem.each(problems, p -> coordinates.toRaw(p.point)));
  }

  private void take(
      List<Problem> problems, Precision precision, boolean verified, double[] interceptError) {
    if (problems.isEmpty()) {
      return;
    }
    int[] numbers = Problem.numbers(problems);
    double[][][] gradients = rows.gradients(numbers, precision);
    Rows.Rounding[] rounding = rows.rounding(numbers);
    Rows.Value[] values =
        verified || problems.getFirst().shape == Shape.KINKED ? rows.values(numbers) : null;
    double epsilon = ALLOWANCE * precision.epsilon();
    double exactEpsilon = ALLOWANCE * Precision.F64.epsilon();
    for (int p = 0; p < numbers.length; p++) {
      Problem problem = problems.get(p);
      Space space = problem.space;
      double[][] gradient = gradients[p];
      coordinates.pullBack(gradient);
      space.addPenaltyGradient(1, problem.point, gradient);
      for (int c = 0; !problem.intercept && c < gradient.length; c++) {
        gradient[c][space.length() - 1] = 0;
      }
      double length = space.norm(problem.point);
      double noise = epsilon * rounding[p].norm();
      // Rounding x itself disturbs the margins. The gradient shows that, so it needs no allowance,
      // but no step can remove it.
      double drift = exactEpsilon * rounding[p].curvature() * space.marginTerms(problem.point);
      double hidden = space.hiddenError(gradient, noise, drift);
      double allowance = (noise + interceptError[p]) * space.roundingInDualNorm() + hidden;
      double steepness =
          (space.dualNorm(gradient) + allowance) / space.lambda() + exactEpsilon * length;
      double size = withoutIntercept(space, gradient);
      double signal = size == 0 ? 0 : size / ((noise + drift) * space.roundingInDot());
      if (size > 0 && hidden > 0) {
        // The hidden error is a root, so it is the squares that compare as signal and noise do.
        signal = Math.min(signal, Math.pow(size / hidden, 2));
      }
      boolean optimalAtZero =
          length == 0
              && interceptError[p] == 0
              && space.isRoundingError(gradient, epsilon * rounding[p].sum());
      double objective = Double.NaN;
      double slack = 0;
      if (values != null) {
        objective = values[p].loss() + space.lambda() * length * length / 2;
        slack = Math.max(0, values[p].slack()) + exactEpsilon * Math.abs(objective);
      }
      problem.record(
          gradient,
          new Measure(length, steepness, signal, optimalAtZero, objective, slack, verified));
    }
  }

  private static double withoutIntercept(Space space, double[][] gradient) {
    double[][] part = Vectors.copy(gradient);
    for (double[] vector : part) {
      vector[vector.length - 1] = 0;
    }
    return Math.sqrt(Math.max(0, space.dot(part, part)));
  }
}

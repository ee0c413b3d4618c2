package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.rows.Rows;
import io.lowspan.solver.internal.run.Vectors;
import io.lowspan.solver.internal.space.Basis;
import java.util.ArrayList;
import java.util.List;

/** Gradients and directions inside the subspace, as every subspace solver needs them. */
final class SubspaceMoves {
  private final Rows rows;
  private final Basis basis;

  SubspaceMoves(Rows rows, Basis basis) {
    this.rows = rows;
    this.basis = basis;
  }

  double[][][] penaltyGradients(List<Problem> problems) {
    return basis.size() == 0
        ? Problem.each(problems, p -> new double[p.outputs()][1])
        : basis.inside(Problem.each(problems, p -> p.space.penaltyGradient(p.point)));
  }

  double[][][] gradients(List<Problem> problems) {
    return gradients(problems, penaltyGradients(problems));
  }

  double[][][] gradients(List<Problem> problems, double[][][] penalties) {
    double[][][] gradients = rows.subspaceGradients(Problem.numbers(problems));
    for (double[] vector : Vectors.flatten(gradients)) {
      vector[basis.size()] *= problems.getFirst().intercept ? 1 : 0;
    }
    Vectors.add(1, Vectors.flatten(penalties), Vectors.flatten(gradients));
    return gradients;
  }

  /** Sets the rows' directions to changes inside the subspace, and returns those as points. */
  double[][][] aim(List<Problem> problems, double[][][] changes) {
    double[][][] directions =
        Problem.each(problems, p -> new double[p.outputs()][p.space.length()]);
    basis.addLifted(1, changes, directions);
    rows.setSubspaceDirections(Problem.numbers(problems), 0, changes);
    return directions;
  }

  /**
   * Returns the problems whose gradient in the subspace is more than rounding error. Steps on the
   * others would only move an optimum of exactly 0 to where no relative bound can be had.
   */
  List<Problem> withSignal(List<Problem> problems) {
    double[][][] gradients = gradients(problems);
    Rows.Rounding[] rounding = rows.rounding(Problem.numbers(problems));
    double epsilon = Gradients.ALLOWANCE * rows.precision().epsilon();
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
}

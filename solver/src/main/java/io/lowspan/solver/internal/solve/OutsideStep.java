package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.rows.Rows;
import io.lowspan.solver.internal.run.Vectors;
import io.lowspan.solver.internal.space.Basis;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The step of a round that leaves the subspace. It reads A once. */
final class OutsideStep {
  private final Rows rows;
  private final Basis basis;
  private final Factors factors;

  OutsideStep(Rows rows, Basis basis, Factors factors) {
    this.rows = rows;
    this.basis = basis;
    this.factors = factors;
  }

  /**
   * Needs each problem's gradient at its current point.
   *
   * @param corrected whether to spend a reduction on keeping the subspace optimal
   */
  void take(List<Problem> problems, boolean corrected) {
    if (problems.isEmpty()) {
      return;
    }
    double[][][] directions = quasiNewtonDirections(problems);
    double[][][] raw = new double[directions.length][][];
    Arrays.setAll(raw, p -> basis.coordinates().toRaw(directions[p]));
    rows.setDirections(Problem.numbers(problems), raw);
    if (corrected && (basis.size() > 0 || problems.getFirst().intercept)) {
      keepSubspaceOptimal(problems, directions);
    }
    double[] steps = Lines.minimiseAlong(rows, problems, directions);
    for (int p = 0; p < steps.length; p++) {
      Problem problem = problems.get(p);
      problem.outsideGain = -steps[p] * problem.space.dot(problem.gradient, directions[p]);
    }
  }

  /** L-BFGS, starting from the inverse Hessian inside the subspace and a scalar outside it. */
  private double[][][] quasiNewtonDirections(List<Problem> problems) {
    int count = problems.size();
    double[][][] changes = Problem.each(problems, p -> p.memory.newestChange(p.point));
    double[][][] directions = Problem.each(problems, p -> Vectors.copy(p.gradient));
    for (int p = 0; p < count; p++) {
      problems.get(p).memory.unwind(problems.get(p).space, directions[p]);
    }
    double[][][] both = joined(directions, changes);
    double[][][] inside = basis.inside(both);
    basis.addLifted(-1, inside, both);
    for (int p = 0; p < count; p++) {
      Problem problem = problems.get(p);
      boolean onlyNoise = basis.holdsAllBut(problem.gradient, problem.space);
      Vectors.scale(
          onlyNoise ? 0 : problem.memory.scaleFor(problem.space, changes[p]), directions[p]);
      factors.solve(problem, inside[p]);
    }
    basis.addLifted(1, Arrays.copyOf(inside, count), directions);
    for (int p = 0; p < directions.length; p++) {
      problems.get(p).memory.rewind(problems.get(p).space, directions[p]);
      Vectors.scale(-1, directions[p]);
      Vectors.centreAcrossOutputs(directions[p]);
    }
    return directions;
  }

  /** Adds the Newton step that, to second order, makes the end of the direction optimal inside. */
  private void keepSubspaceOptimal(List<Problem> problems, double[][][] directions) {
    int[] numbers = Problem.numbers(problems);
    double[][][] ahead = Problem.each(problems, p -> Vectors.copy(p.gradient));
    for (int p = 0; p < numbers.length; p++) {
      problems.get(p).space.addPenaltyGradient(1, directions[p], ahead[p]);
    }
    double[][][] corrections = rows.subspaceGradientChanges(numbers);
    double[][][] inside = basis.inside(joined(ahead, Problem.each(problems, p -> p.gradient)));
    for (int p = 0; p < numbers.length; p++) {
      Problem problem = problems.get(p);
      Vectors.add(1, inside[p], corrections[p]);
      factors.solve(problem, corrections[p]);
      double slope =
          problem.space.dot(directions[p], problem.gradient)
              - Vectors.dot(corrections[p], inside[numbers.length + p]);
      // Stale factors can turn the sum uphill; the direction then goes uncorrected.
      Vectors.scale(slope < 0 ? -1 : 0, corrections[p]);
    }
    basis.addLifted(1, corrections, directions);
    rows.setSubspaceDirections(numbers, 1, corrections);
  }

  /** Lets two lists of points share a read of Q. */
  private static double[][][] joined(double[][][] first, double[][][] second) {
    return Stream.concat(Arrays.stream(first), Arrays.stream(second)).toArray(double[][][]::new);
  }
}

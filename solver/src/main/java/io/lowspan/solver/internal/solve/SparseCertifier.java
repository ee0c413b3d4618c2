package io.lowspan.solver.internal.solve;

import io.lowspan.memory.Precision;
import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.internal.loss.Doubts;
import io.lowspan.solver.internal.rows.Evidence;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.rows.Scrutiny;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.space.DiagonalPenalty;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * Proves the accuracy of coefficients under a penalty with an L1 share. With any L2 share that is
 * {@link Certificate}'s bound, for the shortest subgradient. With none it is a duality gap, from
 * the slopes scaled down until they are feasible. docs/method.md derives both.
 */
final class SparseCertifier {
  private static final double EPSILON = Precision.F64.epsilon();

  /**
   * What a look at one problem found.
   *
   * @param excess the factor by which the error must still shrink
   * @param rounded whether most of that is an allowance for rounding
   * @param zeroFrom if the point is 0, a strength of L1 at which that is proven optimal
   */
  record Finding(double excess, boolean rounded, double zeroFrom) {}

  private final RowSums rows;
  private final Coordinates coordinates;
  private final FreshMargins margins;
  private final double l1Ratio;
  private final StoppingRule goal;
  private final IdentityHashMap<Problem, Double> leastValues = new IdentityHashMap<>();

  SparseCertifier(
      RowSums rows,
      Coordinates coordinates,
      Consumer<List<Problem>> refresh,
      double l1Ratio,
      StoppingRule goal,
      Run run) {
    this.rows = rows;
    this.coordinates = coordinates;
    this.margins = new FreshMargins(rows, coordinates, refresh, l1Ratio == 1, run);
    this.l1Ratio = l1Ratio;
    this.goal = goal;
  }

  /** Records each problem's proof, and unless that is a corrected one, the gradient of its loss. */
  List<Finding> examine(List<Problem> problems, Scrutiny scrutiny) {
    List<Finding> findings = new ArrayList<>();
    Evidence[] evidence =
        problems.isEmpty() ? new Evidence[0] : margins.evidence(problems, scrutiny);
    for (int p = 0; p < evidence.length; p++) {
      findings.add(judge(problems.get(p), evidence[p], scrutiny));
    }
    return findings;
  }

  private Finding judge(Problem problem, Evidence evidence, Scrutiny scrutiny) {
    double[][] gradient = evidence.gradient().values();
    coordinates.pullBack(gradient);
    for (int c = 0; !problem.intercept && c < gradient.length; c++) {
      gradient[c][coordinates.columns()] = 0;
    }
    Optimality state = new Optimality(problem, gradient, l1Ratio);
    Certificate certificate =
        new Certificate(problem, state.subgradient, evidence, rows.count(), scrutiny);
    double lambda = problem.penalty().lambda();
    double length = problem.penalty().norm(problem.point);
    double objective =
        evidence.value().loss()
            + lambda * (l1Ratio * state.magnitudes + (1 - l1Ratio) * length * length / 2);
    // Each coefficient's share of the penalty is rounded too.
    double error =
        certificate.gradientError() + 8 * EPSILON * lambda * l1Ratio * Math.sqrt(state.support + 1);
    double zeroFrom = state.steepest + error + certificate.slopeError();
    boolean zero =
        length == 0
            && scrutiny != Scrutiny.CORRECTED
            && (zeroFrom <= lambda * l1Ratio
                || (l1Ratio == 0
                    && scrutiny != Scrutiny.PLAIN
                    && certificate.showsOptimumAtZero()));
    double bound = zero && l1Ratio > 0 ? 0 : Double.POSITIVE_INFINITY;
    double proven;
    double ideal;
    if (l1Ratio < 1) {
      double convexity = lambda * (1 - l1Ratio);
      bound = Math.min(bound, certificate.bound(convexity, error - certificate.gradientError()));
      proven = bound / length;
      ideal = certificate.idealBound() * lambda / convexity / length;
    } else {
      double above = Math.max(0, evidence.value().loss() - leastValue(problem));
      Doubts doubts = evidence.doubts();
      double gap =
          doubts.gap()
              + Math.min(
                  state.gap(above, error + certificate.slopeError()),
                  state.gap(above, error) + doubts.slopeErrorGap());
      proven = gap / (above + lambda * state.magnitudes);
      ideal = state.gap(above, 0) / (above + lambda * state.magnitudes);
    }
    proven = zero ? 0 : Double.isNaN(proven) ? Double.POSITIVE_INFINITY : proven;
    double excess = proven / (l1Ratio < 1 ? goal.tolerance() : goal.gapTolerance());
    if (scrutiny != Scrutiny.CORRECTED || excess <= 1) {
      problem.provenGap = l1Ratio < 1 ? OptionalDouble.empty() : OptionalDouble.of(proven);
      problem.record(
          scrutiny == Scrutiny.CORRECTED ? problem.gradient : gradient,
          new ErrorEstimate(length, bound, Double.POSITIVE_INFINITY, zero, objective, 0, true));
    }
    return new Finding(
        excess,
        length == 0
            ? state.steepest - lambda * l1Ratio <= zeroFrom - state.steepest
            : proven > 2 * ideal,
        zeroFrom);
  }

  private double leastValue(Problem problem) {
    double least = leastValues.computeIfAbsent(problem, _ -> rows.leastValue(problem.number));
    if (least == Double.NEGATIVE_INFINITY) {
      throw new InvalidDataException(
          "the loss has no lower bound on these targets, so L1 alone may leave no optimum; use an L1 ratio below 1",
          -1,
          -1);
    }
    return least;
  }

  /** How far a point is from optimal, in the coefficients u that the penalty applies to. */
  private static final class Optimality {
    final double[][] subgradient;
    final double lambda;
    double magnitudes;
    double squares;
    double steepest;
    double alongPoint;
    int support;

    Optimality(Problem problem, double[][] gradient, double l1Ratio) {
      DiagonalPenalty penalty = (DiagonalPenalty) problem.penalty();
      lambda = penalty.lambda();
      subgradient = Vectors.copy(gradient);
      for (int c = 0; c < gradient.length; c++) {
        for (int j = 0; j < gradient[c].length - 1; j++) {
          double length = penalty.length(j);
          double u = problem.point[c][j] * length;
          subgradient[c][j] =
              Restricted.shortest(
                  gradient[c][j] + lambda * (1 - l1Ratio) * length * u,
                  u,
                  lambda * l1Ratio * length);
          steepest = Math.max(steepest, Math.abs(gradient[c][j]) / length);
          magnitudes += Math.abs(u);
          squares += u * u;
          alongPoint += gradient[c][j] * problem.point[c][j];
          support += u == 0 ? 0 : 1;
        }
      }
    }

    /**
     * Returns the gap of pure L1, if the loss is so far above its infimum and the gradient has such
     * an error.
     */
    double gap(double above, double error) {
      double share = Math.min(1, lambda / (steepest + error));
      double roundings =
          error == 0
              ? 0
              : (support + 8) * EPSILON * (lambda * magnitudes + (share < 1 ? above : 0));
      return (1 - share) * above
          + lambda * magnitudes
          + share * (alongPoint + error * Math.sqrt(squares))
          + roundings;
    }
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.loss.Doubts;
import io.lowspan.solver.internal.rows.Evidence;
import io.lowspan.solver.internal.rows.Products;
import io.lowspan.solver.internal.rows.Scrutiny;
import io.lowspan.solver.internal.space.Space;
import io.lowspan.solver.internal.vector.Vectors;

/**
 * The proof of a bound, from a point of the dual problem. With that point's gradient g and duality
 * gap G, {@code |x - x*|^2 <= |g / lambda|^2 + 2 G / lambda}. Every rounding error adds its worst
 * case to one or the other.
 */
final class Certificate {
  private static final double EPSILON = Precision.F64.epsilon();

  /** The roundings of x, of the penalty and of the weights' total, each a share of |x|. */
  private static final double ROUNDINGS_OF_LENGTH = 16;

  private final Problem problem;
  private final Space space;
  private final double[][] gradient;
  private final Evidence evidence;
  private final Doubts doubts;
  private final double rows;
  private final Scrutiny scrutiny;

  /** The gradient is the evidence's, completed. */
  Certificate(
      Problem problem, double[][] gradient, Evidence evidence, int rows, Scrutiny scrutiny) {
    this.problem = problem;
    this.space = problem.space;
    this.gradient = gradient;
    this.evidence = evidence;
    this.doubts = evidence.doubts();
    this.rows = rows;
    this.scrutiny = scrutiny;
  }

  /** Returns the bound on {@code |x - x*|}; for a kinked loss, without the stage's own slack. */
  double bound() {
    return bound(space.penalty().lambda(), 0);
  }

  /**
   * As {@link #bound()}, for an objective of this strong convexity, whose gradient has a further
   * error.
   */
  double bound(double lambda, double furtherError) {
    double imbalance = imbalance();
    double distance =
        (space.penalty().dualNorm(gradient)
                + summationError()
                + hiddenError()
                + pull(problem, imbalance)
                + furtherError)
            / lambda;
    double gap = doubts.gap() + imbalance * doubts.farthestKink();
    double bound =
        Math.sqrt(distance * distance + 2 * gap / lambda)
            + evaluationError(lambda)
            + ROUNDINGS_OF_LENGTH * EPSILON * space.penalty().norm(problem.point);
    return Double.isNaN(bound) ? Double.POSITIVE_INFINITY : bound;
  }

  /** Returns what the bound would be if nothing were rounded. */
  double idealBound() {
    return space.penalty().dualNorm(gradient) / space.penalty().lambda();
  }

  /** Returns whether x is 0, and the gradient no more than the slopes' own rounding explains. */
  boolean showsOptimumAtZero() {
    double epsilon = Gradients.ALLOWANCE * EPSILON;
    double ofIntercept = Vectors.lastMagnitudes(gradient);
    return problem.isAtZero()
        && ofIntercept <= 2 * epsilon * evidence.rounding().sum()
        && space.rounding().isRoundingError(gradient, epsilon * doubts.slopeSum() + ofIntercept);
  }

  /** Bounds how far the gradient moves when slopes that sum to {@code imbalance} are balanced. */
  static double pull(Problem problem, double imbalance) {
    Space space = problem.space;
    return imbalance
        * (problem.outputs() * space.rounding().longestRow()
            + 2 * EPSILON * space.rounding().dataNorm());
  }

  /** With an intercept, a dual point's slopes must sum to 0. Bounds what they do sum to. */
  private double imbalance() {
    if (!problem.intercept) {
      return 0;
    }
    double error =
        scrutiny == Scrutiny.PLAIN
            ? 2 * EPSILON * doubts.slopeSum()
            : rows * EPSILON * EPSILON * doubts.slopeSum()
                + 4 * EPSILON * Math.sqrt(rows * problem.outputs()) * doubts.remainderNorm();
    return Vectors.lastMagnitudes(gradient) + error;
  }

  private double summationError() {
    double ofSlopes =
        scrutiny == Scrutiny.PLAIN
            ? Products.roundingsInParts(rows) * EPSILON * doubts.slopeNorm()
            : rows * EPSILON * EPSILON * doubts.slopeNorm() + 4 * EPSILON * doubts.remainderNorm();
    return space.rounding().hasColumns() ? ofSlopes * space.rounding().dataNorm() : 0;
  }

  private double hiddenError() {
    double noise = Gradients.ALLOWANCE * EPSILON * evidence.rounding().norm();
    return space
        .rounding()
        .hiddenError(gradient, noise, Gradients.drift(problem, evidence.rounding()));
  }

  /** The loss's own rounding counts as a change of the gradient or as a gap, whichever is less. */
  private double evaluationError(double lambda) {
    return Math.min(slopeError() / lambda, Math.sqrt(2 * doubts.slopeErrorGap() / lambda));
  }

  /** Bounds the gradient's error from its sums, and from slopes that are not quite balanced. */
  double gradientError() {
    return summationError() + pull(problem, imbalance());
  }

  /** Bounds the gradient's error from the loss's own rounding. */
  double slopeError() {
    return doubts.slopeErrors() * space.rounding().longestRow()
        + pull(problem, doubts.slopeErrors());
  }
}

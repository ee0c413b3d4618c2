package io.lowspan.solver.internal.rows;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.loss.MarginError;
import io.lowspan.solver.internal.vector.Points;
import java.io.Serializable;
import java.util.List;

/**
 * Everything that has n rows: A, B = AQ, and each problem's margins, targets and weights. The
 * solver sees only sums over rows, so the rows may live anywhere; each call is at most one
 * reduction.
 *
 * <p>Calls take the numbers of the problems to work on, which share each read of A or B. A point
 * has one vector for each of its problem's outputs, and a vector ends with its intercept: d + 1
 * numbers for the columns of A, or m + 1 for those of B. Nothing here knows of the penalty.
 */
public interface RowSums {
  /** The first and second derivative of the data term along the direction. */
  record Slopes(double first, double second) {}

  /** The derivatives after a step. */
  record Trial(double step, Slopes slopes) {}

  /**
   * The start of a line search.
   *
   * @param marginSquares the margins' mean square
   * @param directionSquares the same of the direction
   * @param trials by rising step; remote rows try these at once, to spare the search its probes
   */
  record Line(Slopes slopes, double marginSquares, double directionSquares, List<Trial> trials) {
    /** Returns the step that changes the margins by about their own size. */
    public double reach() {
      return (1 + Math.sqrt(marginSquares)) / Math.sqrt(directionSquares);
    }
  }

  /**
   * The sum and the Euclidean norm of the slopes' rounding errors, in units of epsilon.
   *
   * @param curvature the norm of the slopes' errors when every margin is off by 1
   */
  record Rounding(double sum, double norm, double curvature) implements Serializable {
    Rounding plus(Rounding other) {
      return new Rounding(
          sum + other.sum, Math.hypot(norm, other.norm), Math.hypot(curvature, other.curvature));
    }
  }

  /** The mean loss, and the part of the duality gap that comes from smoothing its kink. */
  record Value(double loss, double slack) implements Serializable {
    Value plus(Value other) {
      return new Value(loss + other.loss, slack + other.slack);
    }
  }

  /** The derivatives in the intercepts alone; the Hessian is a lower triangle, by rows. */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  record InterceptSystem(double[] gradient, double[] hessian) {}

  /** Some rows of A or B, valid until the next call that reads B. */
  interface Minibatch {
    /**
     * Returns these rows' share of the gradients, as it would be after the given changes of the
     * coefficients; if {@code relative}, less their share now.
     */
    Points gradients(int[] problems, Points changes, boolean relative);
  }

  /** Returns n, or the largest int if there are more rows than that. */
  int count();

  /** Returns whether a reduction has a cost of its own, which a small gain does not repay. */
  boolean isRemote();

  /** Returns the precision of B and of the products that need not be exact. */
  Precision precision();

  /** Takes rows of B if {@code inSubspace}, otherwise of A, which must be stored. */
  Minibatch minibatch(int[] rows, boolean inSubspace);

  /** Recomputes the margins from the coefficients, in F64. Reads A. */
  void setMargins(int[] problems, Points coefficients);

  /** The same with compensated sums, so that each margin is rounded once. Columns only. */
  void setCompensatedMargins(int[] problems, Points coefficients);

  /** Returns what bounds each problem's error, given those of its margins. Reads A. */
  Evidence[] evidence(int[] problems, MarginError[] errors, Scrutiny scrutiny);

  /** Returns how the gradients change along the directions, in F64. Reads A. */
  Points gradientChanges(int[] problems);

  /** Returns the gradients. Reads A. */
  Points gradients(int[] problems, Precision precision);

  /** Returns the gradients in the subspace. Reads B. */
  Points subspaceGradients(int[] problems);

  /** Returns how the gradients in the subspace change along the directions. Reads B. */
  Points subspaceGradientChanges(int[] problems);

  /**
   * Writes each output's (m + 1) x (m + 1) Hessian in the subspace to the lower triangle of its
   * matrix, from about {@code sampleSize} rows if there are more than that. Reads B.
   */
  void subspaceHessians(int[] problems, int sampleSize, List<MatrixView> out);

  /**
   * Adds to {@code out} the rows from {@code from} on of the Hessian in some entries, as far as its
   * diagonal. Reads A.
   */
  void addHessian(int problem, Entries entries, int from, MatrixView out);

  /** Returns the infimum of the mean loss over all margins. */
  double leastValue(int problem);

  InterceptSystem[] interceptSystems(int[] problems);

  /** Sets the directions from changes of the coefficients. Reads A. */
  void setDirections(int[] problems, Points changes);

  /** Sets each direction to {@code keep} times itself plus a change in the subspace. Reads B. */
  void setSubspaceDirections(int[] problems, double keep, Points changes);

  /** Sets the directions from changes of the intercepts: vectors of one number. */
  void setInterceptDirections(int[] problems, Points changes);

  Line[] lines(int[] problems);

  /** Returns the derivatives after the given steps. {@link #advance} must follow the last probe. */
  Slopes[] probe(int[] problems, double[] steps);

  /** Moves the margins by the given steps. */
  void advance(int[] problems, double[] steps);

  Rounding[] rounding(int[] problems);

  Value[] values(int[] problems);

  /** Starts the next stage of a loss that is approached in stages. */
  void steepen(int problem, double steepness);
}

package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Finite;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.factor.BlockedLu;
import io.lowspan.kernels.internal.factor.Condition;
import io.lowspan.kernels.internal.factor.Determinants;
import io.lowspan.kernels.internal.factor.Inverses;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;

/**
 * The factorisation {@code P A = L U} of a square matrix, with partial pivoting. The rules of
 * {@link Blas} hold here too. An empty matrix, NaN and infinity throw {@link
 * IllegalArgumentException}, and a result that overflows {@link ArithmeticException}.
 */
public final class Lu {
  private Lu() {}

  /**
   * Overwrites A with U and, below the diagonal, L, whose diagonal of ones is not stored. Step i
   * exchanged row i with row {@code pivots[i]}, counted from 0. A matrix can be singular but for
   * its rounding and still pass; {@link #condition} tells.
   *
   * @throws SingularMatrixException if a pivot is zero or lost in rounding; A may then be partly
   *     overwritten
   */
  public static void factorInPlace(MatrixView a, int[] pivots) {
    try (Context context = Engine.forOneCall()) {
      factorInPlace(a, pivots, context);
    }
  }

  /** As {@link #factorInPlace(MatrixView, int[])}, with a context. */
  public static void factorInPlace(MatrixView a, int[] pivots, Context context) {
    Checks.square(a, "A");
    Checks.notEmpty(a, "A");
    Checks.writable(a, "A");
    Checks.length(pivots, "the pivots", a.rows());
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      BlockedLu.factor(engine.operand(a), pivots, engine);
    } finally {
      engine.leave(mark);
    }
  }

  /** Overwrites B (n x r) with the solution of {@code A X = B}. */
  public static void solveInPlace(MatrixView factor, int[] pivots, MatrixView b) {
    try (Context context = Engine.forOneCall()) {
      solveInPlace(factor, pivots, b, context);
    }
  }

  /** As {@link #solveInPlace(MatrixView, int[], MatrixView)}, with a context. */
  public static void solveInPlace(MatrixView factor, int[] pivots, MatrixView b, Context context) {
    check(factor, pivots);
    Checks.triangularSystem(factor, "the factor", b, true);
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Block sides = engine.operand(b, factor.rows());
      Block triangles = engine.operand(factor);
      Block x = Copy.staged(sides, b.precision(), engine.scratch());
      Finite.input(x, "B", engine);
      BlockedLu.solve(triangles, pivots, false, x, engine);
      Finite.result(x, "the solution", engine);
      Sweep.axpby(1, x, 0, sides, engine);
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Writes the inverse of A. To solve a system, {@link #solveInPlace} is faster and more accurate.
   */
  public static void inverse(MatrixView factor, int[] pivots, MatrixView inverse) {
    try (Context context = Engine.forOneCall()) {
      inverse(factor, pivots, inverse, context);
    }
  }

  /** As {@link #inverse(MatrixView, int[], MatrixView)}, with a context. */
  public static void inverse(MatrixView factor, int[] pivots, MatrixView inverse, Context context) {
    check(factor, pivots);
    Checks.inverse(factor, inverse);
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Inverses.fromLu(engine.operand(factor), pivots, engine.operand(inverse), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /** Returns the natural logarithm of the magnitude of A's determinant. */
  public static double logDeterminant(MatrixView factor) {
    return Determinants.logMagnitude(factor);
  }

  /** Returns the sign of A's determinant, 1 or -1. */
  public static int determinantSign(MatrixView factor, int[] pivots) {
    check(factor, pivots);
    int sign = 1;
    for (int i = 0; i < pivots.length; i++) {
      sign = (pivots[i] != i) == (Determinants.pivot(factor, i) < 0) ? sign : -sign;
    }
    return sign;
  }

  /**
   * Estimates A's condition number in the 1-norm from a few solves, given A as it was and its
   * factor. The estimate is not above the truth, and seldom below a third of it. A solution loses
   * about as many digits as this number has.
   */
  public static double condition(MatrixView a, MatrixView factor, int[] pivots) {
    try (Context context = Engine.forOneCall()) {
      return condition(a, factor, pivots, context);
    }
  }

  /** As {@link #condition(MatrixView, MatrixView, int[])}, with a context. */
  public static double condition(MatrixView a, MatrixView factor, int[] pivots, Context context) {
    check(factor, pivots);
    Checks.shape(a, "A", factor.rows(), factor.rows());
    if (a.overlaps(factor)) {
      throw new IllegalArgumentException(
          "A overlaps its factor; pass a copy from before it was factored");
    }
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      return Condition.estimate(engine.operand(a), engine.operand(factor), pivots, engine);
    } finally {
      engine.leave(mark);
    }
  }

  private static void check(MatrixView factor, int[] pivots) {
    Checks.square(factor, "the factor");
    Checks.notEmpty(factor, "the factor");
    Checks.length(pivots, "the pivots", factor.rows());
    for (int i = 0; i < pivots.length; i++) {
      if (pivots[i] < i || pivots[i] >= pivots.length) {
        throw new IllegalArgumentException(
            "pivots[" + i + "] is " + pivots[i] + ", which factorInPlace cannot have written");
      }
      Determinants.pivot(factor, i);
    }
  }
}

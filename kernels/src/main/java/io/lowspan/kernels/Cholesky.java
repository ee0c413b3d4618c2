package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.factor.BlockedCholesky;
import io.lowspan.kernels.internal.factor.Determinants;
import io.lowspan.kernels.internal.factor.Inverses;
import io.lowspan.kernels.internal.factor.SmallFactor;
import io.lowspan.kernels.internal.factor.TriangularSolve;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;

/**
 * The factorisation {@code A = L L^T} of a symmetric positive definite matrix. The rules of {@link
 * Blas} hold here too.
 */
public final class Cholesky {
  private Cholesky() {}

  /**
   * Overwrites the lower triangle of A with L, in n^3 / 3 flops. The upper triangle is not written,
   * and its contents do not matter. To factor an upper triangle, pass {@code a.transposed()}.
   *
   * @throws NotPositiveDefiniteException if a pivot is not positive and finite; the lower triangle
   *     is then partly overwritten
   */
  public static void factorInPlace(MatrixView a) {
    try (Context context = Engine.forOneCall()) {
      factorInPlace(a, context);
    }
  }

  /** As {@link #factorInPlace(MatrixView)}, with a context. */
  public static void factorInPlace(MatrixView a, Context context) {
    Checks.square(a, "A");
    Checks.writable(a, "A");
    Engine engine = Engine.of(context);
    if (SmallFactor.tryCholesky(a)) {
      return;
    }
    int mark = engine.enter();
    try {
      BlockedCholesky.factor(engine.operand(a), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Overwrites B (n x r) with the solution of {@code A X = B}, given L in the lower triangle of
   * {@code factor}.
   */
  public static void solveInPlace(MatrixView factor, MatrixView b) {
    try (Context context = Engine.forOneCall()) {
      solveInPlace(factor, b, context);
    }
  }

  /** As {@link #solveInPlace(MatrixView, MatrixView)}, with a context. */
  public static void solveInPlace(MatrixView factor, MatrixView b, Context context) {
    Checks.triangularSystem(factor, "the factor", b, true);
    Engine engine = Engine.of(context);
    if (SmallFactor.suits(factor, b)) {
      SmallFactor.solve(true, false, factor, b);
      SmallFactor.solve(false, true, factor, b);
      return;
    }
    int mark = engine.enter();
    try {
      Block lower = engine.operand(factor);
      Block sides = engine.operand(b, factor.rows());
      TriangularSolve.solve(true, lower, sides, engine);
      TriangularSolve.solve(false, engine.scratch().transposed(lower), sides, engine);
    } finally {
      engine.leave(mark);
    }
  }

  /** Writes both triangles of the inverse of A, given L in the lower triangle of {@code factor}. */
  public static void inverse(MatrixView factor, MatrixView inverse) {
    try (Context context = Engine.forOneCall()) {
      inverse(factor, inverse, context);
    }
  }

  /** As {@link #inverse(MatrixView, MatrixView)}, with a context. */
  public static void inverse(MatrixView factor, MatrixView inverse, Context context) {
    Checks.inverse(factor, inverse);
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Inverses.fromCholesky(engine.operand(factor), engine.operand(inverse), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /** Returns the natural logarithm of A's determinant, given its factor. */
  public static double logDeterminant(MatrixView factor) {
    return 2 * Determinants.logMagnitude(factor);
  }
}

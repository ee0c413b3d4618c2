package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.reflect.LeastSquaresSolver;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;

/**
 * Linear least squares of any shape and rank. The rules of {@link Blas} hold here too. An empty
 * matrix, NaN and infinity throw {@link IllegalArgumentException}, and a result that overflows
 * {@link ArithmeticException}.
 */
public final class LeastSquares {
  private LeastSquares() {}

  /**
   * For A (m x n) and each column of B (m x r), writes to X (n x r) the shortest x that minimises
   * {@code |A x - b|}, and returns A's rank. A and B are not changed.
   *
   * <p>A column counts as dependent when no more than {@code 4 (4 + sqrt(min(m, n)))} epsilon of
   * its own length lies outside the span of the others, so the columns' units do not matter. If
   * none is, and the problem is small or ill-conditioned, X is refined with residuals of extra
   * precision.
   */
  public static int solve(MatrixView a, MatrixView b, MatrixView x) {
    try (Context context = Engine.forOneCall()) {
      return solve(a, b, x, context);
    }
  }

  /** As {@link #solve(MatrixView, MatrixView, MatrixView)}, with a context. */
  public static int solve(MatrixView a, MatrixView b, MatrixView x, Context context) {
    Checks.notEmpty(a, "A");
    Checks.notEmpty(b, "B");
    Checks.sides(x, "X", a.columns(), Checks.sides(b, "B", a.rows()));
    Checks.output(x, "X", a, "A");
    Checks.apart(x, "X", b, "B");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      return LeastSquaresSolver.solve(
          engine.operand(a), engine.operand(b, a.rows()), engine.operand(x, a.columns()), engine);
    } finally {
      engine.leave(mark);
    }
  }
}

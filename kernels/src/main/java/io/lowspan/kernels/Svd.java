package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.eigen.SvdSolver;
import io.lowspan.kernels.internal.range.Operator;
import io.lowspan.kernels.internal.range.TruncatedSvd;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;

/**
 * The singular value decomposition {@code A = U diag(values) V^T}, for A (m x n) of any shape and
 * rank. The values fall, and the columns of U and V are orthonormal, with arbitrary signs. A is not
 * changed. The rules of {@link Blas} hold here too. An empty matrix, NaN and infinity throw {@link
 * IllegalArgumentException}, and a result that overflows {@link ArithmeticException}.
 */
public final class Svd {
  private Svd() {}

  /**
   * Writes k = min(m, n) values, U (m x k) and V (n x k). Each value is good to a small multiple of
   * epsilon times the largest. Small values that come from small rows or columns also keep their
   * own digits, down to 1e-20 (f32) or 1e-170 (f64) of the largest. That takes up to ten times as
   * long.
   */
  public static void decompose(MatrixView a, MatrixView values, MatrixView u, MatrixView v) {
    try (Context context = Engine.forOneCall()) {
      decompose(a, values, u, v, context);
    }
  }

  /** As {@link #decompose(MatrixView, MatrixView, MatrixView, MatrixView)}, with a context. */
  public static void decompose(
      MatrixView a, MatrixView values, MatrixView u, MatrixView v, Context context) {
    int k = checkValues(a, values);
    Checks.shape(u, "U", a.rows(), k);
    Checks.shape(v, "V", a.columns(), k);
    Checks.output(u, "U", a, "A");
    Checks.output(v, "V", a, "A");
    Checks.apart(values, "values", u, "U", v, "V");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      SvdSolver.decompose(
          engine.operand(a),
          engine.operand(values, k),
          engine.operand(u),
          engine.operand(v),
          engine);
    } finally {
      engine.leave(mark);
    }
  }

  /** Writes the min(m, n) values alone. */
  public static void values(MatrixView a, MatrixView values) {
    try (Context context = Engine.forOneCall()) {
      values(a, values, context);
    }
  }

  /** As {@link #values(MatrixView, MatrixView)}, with a context. */
  public static void values(MatrixView a, MatrixView values, Context context) {
    int k = checkValues(a, values);
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      SvdSolver.values(engine.operand(a), engine.operand(values, k), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Writes the k largest values, as many as {@code values} holds, with U (m x k) and V (n x k). It
   * grows a random sketch until each triple's residual is at most 1e-4 of its value, or is down to
   * rounding. A is only read, so it may be mapped; the workspace is up to about 7 (k + 8) (m + n)
   * elements, and is freed.
   *
   * @return a bound e: the triples are exact for a matrix within e times the largest value of A, in
   *     the 2-norm. So each value is that near to one of A's, and none exceeds the true value of
   *     its rank. That no larger one was missed is all but certain, by the random start.
   */
  public static double truncated(
      MatrixView a, MatrixView values, MatrixView u, MatrixView v, long seed) {
    try (Context context = Engine.forOneCall()) {
      return truncated(a, values, u, v, seed, context);
    }
  }

  /**
   * As {@link #truncated(MatrixView, MatrixView, MatrixView, MatrixView, long)}, with a context.
   */
  public static double truncated(
      MatrixView a, MatrixView values, MatrixView u, MatrixView v, long seed, Context context) {
    return truncated(a, values, u, v, seed, TruncatedSvd.TOLERANCE, context);
  }

  /**
   * As {@link #truncated(MatrixView, MatrixView, MatrixView, MatrixView, long)}, with a tolerance
   * in place of 1e-4, and a context.
   */
  public static double truncated(
      MatrixView a,
      MatrixView values,
      MatrixView u,
      MatrixView v,
      long seed,
      double tolerance,
      Context context) {
    return TruncatedSvd.decompose(Operator.of(a), values, u, v, seed, tolerance, context);
  }

  /**
   * As {@link #truncated(MatrixView, MatrixView, MatrixView, MatrixView, long)}, for a sparse A.
   */
  public static double truncated(
      CsrView a, MatrixView values, MatrixView u, MatrixView v, long seed) {
    try (Context context = Engine.forOneCall()) {
      return truncated(a, values, u, v, seed, context);
    }
  }

  /** As {@link #truncated(CsrView, MatrixView, MatrixView, MatrixView, long)}, with a context. */
  public static double truncated(
      CsrView a, MatrixView values, MatrixView u, MatrixView v, long seed, Context context) {
    return truncated(a, values, u, v, seed, TruncatedSvd.TOLERANCE, context);
  }

  /**
   * As {@link #truncated(CsrView, MatrixView, MatrixView, MatrixView, long)}, with a tolerance in
   * place of 1e-4, and a context.
   */
  public static double truncated(
      CsrView a,
      MatrixView values,
      MatrixView u,
      MatrixView v,
      long seed,
      double tolerance,
      Context context) {
    return TruncatedSvd.decompose(Operator.of(a), values, u, v, seed, tolerance, context);
  }

  private static int checkValues(MatrixView a, MatrixView values) {
    Checks.notEmpty(a, "A");
    int k = Math.min(a.rows(), a.columns());
    Checks.vector(values, "the values", k);
    Checks.output(values, "of values", a, "A");
    return k;
  }
}

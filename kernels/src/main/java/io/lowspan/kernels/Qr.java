package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.reflect.ExplicitQr;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import org.jspecify.annotations.Nullable;

/**
 * The thin factorisation {@code A = Q R} by Householder reflections, for A (m x n) of any shape and
 * rank. With k = min(m, n), Q (m x k) has orthonormal columns, and R (k x n) is upper triangular,
 * with zeros written below a diagonal of either sign. A is not changed. The rules of {@link Blas}
 * hold here too. An empty matrix, NaN and infinity throw {@link IllegalArgumentException}, and a
 * result that overflows {@link ArithmeticException}.
 */
public final class Qr {
  private Qr() {}

  /** Writes Q and R. */
  public static void decompose(MatrixView a, MatrixView q, MatrixView r) {
    try (Context context = Engine.forOneCall()) {
      decompose(a, q, r, context);
    }
  }

  /** As {@link #decompose(MatrixView, MatrixView, MatrixView)}, with a context. */
  public static void decompose(MatrixView a, MatrixView q, MatrixView r, Context context) {
    run(a, q, r, null, context);
  }

  /**
   * Factors A with its columns reordered: column j of {@code Q R} is column {@code order[j]} of A,
   * and R's diagonal falls in magnitude. Returns the rank, which counts the diagonal elements above
   * {@code 4 (4 + sqrt(n))} epsilon times the first.
   */
  public static int decomposePivoted(MatrixView a, MatrixView q, MatrixView r, int[] order) {
    try (Context context = Engine.forOneCall()) {
      return decomposePivoted(a, q, r, order, context);
    }
  }

  /** As {@link #decomposePivoted(MatrixView, MatrixView, MatrixView, int[])}, with a context. */
  public static int decomposePivoted(
      MatrixView a, MatrixView q, MatrixView r, int[] order, Context context) {
    Checks.length(order, "the order", a.columns());
    return run(a, q, r, order, context);
  }

  private static int run(
      MatrixView a, MatrixView q, MatrixView r, int @Nullable [] order, Context context) {
    Checks.notEmpty(a, "A");
    int k = Math.min(a.rows(), a.columns());
    Checks.shape(q, "Q", a.rows(), k);
    Checks.shape(r, "R", k, a.columns());
    Checks.output(q, "Q", a, "A");
    Checks.output(r, "R", a, "A");
    Checks.apart(r, "R", q, "Q");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      return ExplicitQr.decompose(
          engine.operand(a), engine.operand(q), engine.operand(r), order, engine);
    } finally {
      engine.leave(mark);
    }
  }
}

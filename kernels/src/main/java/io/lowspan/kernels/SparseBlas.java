package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.product.SparseProduct;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;

/**
 * Products of a sparse matrix with a dense one, summed in f64. Only stored entries take part. The
 * rules of {@link Blas} hold here too.
 */
public final class SparseBlas {
  private SparseBlas() {}

  /** Computes {@code Y = alpha A X + beta Y} for A (m x n), X (n x k) and Y (m x k). */
  public static void multiply(double alpha, CsrView a, MatrixView x, double beta, MatrixView y) {
    try (Context context = Engine.forOneCall()) {
      multiply(alpha, a, x, beta, y, context);
    }
  }

  /** As {@link #multiply(double, CsrView, MatrixView, double, MatrixView)}, with a context. */
  public static void multiply(
      double alpha, CsrView a, MatrixView x, double beta, MatrixView y, Context context) {
    check(x, a.columns(), y, a.rows());
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      SparseProduct.multiply(
          alpha, a, engine.operand(x, a.columns()), beta, engine.operand(y, a.rows()), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /** Computes {@code Y = alpha A^T X + beta Y} for A (m x n), X (m x k) and Y (n x k). */
  public static void multiplyTransposed(
      double alpha, CsrView a, MatrixView x, double beta, MatrixView y) {
    try (Context context = Engine.forOneCall()) {
      multiplyTransposed(alpha, a, x, beta, y, context);
    }
  }

  /**
   * As {@link #multiplyTransposed(double, CsrView, MatrixView, double, MatrixView)}, with a
   * context.
   */
  public static void multiplyTransposed(
      double alpha, CsrView a, MatrixView x, double beta, MatrixView y, Context context) {
    check(x, a.rows(), y, a.columns());
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      SparseProduct.multiplyTransposed(
          alpha, a, engine.operand(x, a.rows()), beta, engine.operand(y, a.columns()), engine);
    } finally {
      engine.leave(mark);
    }
  }

  private static void check(MatrixView x, int xRows, MatrixView y, int yRows) {
    Checks.sides(y, "Y", yRows, Checks.sides(x, "X", xRows));
    Checks.writable(y, "Y");
    Checks.apart(y, "Y", x, "X");
  }
}

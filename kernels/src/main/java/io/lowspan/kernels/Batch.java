package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.factor.StackedCholesky;
import io.lowspan.kernels.internal.product.StackedProduct;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;

/**
 * One operation on many small matrices of one shape. They are stacked: a batch of matrices of m x n
 * is one view of n columns, and matrix i has the rows from {@code i m} on. The rules of {@link
 * Blas} hold here too.
 */
public final class Batch {
  private Batch() {}

  /** Computes {@code C = alpha A B + beta C} for each of {@code count} stacked A, B and C. */
  public static void gemm(
      int count, double alpha, MatrixView a, MatrixView b, double beta, MatrixView c) {
    try (Context context = Engine.forOneCall()) {
      gemm(count, alpha, a, b, beta, c, context);
    }
  }

  /** As {@link #gemm(int, double, MatrixView, MatrixView, double, MatrixView)}, with a context. */
  public static void gemm(
      int count,
      double alpha,
      MatrixView a,
      MatrixView b,
      double beta,
      MatrixView c,
      Context context) {
    if (count < 0 || (count == 0 ? a.rows() : a.rows() % count) != 0) {
      throw new IllegalArgumentException("A is a " + a.shape() + ", which is no stack of " + count);
    }
    if (b.rows() != (long) count * a.columns()) {
      throw new IllegalArgumentException(
          "B must stack " + count + " matrices of " + a.columns() + " rows, but is a " + b.shape());
    }
    Checks.shape(c, "C", a.rows(), b.columns());
    Checks.writable(c, "C");
    Checks.apart(c, "C", a, "A");
    Checks.apart(c, "C", b, "B");
    StackedProduct.multiply(count, alpha, a, b, beta, c, Engine.of(context));
  }

  /**
   * Overwrites the lower triangle of each stacked square with its Cholesky factor. The upper
   * triangles keep their contents, which do not matter.
   *
   * @throws NotPositiveDefiniteException whose pivot is a row of the stack, in a matrix that cannot
   *     be factored; any of the others may then have been factored
   */
  public static void choleskyInPlace(MatrixView a) {
    try (Context context = Engine.forOneCall()) {
      choleskyInPlace(a, context);
    }
  }

  /** As {@link #choleskyInPlace(MatrixView)}, with a context. */
  public static void choleskyInPlace(MatrixView a, Context context) {
    if ((a.columns() == 0 ? a.rows() : a.rows() % a.columns()) != 0) {
      throw new IllegalArgumentException("A is a " + a.shape() + ", which is no stack of squares");
    }
    Checks.writable(a, "A");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      StackedCholesky.factor(engine.operand(a), engine);
    } finally {
      engine.leave(mark);
    }
  }
}

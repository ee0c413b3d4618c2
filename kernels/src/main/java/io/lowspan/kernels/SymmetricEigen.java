package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.eigen.Eigensolver;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;

/**
 * Eigenvalues and eigenvectors of a symmetric matrix, by blocked tridiagonalisation and divide and
 * conquer. Only the lower triangle of A matters, and A is not changed. The workspace is about four
 * n x n matrices. The rules of {@link Blas} hold here too.
 */
public final class SymmetricEigen {
  private SymmetricEigen() {}

  /**
   * Computes {@code A = V diag(values) V^T}. The values ascend, each accurate to a small multiple
   * of epsilon times the largest in magnitude. The columns of {@code vectors} are orthonormal, and
   * their signs are arbitrary.
   *
   * @throws IllegalArgumentException also if A holds NaN or infinity
   */
  public static void decompose(MatrixView a, MatrixView values, MatrixView vectors) {
    try (Context context = Engine.forOneCall()) {
      decompose(a, values, vectors, context);
    }
  }

  /** As {@link #decompose(MatrixView, MatrixView, MatrixView)}, with a context. */
  public static void decompose(
      MatrixView a, MatrixView values, MatrixView vectors, Context context) {
    check(a, vectors, "V");
    Checks.vector(values, "the values", a.rows());
    Checks.writable(values, "the values");
    Checks.apart(values, "of values", a, "A");
    Checks.apart(vectors, "V", values, "the values");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Eigensolver.decompose(
          engine.operand(a), engine.operand(values), engine.operand(vectors), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /** Writes the eigenvalues alone, ascending, in a fraction of the time. */
  public static void values(MatrixView a, MatrixView values) {
    try (Context context = Engine.forOneCall()) {
      values(a, values, context);
    }
  }

  /** As {@link #values(MatrixView, MatrixView)}, with a context. */
  public static void values(MatrixView a, MatrixView values, Context context) {
    Checks.square(a, "A");
    Checks.vector(values, "the values", a.rows());
    Checks.output(values, "of values", a, "A");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Eigensolver.values(engine.operand(a), engine.operand(values, a.rows()), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Writes both triangles of the inverse square root of a positive semidefinite A, and returns the
   * rank. Eigenvalues within {@code 4 n} epsilon of zero, relative to the largest, count as zero
   * and are left out, which gives the root of the pseudo-inverse.
   *
   * @throws IllegalArgumentException also if A holds NaN or infinity, or has a clearly negative
   *     eigenvalue
   */
  public static int inverseSquareRoot(MatrixView a, MatrixView root) {
    try (Context context = Engine.forOneCall()) {
      return inverseSquareRoot(a, root, context);
    }
  }

  /** As {@link #inverseSquareRoot(MatrixView, MatrixView)}, with a context. */
  public static int inverseSquareRoot(MatrixView a, MatrixView root, Context context) {
    check(a, root, "R");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      return Eigensolver.inverseSquareRoot(engine.operand(a), engine.operand(root), engine);
    } finally {
      engine.leave(mark);
    }
  }

  private static void check(MatrixView a, MatrixView output, String name) {
    Checks.square(a, "A");
    Checks.shape(output, name, a.rows(), a.rows());
    Checks.writable(output, name);
    Checks.apart(output, name, a, "A");
  }
}

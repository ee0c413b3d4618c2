package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.factor.CholeskyQr;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;

/** Orthonormal bases of the columns of a matrix. The rules of {@link Blas} hold here too. */
public final class Orthonormal {
  private Orthonormal() {}

  /**
   * Overwrites the first columns of A with an orthonormal basis of its range, zeroes the others,
   * and returns the rank. The basis is in no particular order.
   *
   * <p>A column counts as dependent when no more than {@code 4 (4 + sqrt(columns))} epsilon of its
   * own length lies outside the span of the others, so the columns' scales do not matter. An n x m
   * matrix takes 4nm^2 flops, or a few times that if it is ill-conditioned.
   *
   * @throws IllegalArgumentException if A holds NaN or infinity
   */
  public static int columnsInPlace(MatrixView a) {
    try (Context context = Engine.forOneCall()) {
      return columnsInPlace(a, 0, context);
    }
  }

  /** As {@link #columnsInPlace(MatrixView)}, with a context. */
  public static int columnsInPlace(MatrixView a, Context context) {
    return columnsInPlace(a, 0, context);
  }

  /**
   * Extends a basis: as {@link #columnsInPlace(MatrixView)}, but the first {@code known} columns
   * are orthonormal already and stay as they are. The rank includes them.
   */
  public static int columnsInPlace(MatrixView a, int known) {
    try (Context context = Engine.forOneCall()) {
      return columnsInPlace(a, known, context);
    }
  }

  /** As {@link #columnsInPlace(MatrixView, int)}, with a context. */
  public static int columnsInPlace(MatrixView a, int known, Context context) {
    Checks.writable(a, "A");
    if (known < 0 || known > Math.min(a.rows(), a.columns())) {
      throw new IllegalArgumentException(
          "a " + a.shape() + " cannot have " + known + " orthonormal columns");
    }
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      return CholeskyQr.orthonormalise(engine.operand(a), known, engine);
    } finally {
      engine.leave(mark);
    }
  }
}

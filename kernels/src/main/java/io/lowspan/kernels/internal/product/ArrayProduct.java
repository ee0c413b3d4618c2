package io.lowspan.kernels.internal.product;

import io.lowspan.kernels.internal.leaf.ArrayLoops;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Sizes;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import org.jspecify.annotations.Nullable;

/** A matrix by rows times a vector, straight on the caller's three arrays. */
public final class ArrayProduct implements Engine.Task {
  private static final MatrixView NONE = MatrixView.of(new double[0]);

  /** Whole groups of the leaf's rows, with about this many elements. */
  private static final int TASK_ELEMENTS = 1 << 17;

  private double alpha;
  private MatrixView a = NONE;
  private MatrixView x = NONE;
  private double beta;
  private MatrixView y = NONE;
  private int taskRows;

  private ArrayProduct() {}

  /**
   * Computes {@code y = alpha A x + beta y} and returns true, if all three lie in order in arrays.
   */
  public static boolean tryMultiply(
      double alpha,
      MatrixView a,
      MatrixView x,
      double beta,
      MatrixView y,
      @Nullable Engine engine) {
    if (alpha == 0
        || a.columnStride() != 1
        || SmallProduct.strideOf(x) != 1
        || SmallProduct.strideOf(y) != 1
        || a.precision() != y.precision()
        || x.precision() != y.precision()) {
      return false;
    }
    if (engine == null
        || engine.threads() == 1
        || 4L * a.rows() * a.columns() < Sizes.SHARED_WORK) {
      return tryRows(0, a.rows(), alpha, a, x, beta, y);
    }
    if (!tryRows(0, 0, alpha, a, x, beta, y)) {
      return false;
    }
    int mark = engine.enter();
    ArrayProduct product = engine.reusable(ArrayProduct.class, ArrayProduct::new);
    try {
      product.set(alpha, a, x, beta, y);
      product.taskRows = 6 * Math.max(1, TASK_ELEMENTS / 6 / a.columns());
      engine.forEach(Math.ceilDiv(a.rows(), product.taskRows), product);
    } finally {
      product.set(0, NONE, NONE, 0, NONE);
      engine.leave(mark);
    }
    return true;
  }

  private void set(double alpha, MatrixView a, MatrixView x, double beta, MatrixView y) {
    this.alpha = alpha;
    this.a = a;
    this.x = x;
    this.beta = beta;
    this.y = y;
  }

  @Override
  public void run(int index, Engine worker) {
    int top = index * taskRows;
    tryRows(top, Math.min(taskRows, a.rows() - top), alpha, a, x, beta, y);
  }

  private static boolean tryRows(
      int top, int rows, double alpha, MatrixView a, MatrixView x, double beta, MatrixView y) {
    ArrayLoops loops = Leaves.of(y.precision()).arrayLoops();
    Object matrix = loops.arrayOf(a.segment());
    Object vector = loops.arrayOf(x.segment());
    Object results = loops.arrayOf(y.segment());
    if (matrix == null || vector == null || results == null) {
      return false;
    }
    int step = (int) a.rowStride();
    loops.multiply(
        rows,
        a.columns(),
        alpha,
        matrix,
        ArrayLoops.indexOf(a) + top * step,
        step,
        vector,
        ArrayLoops.indexOf(x),
        beta,
        results,
        ArrayLoops.indexOf(y) + top,
        null);
    return true;
  }
}

package io.lowspan.kernels.internal.dense;

import io.lowspan.kernels.Context;
import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Loops;
import io.lowspan.kernels.internal.leaf.Platform;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import org.jspecify.annotations.Nullable;

/** The way from a public element-wise call to a {@link Sweep}. */
public final class Elementwise {
  private Elementwise() {}

  /** Checks the operands and runs the operation; without a context, on the calling thread. */
  public static double run(
      Sweep.Operation operation,
      double alpha,
      MatrixView x,
      double beta,
      MatrixView y,
      @Nullable Context context) {
    Checks.paired(x, "x", y, "y");
    if (!operation.reduces()) {
      Checks.writable(y, "y");
      Checks.apartOrSame(y, "y", x, "x");
    }
    if (operation == Sweep.Operation.AXPBY && alpha == 0 && beta == 1) {
      return 0;
    }
    if (isShortRun(x) && isShortRun(y) && x.precision() == y.precision()) {
      Loops loops = Leaves.of(y.precision()).loops();
      int count = y.rows() * y.columns();
      if (operation == Sweep.Operation.DOT) {
        return loops.dot(count, x.segment(), 0, y.segment(), 0);
      } else if (operation == Sweep.Operation.AXPBY) {
        loops.axpby(count, alpha, x.segment(), 0, beta, y.segment(), 0);
        return 0;
      }
    }
    if (context != null) {
      return sweep(operation, alpha, x, beta, y, Engine.of(context));
    }
    try (Engine engine = Engine.forOneCall()) {
      return sweep(operation, alpha, x, beta, y, engine);
    }
  }

  private static boolean isShortRun(MatrixView v) {
    boolean contiguous =
        v.rows() == 1 ? v.columnStride() == 1 : (v.columns() == 1 && v.rowStride() == 1);
    return contiguous
        && v.rows() * v.columns() <= Sweep.PIECE
        && Platform.OFF_HEAP.isInstance(v.segment());
  }

  private static double sweep(
      Sweep.Operation operation,
      double alpha,
      MatrixView x,
      double beta,
      MatrixView y,
      Engine engine) {
    int mark = engine.enter();
    try {
      Block source = engine.operand(x);
      if (x.rows() != y.rows()) {
        source = engine.scratch().transposed(source);
      }
      return Sweep.run(operation, alpha, source, beta, engine.operand(y), engine);
    } finally {
      engine.leave(mark);
    }
  }
}

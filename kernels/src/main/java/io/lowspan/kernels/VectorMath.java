package io.lowspan.kernels;

import io.lowspan.kernels.internal.dense.Elementwise;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.memory.MatrixView;

/**
 * Element-wise functions of a vector or matrix x, written to y of the same shape; y may be x. Each
 * is within 2 ulp, treats NaN, infinities and subnormals as {@link Math} does, and gives the same
 * bits before and after the JIT has compiled it. The rules of {@link Blas} hold here too.
 */
public final class VectorMath {
  private VectorMath() {}

  /** Computes {@code y = exp(x)}. */
  public static void exp(MatrixView x, MatrixView y) {
    Elementwise.run(Sweep.Operation.EXP, 1, x, 0, y, null);
  }

  /** As {@link #exp(MatrixView, MatrixView)}, with a context. */
  public static void exp(MatrixView x, MatrixView y, Context context) {
    Elementwise.run(Sweep.Operation.EXP, 1, x, 0, y, context);
  }

  /** Computes the natural logarithm, {@code y = log(x)}. */
  public static void log(MatrixView x, MatrixView y) {
    Elementwise.run(Sweep.Operation.LOG, 1, x, 0, y, null);
  }

  /** As {@link #log(MatrixView, MatrixView)}, with a context. */
  public static void log(MatrixView x, MatrixView y, Context context) {
    Elementwise.run(Sweep.Operation.LOG, 1, x, 0, y, context);
  }

  /** Computes {@code y = cos(x)}. Arguments beyond 2^12 (f32) or 2^26 (f64) take a slow path. */
  public static void cos(MatrixView x, MatrixView y) {
    Elementwise.run(Sweep.Operation.COS, 1, x, 0, y, null);
  }

  /** As {@link #cos(MatrixView, MatrixView)}, with a context. */
  public static void cos(MatrixView x, MatrixView y, Context context) {
    Elementwise.run(Sweep.Operation.COS, 1, x, 0, y, context);
  }

  /** Computes {@code y = max(x, 0)}. */
  public static void relu(MatrixView x, MatrixView y) {
    Elementwise.run(Sweep.Operation.RELU, 1, x, 0, y, null);
  }

  /** As {@link #relu(MatrixView, MatrixView)}, with a context. */
  public static void relu(MatrixView x, MatrixView y, Context context) {
    Elementwise.run(Sweep.Operation.RELU, 1, x, 0, y, context);
  }
}

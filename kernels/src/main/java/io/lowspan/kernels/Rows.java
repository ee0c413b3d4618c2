package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.RowWise;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;

/**
 * Everyday operations on the rows of a matrix. For columns, pass the transposes. The rules of
 * {@link Blas} hold here too.
 */
public final class Rows {
  private Rows() {}

  /** Copies row {@code indices[i]} of A to row i of the output. Indices may repeat. */
  public static void gather(MatrixView a, int[] indices, MatrixView out) {
    try (Context context = Engine.forOneCall()) {
      gather(a, indices, out, context);
    }
  }

  /** As {@link #gather(MatrixView, int[], MatrixView)}, with a context. */
  public static void gather(MatrixView a, int[] indices, MatrixView out, Context context) {
    Checks.shape(out, "the output", indices.length, a.columns());
    Checks.output(out, "matrix", a, "A");
    for (int index : indices) {
      if (index < 0 || index >= a.rows()) {
        throw new IllegalArgumentException("there is no row " + index + " in a " + a.shape());
      }
    }
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      RowWise.gather(engine.operand(a), indices, engine.operand(out), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /** Adds alpha times a vector to every row of A: a bias, or with -1 a mean. */
  public static void addToEach(double alpha, MatrixView row, MatrixView a) {
    try (Context context = Engine.forOneCall()) {
      addToEach(alpha, row, a, context);
    }
  }

  /** As {@link #addToEach(double, MatrixView, MatrixView)}, with a context. */
  public static void addToEach(double alpha, MatrixView row, MatrixView a, Context context) {
    Checks.vector(row, "the row", a.columns());
    Checks.output(a, "A", row, "the row");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      if (alpha != 0) {
        RowWise.add(alpha, engine.operand(row, 1), engine.operand(a), engine);
      }
    } finally {
      engine.leave(mark);
    }
  }

  /** Writes the sum of each row of A, added up in f64. */
  public static void sums(MatrixView a, MatrixView sums) {
    try (Context context = Engine.forOneCall()) {
      sums(a, sums, context);
    }
  }

  /** As {@link #sums(MatrixView, MatrixView)}, with a context. */
  public static void sums(MatrixView a, MatrixView sums, Context context) {
    Checks.vector(sums, "the sums", a.rows());
    Checks.output(sums, "of sums", a, "A");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Scratch scratch = engine.scratch();
      Block out = engine.operand(sums, a.rows());
      Block ones = scratch.allocate(Precision.F64, 1, a.columns());
      Line.fill(1, ones, 0);
      Block exact = scratch.allocateGapless(Precision.F64, a.rows(), 1);
      Gemm.multiply(1, engine.operand(a), scratch.transposed(ones), 0, exact, engine);
      Copy.copy(exact, out, scratch);
    } finally {
      engine.leave(mark);
    }
  }

  /** Writes the sum of each column of A, added up in f64. */
  public static void columnSums(MatrixView a, MatrixView sums) {
    try (Context context = Engine.forOneCall()) {
      columnSums(a, sums, context);
    }
  }

  /** As {@link #columnSums(MatrixView, MatrixView)}, with a context. */
  public static void columnSums(MatrixView a, MatrixView sums, Context context) {
    sums(a.transposed(), sums, context);
  }

  /**
   * Writes to each row of Y the softmax of that row of X: its exponentials over their sum. Y may be
   * X. Negative infinity gives 0.
   *
   * @throws IllegalArgumentException also if a row's largest element is not finite; other rows may
   *     then have been written
   */
  public static void softmax(MatrixView x, MatrixView y) {
    try (Context context = Engine.forOneCall()) {
      softmax(x, y, context);
    }
  }

  /** As {@link #softmax(MatrixView, MatrixView)}, with a context. */
  public static void softmax(MatrixView x, MatrixView y, Context context) {
    Checks.shape(y, "Y", x.rows(), x.columns());
    Checks.writable(y, "Y");
    Checks.apartOrSame(y, "Y", x, "X");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      RowWise.softmax(engine.operand(x), engine.operand(y), engine);
    } finally {
      engine.leave(mark);
    }
  }
}

package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.dense.Elementwise;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.factor.SmallFactor;
import io.lowspan.kernels.internal.factor.TriangularSolve;
import io.lowspan.kernels.internal.product.ArrayProduct;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.product.HalfProduct;
import io.lowspan.kernels.internal.product.SmallProduct;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Dense products and vector operations.
 *
 * <p>These rules hold for every method. Operands may have any storage, order, stride and precision;
 * the output's precision is that of the arithmetic, so f32 data with an f64 output is summed in
 * f64. A vector is a matrix of one row or one column. If beta is 0, the output's old contents do
 * not matter, even NaN; if alpha is 0, neither do the inputs'. A wrong shape, a read-only output or
 * one that overlaps an input throws {@link IllegalArgumentException} before anything is written.
 *
 * <p>Without a {@link Context} a method runs on the calling thread and frees its workspace before
 * it returns. With one, it uses the context's threads and workspace and allocates nothing. The bits
 * of the result are the same either way.
 */
public final class Blas {
  private Blas() {}

  /**
   * Computes {@code C = alpha A B + beta C} for A (m x k), B (k x n) and C (m x n), in 2mnk flops.
   * When m or n is at most 16, the large operand is read once and in place.
   */
  public static void gemm(double alpha, MatrixView a, MatrixView b, double beta, MatrixView c) {
    checkProduct(a, b, c);
    if (!SmallProduct.tryMultiply(alpha, a, b, beta, c, 1)) {
      try (Engine engine = Engine.forOneCall()) {
        multiply(alpha, a, b, beta, c, engine);
      }
    }
  }

  /** As {@link #gemm(double, MatrixView, MatrixView, double, MatrixView)}, with a context. */
  public static void gemm(
      double alpha, MatrixView a, MatrixView b, double beta, MatrixView c, Context context) {
    checkProduct(a, b, c);
    Engine engine = Engine.of(context);
    if (!SmallProduct.tryMultiply(alpha, a, b, beta, c, engine.threads())) {
      multiply(alpha, a, b, beta, c, engine);
    }
  }

  /** Computes {@code y = alpha A x + beta y} for A (m x n) and vectors x (n) and y (m). */
  public static void gemv(double alpha, MatrixView a, MatrixView x, double beta, MatrixView y) {
    if (!tryDirectly(alpha, a, x, beta, y, null)) {
      try (Engine engine = Engine.forOneCall()) {
        multiplyVector(alpha, a, x, beta, y, engine);
      }
    }
  }

  /** As {@link #gemv(double, MatrixView, MatrixView, double, MatrixView)}, with a context. */
  public static void gemv(
      double alpha, MatrixView a, MatrixView x, double beta, MatrixView y, Context context) {
    Engine engine = Engine.of(context);
    if (!tryDirectly(alpha, a, x, beta, y, engine)) {
      multiplyVector(alpha, a, x, beta, y, engine);
    }
  }

  /** Checks the operands of {@code gemv}, and does it if that needs no workspace. */
  private static boolean tryDirectly(
      double alpha,
      MatrixView a,
      MatrixView x,
      double beta,
      MatrixView y,
      @Nullable Engine engine) {
    Checks.vector(x, "x", a.columns());
    Checks.vector(y, "y", a.rows());
    Checks.writable(y, "y");
    Checks.apart(y, "y", a, "A");
    Checks.apart(y, "y", x, "x");
    return SmallProduct.tryMultiplyVector(alpha, a, x, beta, y)
        || ArrayProduct.tryMultiply(alpha, a, x, beta, y, engine);
  }

  private static void multiplyVector(
      double alpha, MatrixView a, MatrixView x, double beta, MatrixView y, Engine engine) {
    int mark = engine.enter();
    try {
      Gemm.multiply(alpha, engine.operand(a), column(x, engine), beta, column(y, engine), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Computes one triangle of {@code C = alpha A^T A + beta C} for A (k x n) and C (n x n), in about
   * n^2 k flops. The other triangle is not written, and its contents do not matter.
   */
  public static void syrk(
      Triangle triangle, double alpha, MatrixView a, double beta, MatrixView c) {
    try (Context context = Engine.forOneCall()) {
      syrk(triangle, alpha, a, beta, c, context);
    }
  }

  /** As {@link #syrk(Triangle, double, MatrixView, double, MatrixView)}, with a context. */
  public static void syrk(
      Triangle triangle, double alpha, MatrixView a, double beta, MatrixView c, Context context) {
    checkGram(a, c);
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Block rows = engine.operand(a);
      Gemm.multiply(
          triangle.part(),
          alpha,
          engine.scratch().transposed(rows),
          null,
          rows,
          beta,
          engine.operand(c),
          engine);
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Computes one triangle of {@code C = alpha A^T diag(weights) A + beta C}, with one weight of any
   * sign for each row of A. The other triangle is not written, and its contents do not matter.
   */
  public static void syrk(
      Triangle triangle,
      double alpha,
      MatrixView a,
      MatrixView weights,
      double beta,
      MatrixView c) {
    try (Context context = Engine.forOneCall()) {
      syrk(triangle, alpha, a, weights, beta, c, context);
    }
  }

  /**
   * As {@link #syrk(Triangle, double, MatrixView, MatrixView, double, MatrixView)}, with a context.
   */
  public static void syrk(
      Triangle triangle,
      double alpha,
      MatrixView a,
      MatrixView weights,
      double beta,
      MatrixView c,
      Context context) {
    checkGram(a, c);
    Checks.vector(weights, "the weights", a.rows());
    Checks.apart(c, "C", weights, "the weights");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Scratch scratch = engine.scratch();
      Block rows = engine.operand(a);
      Block factors = scratch.transposed(column(weights, engine));
      Gemm.multiply(
          triangle.part(),
          alpha,
          scratch.transposed(rows),
          factors,
          rows,
          beta,
          engine.operand(c),
          engine);
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Overwrites B (n x r) with the solution of {@code T X = alpha B}, for a triangular T (n x n)
   * whose other triangle does not matter. For {@code X T = alpha B}, transpose both views and name
   * the opposite triangle.
   *
   * @throws IllegalArgumentException also if a diagonal element is 0 or its reciprocal overflows
   */
  public static void trsm(Triangle triangle, double alpha, MatrixView t, MatrixView b) {
    try (Context context = Engine.forOneCall()) {
      trsm(triangle, alpha, t, b, context);
    }
  }

  /** As {@link #trsm(Triangle, double, MatrixView, MatrixView)}, with a context. */
  public static void trsm(
      Triangle triangle, double alpha, MatrixView t, MatrixView b, Context context) {
    trsm(triangle, Diagonal.STORED, alpha, t, b, context);
  }

  /** As {@link #trsm(Triangle, double, MatrixView, MatrixView)}, with a choice of diagonal. */
  public static void trsm(
      Triangle triangle, Diagonal diagonal, double alpha, MatrixView t, MatrixView b) {
    try (Context context = Engine.forOneCall()) {
      trsm(triangle, diagonal, alpha, t, b, context);
    }
  }

  /** As {@link #trsm(Triangle, Diagonal, double, MatrixView, MatrixView)}, with a context. */
  public static void trsm(
      Triangle triangle,
      Diagonal diagonal,
      double alpha,
      MatrixView t,
      MatrixView b,
      Context context) {
    boolean unit = Objects.requireNonNull(diagonal, "diagonal") == Diagonal.UNIT;
    Checks.triangularSystem(t, "T", b, alpha != 0 && !unit);
    boolean lower = triangle.part() == Part.LOWER;
    Engine engine = Engine.of(context);
    if (alpha == 1 && !unit && SmallFactor.suits(t, b)) {
      SmallFactor.solve(lower, false, t, b);
      return;
    }
    int mark = engine.enter();
    try {
      Block sides = engine.operand(b, t.rows());
      Block matrix = engine.operand(t);
      Sweep.scale(Part.ALL, alpha, sides, engine);
      if (alpha != 0) {
        TriangularSolve.solve(lower, unit, matrix, sides, engine);
      }
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Overwrites B (n x r) with {@code alpha T B}, for a triangular T (n x n) whose other triangle
   * does not matter. For {@code alpha B T}, transpose both views and name the opposite triangle.
   * NaN or infinity in B may spread over its column.
   */
  public static void trmm(Triangle triangle, double alpha, MatrixView t, MatrixView b) {
    try (Context context = Engine.forOneCall()) {
      trmm(triangle, alpha, t, b, context);
    }
  }

  /** As {@link #trmm(Triangle, double, MatrixView, MatrixView)}, with a context. */
  public static void trmm(
      Triangle triangle, double alpha, MatrixView t, MatrixView b, Context context) {
    trmm(triangle, Diagonal.STORED, alpha, t, b, context);
  }

  /** As {@link #trmm(Triangle, double, MatrixView, MatrixView)}, with a choice of diagonal. */
  public static void trmm(
      Triangle triangle, Diagonal diagonal, double alpha, MatrixView t, MatrixView b) {
    try (Context context = Engine.forOneCall()) {
      trmm(triangle, diagonal, alpha, t, b, context);
    }
  }

  /** As {@link #trmm(Triangle, Diagonal, double, MatrixView, MatrixView)}, with a context. */
  public static void trmm(
      Triangle triangle,
      Diagonal diagonal,
      double alpha,
      MatrixView t,
      MatrixView b,
      Context context) {
    boolean unit = Objects.requireNonNull(diagonal, "diagonal") == Diagonal.UNIT;
    Checks.triangularSystem(t, "T", b, false);
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      HalfProduct.triangular(
          triangle.part() == Part.LOWER,
          unit,
          alpha,
          engine.operand(t),
          engine.operand(b, t.rows()),
          engine);
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Computes {@code C = alpha S B + beta C}, for a symmetric S (n x n) of which only the named
   * triangle matters. For {@code B S}, transpose B and C.
   */
  public static void symm(
      Triangle triangle, double alpha, MatrixView s, MatrixView b, double beta, MatrixView c) {
    try (Context context = Engine.forOneCall()) {
      symm(triangle, alpha, s, b, beta, c, context);
    }
  }

  /**
   * As {@link #symm(Triangle, double, MatrixView, MatrixView, double, MatrixView)}, with a context.
   */
  public static void symm(
      Triangle triangle,
      double alpha,
      MatrixView s,
      MatrixView b,
      double beta,
      MatrixView c,
      Context context) {
    Checks.square(s, "S");
    Checks.sides(c, "C", s.rows(), Checks.sides(b, "B", s.rows()));
    Checks.output(c, "C", s, "S");
    Checks.apart(c, "C", b, "B");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Block stored = engine.operand(s);
      Block lower = triangle.part() == Part.LOWER ? stored : engine.scratch().transposed(stored);
      HalfProduct.symmetric(
          alpha, lower, engine.operand(b, s.rows()), beta, engine.operand(c, s.rows()), engine);
    } finally {
      engine.leave(mark);
    }
  }

  /**
   * Returns the sum of the products of corresponding elements, of two vectors or two matrices of
   * one shape. If both are f32, runs of 4096 products are summed in f32 and the runs in f64.
   */
  public static double dot(MatrixView x, MatrixView y) {
    return Elementwise.run(Sweep.Operation.DOT, 1, x, 0, y, null);
  }

  /** As {@link #dot(MatrixView, MatrixView)}, with a context. */
  public static double dot(MatrixView x, MatrixView y, Context context) {
    return Elementwise.run(Sweep.Operation.DOT, 1, x, 0, y, context);
  }

  /** As {@link #dot(MatrixView, MatrixView)}, for two arrays of one length, with no garbage. */
  public static double dot(float[] x, float[] y) {
    return Elementwise.dot(Precision.F32, x, x.length, y, y.length);
  }

  /** As {@link #dot(MatrixView, MatrixView)}, for two arrays of one length, with no garbage. */
  public static double dot(double[] x, double[] y) {
    return Elementwise.dot(Precision.F64, x, x.length, y, y.length);
  }

  /** Computes {@code y = alpha x + y} for two vectors or two matrices of one shape; y may be x. */
  public static void axpy(double alpha, MatrixView x, MatrixView y) {
    Elementwise.run(Sweep.Operation.AXPBY, alpha, x, 1, y, null);
  }

  /** As {@link #axpy(double, MatrixView, MatrixView)}, with a context. */
  public static void axpy(double alpha, MatrixView x, MatrixView y, Context context) {
    Elementwise.run(Sweep.Operation.AXPBY, alpha, x, 1, y, context);
  }

  /** Multiplies every element by alpha. An alpha of 0 writes zeros, even over NaN. */
  public static void scale(double alpha, MatrixView x) {
    Elementwise.run(
        alpha == 0 ? Sweep.Operation.ZERO : Sweep.Operation.AXPBY, alpha, x, 0, x, null);
  }

  /** As {@link #scale(double, MatrixView)}, with a context. */
  public static void scale(double alpha, MatrixView x, Context context) {
    Elementwise.run(
        alpha == 0 ? Sweep.Operation.ZERO : Sweep.Operation.AXPBY, alpha, x, 0, x, context);
  }

  /**
   * Copies x to y, two vectors or two matrices of one shape, rounding if y is f32. This also
   * converts between precisions and orders: {@code copy(a.transposed(), b)} transposes.
   */
  public static void copy(MatrixView x, MatrixView y) {
    Elementwise.run(Sweep.Operation.COPY, 1, x, 0, y, null);
  }

  /** As {@link #copy(MatrixView, MatrixView)}, with a context. */
  public static void copy(MatrixView x, MatrixView y, Context context) {
    Elementwise.run(Sweep.Operation.COPY, 1, x, 0, y, context);
  }

  /** Returns the Euclidean norm of all the elements, with no overflow or underflow on the way. */
  public static double norm(MatrixView x) {
    try (Context context = Engine.forOneCall()) {
      return norm(x, context);
    }
  }

  /** As {@link #norm(MatrixView)}, with a context. */
  public static double norm(MatrixView x, Context context) {

    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      return Sweep.norm(engine.operand(x), engine);
    } finally {
      engine.leave(mark);
    }
  }

  private static void multiply(
      double alpha, MatrixView a, MatrixView b, double beta, MatrixView c, Engine engine) {
    int mark = engine.enter();
    try {
      Gemm.multiply(alpha, engine.operand(a), engine.operand(b), beta, engine.operand(c), engine);
    } finally {
      engine.leave(mark);
    }
  }

  private static Block column(MatrixView vector, Engine engine) {
    Block block = engine.operand(vector);
    return block.columns == 1 ? block : engine.scratch().transposed(block);
  }

  private static void checkProduct(MatrixView a, MatrixView b, MatrixView c) {
    if (a.columns() != b.rows()) {
      throw new IllegalArgumentException("cannot multiply a " + a.shape() + " by a " + b.shape());
    }
    Checks.shape(c, "C", a.rows(), b.columns());
    Checks.writable(c, "C");
    Checks.apart(c, "C", a, "A");
    Checks.apart(c, "C", b, "B");
  }

  private static void checkGram(MatrixView a, MatrixView c) {
    Checks.shape(c, "C", a.columns(), a.columns());
    Checks.writable(c, "C");
    Checks.apart(c, "C", a, "A");
  }
}

package io.lowspan.kernels.internal.range;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Svd;
import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.dense.Finite;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The leading singular triples, by a sketch that keeps its columns: block Lanczos, with restarts.
 * There is a basis on each side of A, and each read of A grows one of them from the other's newest
 * block. The SVD of A between the two then gives triples, and their residuals for free.
 */
public final class TruncatedSvd {
  public static final double TOLERANCE = 1e-4;

  /** Before this many reads, a small residual could still hide a slightly larger value. */
  private static final int FEWEST_READS = 4;

  private static final int MOST_READS = 5000;
  private static final int MOST_BLOCKS = 5;
  private static final int KEPT_BLOCKS = 2;

  /** One basis. Its columns from {@code read} on have not yet been multiplied by A. */
  private static final class Side {
    final MatrixView storage;
    final MatrixView image;
    int read;
    int size;

    Side(int length, int block, Precision precision, Workspace memory) {
      storage =
          memory.matrix(precision, length, (int) Math.min(length, (long) MOST_BLOCKS * block));
      image = memory.matrix(precision, length, KEPT_BLOCKS * block);
    }

    MatrixView columns(int from, int to) {
      return storage.block(0, from, storage.rows(), to - from);
    }
  }

  private final Operator a;
  private final int wanted;
  private final int block;
  private final long seed;
  private final Context context;
  private final Side left;
  private final Side right;

  /** A between the bases, and the SVD of the part that is known. */
  private final MatrixView between;

  private final MatrixView leftTurn;
  private final MatrixView rightTurn;
  private final double[] values;
  private final double epsilon;
  private long draws;

  private TruncatedSvd(
      Operator a, int wanted, Precision precision, long seed, Workspace memory, Context context) {
    this.a = a;
    this.wanted = wanted;
    this.seed = seed;
    this.context = context;
    block = Math.min((wanted + 11) & -8, Math.min(a.rows, a.columns));
    left = new Side(a.rows, block, precision, memory);
    right = new Side(a.columns, block, precision, memory);
    int rows = left.storage.columns();
    int columns = right.storage.columns();
    between = memory.matrix(Precision.F64, rows, columns);
    values = new double[Math.min(rows, columns)];
    leftTurn = memory.matrix(Precision.F64, rows, values.length);
    rightTurn = memory.matrix(Precision.F64, columns, values.length);
    epsilon = precision.epsilon();
  }

  public static double decompose(
      Operator a,
      MatrixView values,
      MatrixView u,
      MatrixView v,
      long seed,
      double tolerance,
      Context context) {
    int k = check(a, values, "the values", v, "V", tolerance);
    Checks.shape(u, "U", a.rows, k);
    a.admit(u, "U");
    Checks.apart(values, "values", u, "U", v, "V");
    try (Workspace memory = Engine.of(context).newWorkspace()) {
      Precision precision = u.precision() == Precision.F64 ? Precision.F64 : v.precision();
      TruncatedSvd svd = new TruncatedSvd(a, k, precision, seed, memory, context);
      double bound = svd.iterate(tolerance);
      Finite.result(svd.values[0], values.precision(), "the largest singular value");
      Blas.copy(MatrixView.of(svd.values, 0, k, 1), values, context);
      svd.turn(svd.left, svd.leftTurn, u);
      svd.turn(svd.right, svd.rightTurn, v);
      return bound;
    }
  }

  public static double principalAxes(
      Operator a,
      MatrixView mean,
      MatrixView variances,
      MatrixView axes,
      long seed,
      double tolerance,
      Context context) {
    int k = check(a, variances, "the variances", axes, "the axes", tolerance);
    Checks.vector(mean, "the mean", a.columns);
    a.admit(mean, "the mean");
    Checks.apart(mean, "mean", variances, "the variances", axes, "the axes");
    if (a.rows < 2) {
      throw new IllegalArgumentException("a variance needs two rows, but A has " + a.rows);
    }
    try (Workspace memory = Engine.of(context).newWorkspace()) {
      MatrixView ones =
          MatrixView.of(memory.allocate(8L * a.rows, "a column of ones"), Precision.F64, a.rows, 1);
      MatrixView centre = memory.matrix(Precision.F64, 1, a.columns).transposed();
      ones.fill(1);
      a.multiply(true, ones, centre, context);
      Blas.scale(1.0 / a.rows, centre, context);
      double norm = Finite.input(Blas.norm(centre, context), "A") * Math.sqrt(a.rows);
      TruncatedSvd svd =
          new TruncatedSvd(a.less(ones, centre, norm), k, axes.precision(), seed, memory, context);
      double bound = svd.iterate(tolerance);
      double[] squares = new double[k];
      Arrays.setAll(squares, i -> svd.values[i] / (a.rows - 1) * svd.values[i]);
      Finite.result(squares[0], variances.precision(), "the largest variance");
      Blas.copy(MatrixView.of(squares), variances, context);
      Blas.copy(centre, mean, context);
      svd.turn(svd.right, svd.rightTurn, axes);
      return bound;
    }
  }

  private static int check(
      Operator a,
      MatrixView values,
      String valuesName,
      MatrixView v,
      String vName,
      double tolerance) {
    int k = Math.max(values.rows(), values.columns());
    Checks.notEmpty(values, valuesName);
    Checks.vector(values, valuesName, k);
    if (k > Math.min(a.rows, a.columns)) {
      throw new IllegalArgumentException(
          "A is " + a.rows + " x " + a.columns + ", and has no " + k + " singular values");
    }
    if (!(tolerance >= 0 && tolerance < 1)) {
      throw new IllegalArgumentException(
          "the tolerance must be from 0 to below 1, not " + tolerance);
    }
    Checks.shape(v, vName, a.columns, k);
    a.admit(values, valuesName);
    a.admit(v, vName);
    return k;
  }

  private double iterate(double tolerance) {
    boolean fromLeft = a.rows < a.columns;
    fillWithDraws(fromLeft ? left : right, block);
    for (int reads = 1; reads <= MOST_READS; reads++, fromLeft = !fromLeft) {
      Side from = fromLeft ? left : right;
      Side to = fromLeft ? right : left;
      int first = from.read;
      MatrixView entries = read(from, to, fromLeft);
      // A basis of a whole side leaves no residual, once all of it has been read.
      boolean whole = from.read == from.storage.rows();
      if (whole) {
        to.read = to.size;
      } else if (reads < FEWEST_READS && to.size > to.read) {
        continue;
      }
      int count = Math.min(left.read, right.read);
      Svd.decompose(
          between.block(0, 0, left.read, right.read),
          MatrixView.of(values, 0, count, 1),
          leftTurn.block(0, 0, left.read, count),
          rightTurn.block(0, 0, right.read, count),
          context);
      MatrixView outside = entries.block(to.read, 0, to.size - to.read, entries.columns());
      MatrixView residuals =
          MatrixView.of(new double[outside.rows() * count], outside.rows(), count);
      Blas.gemm(
          1,
          outside,
          (fromLeft ? leftTurn : rightTurn).block(first, 0, outside.columns(), count),
          0,
          residuals,
          context);
      double rounding = 4 * (4 + Math.sqrt(between.rows())) * epsilon * (values[0] + a.cancelled());
      if (IntStream.range(0, wanted)
          .allMatch(i ->
              Blas.norm(residuals.column(i), context)
                  <= Math.max(tolerance * values[i], rounding / 16))) {
        double error =
            Blas.norm(residuals.block(0, 0, residuals.rows(), wanted), context)
                + rounding * Math.sqrt(reads);
        return error == 0 ? 0 : error / values[0];
      }
      if (isFull(left) || isFull(right)) {
        restart(from, to, fromLeft ? between.transposed() : between, residuals);
      }
    }
    throw new ArithmeticException("the truncated SVD did not converge in " + MOST_READS + " reads");
  }

  /**
   * Multiplies one side's newest block, grows the other side by the result, and returns the new
   * entries of A between them.
   */
  private MatrixView read(Side from, Side to, boolean fromLeft) {
    int count = from.size - from.read;
    MatrixView image = to.image.block(0, 0, to.image.rows(), count);
    a.multiply(fromLeft, from.columns(from.read, from.size), image, context);
    Finite.input(Blas.norm(image, context), "A");
    int size = Math.min(to.size + count, to.storage.columns());
    // Where a side runs out of room, that is the whole of it.
    if (size == to.size + count) {
      to.size =
          RangeFinder.grow(
              to.columns(0, size),
              to.size,
              0,
              (fresh, _) -> Blas.copy(image, fresh, context),
              context);
    }
    fillWithDraws(to, size);
    MatrixView entries =
        (fromLeft ? between.transposed() : between).block(0, from.read, to.size, count);
    MatrixView product =
        image.precision() == Precision.F64
            ? entries
            : MatrixView.of(new float[to.size * count], to.size, count);
    Blas.gemm(1, to.columns(0, to.size).transposed(), image, 0, product, context);
    Blas.copy(product, entries, context);
    from.read = from.size;
    return entries;
  }

  /** Random directions start the sketch, and stand in where A has no more to give. */
  private void fillWithDraws(Side side, int size) {
    while (side.size < size) {
      side.size =
          RangeFinder.grow(
              side.columns(0, size),
              side.size,
              0,
              (fresh, _) -> Gaussian.fill(fresh, seed, draws++, 0, 0, context),
              context);
    }
  }

  private boolean isFull(Side side) {
    return side.storage.columns() < side.storage.rows()
        && side.size + block > side.storage.columns();
  }

  /** Keeps the best triples and the newest block, which holds their residuals. */
  private void restart(Side from, Side to, MatrixView entries, MatrixView residuals) {
    int kept = KEPT_BLOCKS * block;
    int fresh = to.size - to.read;
    turn(left, leftTurn, left.image);
    turn(right, rightTurn, right.image);
    Blas.copy(to.columns(to.read, to.size), to.columns(kept, kept + fresh), context);
    Blas.copy(left.image, left.columns(0, kept), context);
    Blas.copy(right.image, right.columns(0, kept), context);
    from.read = from.size = to.read = kept;
    to.size = kept + fresh;
    entries.fill(0);
    Blas.copy(
        MatrixView.of(values, 0, kept, 1), entries.block(0, 0, kept, kept).diagonal(), context);
    Blas.copy(residuals.block(0, 0, fresh, kept), entries.block(kept, 0, fresh, kept), context);
  }

  private void turn(Side side, MatrixView turn, MatrixView out) {
    Blas.gemm(
        1, side.columns(0, side.read), turn.block(0, 0, side.read, out.columns()), 0, out, context);
  }
}

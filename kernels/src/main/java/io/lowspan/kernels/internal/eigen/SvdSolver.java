package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Finite;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.reflect.Bidiagonal;
import io.lowspan.kernels.internal.reflect.Columns;
import io.lowspan.kernels.internal.reflect.Householder;
import io.lowspan.kernels.internal.reflect.HouseholderQr;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * The SVD from end to end: a QR factorisation if that helps, bidiagonal form, divide and conquer,
 * and back. Vectors are rows until the last copy. A graded matrix gets a pivoted QR, which puts its
 * scales in order, so that the later steps keep the small values' digits. Where the scales are too
 * far apart for that, the values come from rotations.
 */
public final class SvdSolver {
  /** A row or column this far below the largest entry could otherwise lose three digits. */
  private static final double GRADED = 0x1p-10;

  /** Beyond this span of R's diagonal, a reflector can drown a small row in a large one's error. */
  private static final double STEEP = 0x1p-16;

  private static final int SAMPLED_ROWS = 64;

  private final Columns columns = new Columns();
  private final HouseholderQr qr = new HouseholderQr();
  private final Bidiagonal bidiagonal = new Bidiagonal();
  private final BidiagonalSolver solver = new BidiagonalSolver();
  private final JacobiValues jacobi = new JacobiValues();
  private double[] ascending = new double[0];
  private boolean graded;
  private boolean steep;
  private boolean factored;

  // The bidiagonal matrix is A's times both of these, whose product may be out of range.
  private double unit;
  private double lift;

  private SvdSolver() {}

  public static void values(Block a, Block values, Engine engine) {
    SvdSolver svd = engine.reusable(SvdSolver.class, SvdSolver::new);
    Block tall = a.rows < a.columns ? engine.scratch().transposed(a) : a;
    Block lines = svd.prepare(tall, values.precision(), engine);
    if (!svd.steep) {
      svd.bidiagonal.reduce(lines, engine);
      svd.findValues(values.rows, values.precision());
    }
    svd.storeValues(values, engine.scratch());
  }

  public static void decompose(Block a, Block values, Block u, Block v, Engine engine) {
    SvdSolver svd = engine.reusable(SvdSolver.class, SvdSolver::new);
    if (a.rows < a.columns) {
      svd.decomposeTall(
          engine.scratch().transposed(a), values, /* left= */ v, /* right= */ u, engine);
    } else {
      svd.decomposeTall(a, values, u, v, engine);
    }
  }

  private void decomposeTall(Block a, Block values, Block left, Block right, Engine engine) {
    Scratch scratch = engine.scratch();
    Precision precision = left.bytes > right.bytes ? left.precision() : right.precision();
    int n = a.columns;
    bidiagonal.reduce(prepare(a, precision, engine), engine);
    if (graded && !steep) {
      findValues(n, precision);
    }
    Block leftRows = scratch.allocate(precision, n, a.rows);
    Block rightRows = scratch.allocate(precision, n, n);
    Copy.zero(leftRows);
    Line.zeroPadding(leftRows);
    Line.zeroPadding(rightRows);
    int mark = scratch.mark();
    Block smallLeft = scratch.allocate(precision, n, n);
    Block smallRight = scratch.allocate(precision, n, n);
    int[] order =
        solver.solve(
            bidiagonal.diagonal(), bidiagonal.offDiagonal(), smallLeft, smallRight, engine);
    for (int i = 0; i < n; i++) {
      ascending[i] = graded ? ascending[i] : bidiagonal.diagonal()[order[i]];
      Line.copy(smallLeft, order[i], leftRows, n - 1 - i, 0, n);
      Line.copy(smallRight, order[i], rightRows, n - 1 - i, 0, n);
    }
    scratch.release(mark);
    storeValues(values, scratch);
    bidiagonal.reflectBack(
        factored ? scratch.columns(leftRows, 0, n) : leftRows, rightRows, engine);
    if (factored) {
      qr.multiply(leftRows, engine);
    }
    Sweep.axpby(1, scratch.transposed(leftRows), 0, left, engine);
    if (graded) {
      Block byPlace = Copy.staged(scratch.transposed(rightRows), precision, scratch);
      for (int place = 0; place < n; place++) {
        Line.copy(byPlace, place, rightRows, qr.column(place), 0, n);
      }
    }
    Sweep.axpby(1, graded ? rightRows : scratch.transposed(rightRows), 0, right, engine);
  }

  /** Returns the scaled matrix to reduce, by columns. If it is steep, its values are now known. */
  private Block prepare(Block a, Precision precision, Engine engine) {
    int n = a.columns;
    ascending = ascending.length < n ? new double[n] : ascending;
    Block lines = columns.load(a, "A", precision, engine);
    graded = hasSmallColumn(n) || hasFewLargeRows(a, engine.scratch());
    factored = graded || 2L * a.rows >= 3L * n + 32;
    unit = Sweep.unitScale(columns.largest(), precision);
    lift = graded ? Householder.lift(precision) : 1;
    if (factored) {
      qr.factor(
          columns, graded ? HouseholderQr.Pivoting.LONGEST : HouseholderQr.Pivoting.NONE, engine);
      lines = qr.transposedR();
    }
    for (int j = 0; j < n; j++) {
      boolean zero = factored && columns.magnitude(qr.column(j)) == 0;
      Line.scale(
          zero ? 0 : factored ? unit / qr.scale(j) * lift : unit,
          lines,
          j,
          0,
          Line.paddedEnd(lines));
    }
    steep = graded && isSteep(lines);
    if (steep) {
      jacobi.find(lines, ascending, engine.scratch());
    }
    return lines;
  }

  private static boolean isSteep(Block triangle) {
    for (int j = 1; j < triangle.rows; j++) {
      double pivot = Math.abs(triangle.get(j, j));
      if (pivot > 0 && pivot < STEEP * Math.abs(triangle.get(0, 0))) {
        return true;
      }
    }
    return false;
  }

  private boolean hasSmallColumn(int n) {
    for (int j = 0; j < n; j++) {
      if (columns.magnitude(j) > 0 && columns.magnitude(j) < GRADED * columns.largest()) {
        return true;
      }
    }
    return false;
  }

  /** Small rows matter only if the large ones are too few to give every value. */
  private boolean hasFewLargeRows(Block a, Scratch scratch) {
    int large = 0;
    boolean anySmall = false;
    for (int top = 0, count; top < a.rows && large < a.columns; top += count) {
      count = Math.min(SAMPLED_ROWS, a.rows - top);
      int mark = scratch.mark();
      Block rows = scratch.rows(a, top, count);
      rows = rows.offHeap() && rows.byRows() ? rows : Copy.staged(rows, a.precision(), scratch);
      for (int i = 0; i < count; i++) {
        double magnitude = Line.maxAbs(rows, i, 0, a.columns);
        large += magnitude >= GRADED * columns.largest() ? 1 : 0;
        anySmall |= magnitude > 0 && magnitude < GRADED * columns.largest();
      }
      scratch.release(mark);
    }
    return anySmall && large < a.columns;
  }

  private void findValues(int n, Precision precision) {
    solver.values(bidiagonal.diagonal(), bidiagonal.offDiagonal(), n, precision, ascending);
  }

  private void storeValues(Block values, Scratch scratch) {
    Block column = scratch.allocateGapless(Precision.F64, values.rows, 1);
    for (int i = 0; i < values.rows; i++) {
      column.set(i, 0, ascending[values.rows - 1 - i] / lift / unit);
    }
    Finite.result(column.get(0, 0), values.precision(), "the largest singular value");
    Copy.copy(column, values, scratch);
  }
}

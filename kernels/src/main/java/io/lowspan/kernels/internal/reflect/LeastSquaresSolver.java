package io.lowspan.kernels.internal.reflect;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Finite;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.factor.TriangularSolve;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * Least squares by QR. A plain factorisation serves if it shows A to be clearly of full rank.
 * Otherwise a pivoted one finds the rank, and a second gives the solution of least norm. Each
 * problem is a row here.
 */
public final class LeastSquaresSolver {
  /** Up to this many entries, or from this condition number on, refinement is worth its time. */
  private static final int SMALL = 2048;

  private static final double ILL_CONDITIONED = 100;
  private static final int MOST_REFINEMENTS = 6;

  private final Columns columns = new Columns();
  private final Columns sides = new Columns();
  private final Columns trapezoid = new Columns();
  private final HouseholderQr qr = new HouseholderQr();
  private final HouseholderQr trapezoidQr = new HouseholderQr();

  private LeastSquaresSolver() {}

  public static int solve(Block a, Block b, Block x, Engine engine) {
    return engine.reusable(LeastSquaresSolver.class, LeastSquaresSolver::new).run(a, b, x, engine);
  }

  private int run(Block a, Block b, Block x, Engine engine) {
    Scratch scratch = engine.scratch();
    Precision precision = x.precision();
    Block targets = sides.load(b, "B", precision, engine);
    sides.equilibrate();
    // The solutions for the scaled sides, and for A scaled by columns if they are independent, or
    // else as a whole.
    Block solutions = scratch.allocate(precision, b.columns, a.columns);
    Copy.zero(solutions);
    Line.zeroPadding(solutions);
    boolean wide = a.rows < a.columns;
    int rank = Math.min(a.rows, a.columns);
    double noise = HouseholderQr.noise(rank, a.precision(), precision);
    int mark = scratch.mark();
    columns.load(wide ? scratch.transposed(a) : a, "A", precision, engine);
    qr.factor(columns, HouseholderQr.Pivoting.NONE, engine);
    double condition = condition(qr.transposedR(), noise, engine);
    boolean clear = condition * noise < 0.05;
    if (!clear) {
      scratch.release(mark);
      columns.load(a, "A", precision, engine);
      qr.factor(columns, HouseholderQr.Pivoting.LEAST_SPANNED, engine);
      rank = rank(qr.transposedR(), noise);
    }
    double unit = Sweep.unitScale(columns.largest(), precision);
    if (rank == a.columns) {
      solveTall(a, b, targets, condition, solutions, engine);
    } else if (clear) {
      solveWide(qr, 1 / unit, targets, solutions, engine);
    } else if (rank > 0) {
      solveDeficient(rank, unit, targets, solutions, engine);
    }
    Block result = scratch.allocate(precision, a.columns, b.columns);
    for (int j = 0; j < a.columns; j++) {
      int exponent = Math.getExponent(rank == a.columns ? columns.scale(j) : unit);
      for (int c = 0; c < b.columns; c++) {
        result.set(
            j, c, Math.scalb(solutions.get(c, j), exponent - Math.getExponent(sides.scale(c))));
      }
    }
    Finite.result(result, "the solution", engine);
    Sweep.axpby(1, result, 0, x, engine);
    return rank;
  }

  /**
   * Estimates the inverse of the smallest singular value, for columns of length 1, by a step of
   * inverse iteration.
   */
  private static double condition(Block lower, double noise, Engine engine) {
    Scratch scratch = engine.scratch();
    int n = lower.rows;
    Block lengths = scratch.allocateGapless(Precision.F64, n, 1);
    Block x = scratch.allocateGapless(lower.precision(), n, 1);
    long bits = 0;
    for (int j = 0; j < n; j++) {
      lengths.set(j, 0, Math.sqrt(Line.squares(lower, j, 0, Line.paddedEnd(lower))));
      if (Math.abs(lower.get(j, j)) <= noise * lengths.get(j, 0)) {
        return Double.POSITIVE_INFINITY;
      }
      // Any start will do that no pattern in the data is likely to cancel.
      bits = bits * 6364136223846793005L + 1442695040888963407L;
      x.set(j, 0, (double) (bits >> 32) * 0x1p-31 * lengths.get(j, 0));
    }
    TriangularSolve.solve(true, lower, x, engine);
    double before = Sweep.norm(x, engine);
    TriangularSolve.solve(false, scratch.transposed(lower), x, engine);
    for (int j = 0; j < n; j++) {
      x.set(j, 0, x.get(j, 0) * lengths.get(j, 0));
    }
    double estimate = Sweep.norm(x, engine) / before;
    return Double.isNaN(estimate) ? Double.POSITIVE_INFINITY : estimate;
  }

  private static int rank(Block lower, double noise) {
    int rank = 0;
    while (rank < lower.columns
        && Math.abs(lower.get(rank, rank))
            > noise * Math.sqrt(Line.squares(lower, rank, 0, rank + 1))) {
      rank++;
    }
    return rank;
  }

  private void solveTall(
      Block a, Block b, Block targets, double condition, Block solutions, Engine engine) {
    Scratch scratch = engine.scratch();
    qr.multiplyTransposed(targets, engine);
    Block leading = scratch.columns(targets, 0, a.columns);
    TriangularSolve.solve(
        false, scratch.transposed(qr.transposedR()), scratch.transposed(leading), engine);
    addByColumn(leading, solutions);
    if (a.size() <= SMALL || condition > ILL_CONDITIONED) {
      Copy.zero(leading);
      qr.multiply(targets, engine);
      refine(a, b, targets, condition, solutions, engine);
    }
  }

  /**
   * Refines solutions and residuals together, after Bjorck, since either's error would otherwise
   * limit the other.
   */
  private void refine(
      Block a, Block b, Block work, double condition, Block solutions, Engine engine) {
    Scratch scratch = engine.scratch();
    int n = a.columns;
    Block targets = Copy.staged(scratch.transposed(b), Precision.F64, scratch);
    for (int c = 0; c < targets.rows; c++) {
      Line.scale(sides.scale(c), targets, c, 0, targets.columns);
    }
    Block x = Copy.staged(solutions, Precision.F64, scratch);
    Block residuals = Copy.staged(work, Precision.F64, scratch);
    Block misfit = scratch.allocate(Precision.F64, work.rows, a.rows);
    Block slope = scratch.allocate(Precision.F64, work.rows, n);
    Block moved = scratch.allocate(work.precision(), work.rows, n);
    Block step = scratch.allocate(work.precision(), work.rows, n);
    Block leading = scratch.columns(work, 0, n);
    double earlier = Double.MAX_VALUE;
    for (int round = 0; round < MOST_REFINEMENTS; round++) {
      int mark = scratch.mark();
      SplitResiduals.compute(a, columns, targets, residuals, x, misfit, slope, engine);
      for (int c = 0; c < work.rows; c++) {
        for (int place = 0; place < n; place++) {
          moved.set(c, place, slope.get(c, qr.column(place)));
        }
      }
      TriangularSolve.solve(true, qr.transposedR(), scratch.transposed(moved), engine);
      Copy.copy(misfit, work, scratch);
      qr.multiplyTransposed(work, engine);
      Copy.copy(leading, step, scratch);
      Sweep.axpby(-1, moved, 1, step, engine);
      TriangularSolve.solve(
          false, scratch.transposed(qr.transposedR()), scratch.transposed(step), engine);
      double change = Sweep.maxAbs(step, engine);
      if (!(change < earlier / 2)) {
        break;
      }
      earlier = change;
      addByColumn(step, x);
      // Each round gains the digits that the condition number leaves.
      if (change * condition <= 1e-3 * Sweep.maxAbs(x, engine)) {
        break;
      }
      Copy.copy(moved, leading, scratch);
      qr.multiply(work, engine);
      Sweep.axpby(1, work, 1, residuals, engine);
      scratch.release(mark);
    }
    Copy.copy(x, solutions, scratch);
  }

  private void addByColumn(Block byPlace, Block sums) {
    for (int c = 0; c < sums.rows; c++) {
      for (int place = 0; place < sums.columns; place++) {
        int j = qr.column(place);
        sums.set(c, j, sums.get(c, j) + byPlace.get(c, place));
      }
    }
  }

  /**
   * Writes over zeros the solutions of least norm, times a factor, given the QR of a matrix's
   * independent rows.
   */
  private static void solveWide(
      HouseholderQr rows, double factor, Block targets, Block solutions, Engine engine) {
    Scratch scratch = engine.scratch();
    Block leading = scratch.columns(solutions, 0, rows.transposedR().rows);
    for (int c = 0; c < leading.rows; c++) {
      for (int place = 0; place < leading.columns; place++) {
        leading.set(c, place, targets.get(c, rows.column(place)) * (rows.scale(place) * factor));
      }
    }
    TriangularSolve.solve(true, rows.transposedR(), scratch.transposed(leading), engine);
    rows.multiply(solutions, engine);
  }

  /** The first rows of R are a wide system, whose solution must be short in the caller's units. */
  private void solveDeficient(
      int rank, double unit, Block targets, Block solutions, Engine engine) {
    Scratch scratch = engine.scratch();
    Block lower = qr.transposedR();
    Block kept = scratch.allocate(lower.precision(), lower.rows, rank);
    for (int place = 0; place < lower.rows; place++) {
      int j = qr.column(place);
      Line.axpby(
          columns.magnitude(j) == 0 ? 0 : unit / qr.scale(place),
          lower,
          place,
          0,
          kept,
          j,
          0,
          rank);
    }
    trapezoid.load(kept, "A", lower.precision(), engine);
    trapezoidQr.factor(trapezoid, HouseholderQr.Pivoting.LONGEST, engine);
    qr.multiplyTransposed(targets, engine);
    solveWide(trapezoidQr, 1, targets, solutions, engine);
  }
}

package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * The symmetric eigenproblem from end to end: scale, reduce to tridiagonal form, divide and
 * conquer, and reflect back. Eigenvectors are rows until the last copy.
 */
public final class Eigensolver {
  private final Tridiagonal tridiagonal = new Tridiagonal();
  private final TridiagonalSolver conquest = new TridiagonalSolver();

  private Eigensolver() {}

  public static void decompose(Block a, Block values, Block vectors, Engine engine) {
    Scratch scratch = engine.scratch();
    Block spectrum = scratch.allocate(Precision.F64, 1, a.rows);
    Block rows = solve(a, vectors.precision(), spectrum, engine);
    Copy.copy(spectrum, values.rows == 1 ? values : scratch.transposed(values), scratch);
    Sweep.axpby(1, scratch.transposed(rows), 0, vectors, engine);
  }

  public static void values(Block a, Block values, Engine engine) {
    Eigensolver solver = engine.reusable(Eigensolver.class, Eigensolver::new);
    Scratch scratch = engine.scratch();
    int n = a.rows;
    if (n == 0) {
      return;
    }
    Block work = padded(n, values.precision(), scratch);
    double scale = loadScaled(a, work, engine);
    solver.tridiagonal.reduce(work, n, engine);
    double[] diagonal = solver.tridiagonal.diagonal();
    solver.conquest.values(diagonal, solver.tridiagonal.offDiagonal(), n, work.precision());
    Block spectrum = scratch.allocateGapless(Precision.F64, n, 1);
    for (int i = 0; i < n; i++) {
      spectrum.set(i, 0, diagonal[i] / scale);
    }
    Copy.copy(spectrum, values, scratch);
  }

  private static Block padded(int n, Precision precision, Scratch scratch) {
    int side = Math.ceilDiv(n, Tridiagonal.GROUP) * Tridiagonal.GROUP;
    return scratch.allocate(precision, side, side);
  }

  public static int inverseSquareRoot(Block a, Block root, Engine engine) {
    Scratch scratch = engine.scratch();
    int n = a.rows;
    if (n == 0) {
      return 0;
    }
    Block spectrum = scratch.allocate(Precision.F64, 1, n);
    Block rows = solve(a, root.precision(), spectrum, engine);
    double epsilon = Math.max(a.precision().epsilon(), root.precision().epsilon());
    double noise = 4 * n * epsilon * Math.max(spectrum.get(0, n - 1), -spectrum.get(0, 0));
    if (spectrum.get(0, 0) < -noise) {
      throw new IllegalArgumentException(
          "A is not positive semidefinite: it has the eigenvalue " + spectrum.get(0, 0));
    }
    int rank = 0;
    for (int i = n - 1; i >= 0 && spectrum.get(0, i) > noise; i--, rank++) {
      spectrum.set(0, i, 1 / Math.sqrt(spectrum.get(0, i)));
    }
    Block range = scratch.rows(rows, n - rank, rank);
    Block lower = scratch.allocate(root.precision(), n, n);
    Gemm.multiply(
        Part.LOWER,
        1,
        scratch.transposed(range),
        scratch.columns(spectrum, n - rank, rank),
        range,
        0,
        lower,
        engine);
    Copy.copy(scratch.transposed(lower), root, scratch);
    Copy.copy(Part.LOWER, 0, lower, root, scratch);
    return rank;
  }

  /** Fills in the ascending spectrum and returns the eigenvectors as rows, in that order. */
  private static Block solve(Block a, Precision precision, Block spectrum, Engine engine) {
    Eigensolver solver = engine.reusable(Eigensolver.class, Eigensolver::new);
    Scratch scratch = engine.scratch();
    int n = a.rows;
    Block work = padded(n, precision, scratch);
    if (n == 0) {
      return work;
    }
    double scale = loadScaled(a, work, engine);
    solver.tridiagonal.reduce(work, n, engine);
    Block unsorted = scratch.allocate(precision, n, n);
    double[] values = solver.tridiagonal.diagonal();
    int[] order = solver.conquest.solve(values, solver.tridiagonal.offDiagonal(), unsorted, engine);
    solver.tridiagonal.reflectBack(work, unsorted, engine);
    for (int i = 0; i < n; i++) {
      spectrum.set(0, i, values[order[i]] / scale);
      Leaves.of(precision)
          .moves()
          .copy(1, n, unsorted.memory, unsorted.at(order[i], 0), 0, work.memory, work.at(i, 0), 0);
    }
    return scratch.part(work, 0, 0, n, n);
  }

  /** Puts A, times the returned power of two, into the upper triangle, and zeros elsewhere. */
  private static double loadScaled(Block a, Block work, Engine engine) {
    Scratch scratch = engine.scratch();
    Leaves leaves = Leaves.of(work.precision());
    int n = a.rows;
    Sweep.axpby(1, scratch.transposed(a), 0, scratch.part(work, 0, 0, n, n), engine);
    double largest = 0;
    for (int i = 0; i < n; i++) {
      leaves.moves().zero(1, i, work.memory, work.at(i, 0), 0);
      leaves.moves().zero(1, work.columns - n, work.memory, work.at(i, n), 0);
      int first = i & -Tridiagonal.GROUP;
      largest =
          Math.max(
              largest, leaves.loops().maxAbs(work.columns - first, work.memory, work.at(i, first)));
      if (!Double.isFinite(largest)) {
        throw new IllegalArgumentException("column " + i + " of A holds NaN or infinity");
      }
    }
    Copy.zero(scratch.rows(work, n, work.rows - n));
    double scale = Sweep.unitScale(largest, work.precision());
    Sweep.scale(Part.ALL, scale, work, engine);
    return scale;
  }
}

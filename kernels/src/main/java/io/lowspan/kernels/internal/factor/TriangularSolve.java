package io.lowspan.kernels.internal.factor;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Loops;
import io.lowspan.kernels.internal.leaf.Sizes;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/** Solves {@code T X = B} in place: substitution in the diagonal blocks, products for the rest. */
@SuppressWarnings("NullAway.Init") // Every call sets the fields before its tasks read them.
public final class TriangularSolve implements Engine.Task {
  private static final int STRIP = Loops.STRIP;

  private final double[] corner = new double[STRIP * STRIP];
  private boolean lower;
  private boolean unit;
  private Block triangle;
  private Block sides;
  private int taskColumns;

  private TriangularSolve() {}

  /** Only the given triangle of T is used. Its diagonal must have finite reciprocals. */
  public static void solve(boolean lower, Block t, Block b, Engine engine) {
    solve(lower, false, t, b, engine);
  }

  /** With {@code unit}, the diagonal counts as ones, whatever it holds. */
  public static void solve(boolean lower, boolean unit, Block t, Block b, Engine engine) {
    Scratch scratch = engine.scratch();
    for (int done = 0, size; done < t.rows; done += size) {
      size = Math.min(Sizes.SOLVE_BLOCK, t.rows - done);
      int first = lower ? done : t.rows - done - size;
      int mark = scratch.mark();
      Block solved = scratch.rows(b, first, size);
      Block diagonal =
          Copy.readable(scratch.part(t, first, first, size, size), b.precision(), scratch);
      solveBlock(lower, unit, diagonal, solved, engine);
      int left = t.rows - done - size;
      int next = lower ? first + size : 0;
      Gemm.multiply(
          -1,
          scratch.part(t, next, first, left, size),
          solved,
          1,
          scratch.rows(b, next, left),
          engine);
      scratch.release(mark);
    }
  }

  /** Solves with a small T that is off the heap, by tasks of a few columns. */
  static void solveBlock(boolean lower, boolean unit, Block t, Block b, Engine engine) {
    TriangularSolve solve = engine.reusable(TriangularSolve.class, TriangularSolve::new);
    solve.lower = lower;
    solve.unit = unit;
    solve.triangle = t;
    solve.sides = b;
    solve.taskColumns = 512 / t.bytes;
    engine.forEach(
        Math.ceilDiv(b.columns, solve.taskColumns), solve, b.size() * t.rows > Sizes.SHARED_WORK);
  }

  @Override
  public void run(int index, Engine worker) {
    Scratch scratch = worker.scratch();
    int left = index * taskColumns;
    Block columns = scratch.columns(sides, left, Math.min(taskColumns, sides.columns - left));
    Block x =
        suitsStripTiles(lower, triangle)
            ? scratch.allocate(
                triangle.precision(), columns.rows, columns.columns, triangle.columnStep)
            : scratch.allocate(triangle.precision(), columns.rows, columns.columns);
    Copy.copy(columns, x, scratch);
    substitute(lower, unit, triangle, x, worker);
    Copy.copy(x, columns, scratch);
  }

  private static boolean suitsStripTiles(boolean lower, Block t) {
    // The tiles read whole strips of T, which must therefore have no ragged one.
    return lower
        && t.unmapped()
        && t.rowStep == t.bytes
        && t.columnStep == Tiles.stripStep(t.bytes)
        && t.rows % STRIP == 0;
  }

  /** Solves on one thread, for X in scratch memory by rows, whose padding is overwritten. */
  static void substitute(boolean lower, boolean unit, Block t, Block x, Engine engine) {
    double[] corner = engine.reusable(TriangularSolve.class, TriangularSolve::new).corner;
    Leaves leaves = Leaves.of(x.precision());
    boolean fixed =
        suitsStripTiles(lower, t) && x.rowStep == t.columnStep && x.columns > leaves.lanes();
    Tiles tiles = fixed ? leaves.stripTiles() : leaves.tiles();
    int width = leaves.padded(x.columns);
    leaves.moves().zero(x.rows, width - x.columns, x.memory, x.at(0, x.columns), x.rowStep);
    // An upper triangle is a lower one walked backwards.
    int origin = lower ? 0 : t.rows - 1;
    int direction = lower ? 1 : -1;
    long xRow = direction * x.rowStep;
    for (int done = 0, rows; done < t.rows; done += rows) {
      rows = Math.min(STRIP, t.rows - done);
      int row = origin + direction * done;
      if (done > 0) {
        tiles.multiplyAll(
            rows,
            width,
            done,
            -1,
            t.memory,
            t.at(row, origin),
            direction * t.rowStep,
            direction * t.columnStep,
            x.memory,
            x.at(origin, 0),
            xRow,
            1,
            x.memory,
            x.at(row, 0),
            xRow);
      }
      for (int i = 0; i < rows; i++) {
        for (int k = 0; k < i; k++) {
          corner[STRIP * i + k] = t.get(row + direction * i, row + direction * k);
        }
        corner[STRIP * i + i] = unit ? 1 : 1 / t.get(row + direction * i, row + direction * i);
      }
      leaves.loops().solveStrip(rows, width, corner, x.memory, x.at(row, 0), xRow);
    }
  }
}

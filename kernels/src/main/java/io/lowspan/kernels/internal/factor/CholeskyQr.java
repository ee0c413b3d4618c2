package io.lowspan.kernels.internal.factor;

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
 * Orthonormalises by passes of pivoted Cholesky QR, so that nearly all the work is matrix products.
 *
 * <p>A Gram matrix resolves only half the digits. Each pass therefore accepts the columns that it
 * can see clearly and merely projects them out of the others, which the next pass sees afresh. A
 * column is dropped once rounding is all that is left of it. The passes end when one began with
 * columns that were nearly orthonormal already.
 */
@SuppressWarnings("NullAway.Init") // Every call sets the fields before its tasks read them.
public final class CholeskyQr implements Engine.Task {
  private static final int MOST_PASSES = 60;
  private static final int TASK_ROWS = 64;

  /** For each column, its true length as a fraction of the one it came with. */
  private double[] share = new double[0];

  private double[] inverseLength = new double[0];
  private double[] residual = new double[0];
  private double[] reordered = new double[0];

  /** The columns in pivot order; the first {@code kept} survive the pass. */
  private int[] order = new int[0];

  private int kept;
  private int accepted;
  private Block active;
  private Block triangle;

  private CholeskyQr() {}

  /** Returns the rank, known columns included. The columns after it are zeroed. */
  public static int orthonormalise(Block a, int known, Engine engine) {
    CholeskyQr qr = engine.reusable(CholeskyQr.class, CholeskyQr::new);
    Scratch scratch = engine.scratch();
    Block basis = scratch.columns(a, 0, known);
    int count = a.columns - known;
    qr.reset(count);
    qr.normaliseExtremes(scratch.columns(a, known, count), known, engine);
    for (int pass = 0; count > 0; pass++) {
      if (pass == MOST_PASSES) {
        throw new ArithmeticException("orthonormalisation did not settle in " + pass + " passes");
      }
      int mark = scratch.mark();
      boolean settled = qr.pass(basis, scratch.columns(a, known, count), pass == 0, engine);
      count = qr.kept;
      scratch.release(mark);
      if (settled) {
        break;
      }
    }
    Sweep.scale(Part.ALL, 0, scratch.columns(a, known + count, a.columns - known - count), engine);
    return known + count;
  }

  private void reset(int count) {
    if (share.length < count) {
      share = new double[count];
      inverseLength = new double[count];
      residual = new double[count];
      reordered = new double[count];
      order = new int[count];
    }
    accepted = 0;
    kept = count;
  }

  /**
   * Rescales any column whose squares would overflow or underflow, and refuses NaN and infinity.
   */
  private void normaliseExtremes(Block w, int firstColumn, Engine engine) {
    Scratch scratch = engine.scratch();
    double range = w.precision() == Precision.F32 ? 0x1p25 : 0x1p300;
    // A column's first few entries nearly always show that it is not tiny.
    boolean bounded = Sweep.maxAbs(w, engine) < range;
    int mark = scratch.mark();
    Block sample = Copy.staged(scratch.rows(w, 0, Math.min(w.rows, 4)), w.precision(), scratch);
    for (int j = 0; j < w.columns; j++) {
      double seen = 0;
      for (int i = 0; i < sample.rows; i++) {
        seen = Math.max(seen, Math.abs(sample.get(i, j)));
      }
      if (!bounded || seen < 1 / range) {
        int columnMark = scratch.mark();
        Block column = scratch.columns(w, j, 1);
        double largest = Sweep.maxAbs(column, engine);
        if (!Double.isFinite(largest)) {
          throw new IllegalArgumentException(
              "column " + (firstColumn + j) + " holds NaN or infinity");
        }
        Sweep.scale(Part.ALL, Sweep.unitScale(largest, w.precision()), column, engine);
        scratch.release(columnMark);
      }
    }
    scratch.release(mark);
  }

  private boolean pass(Block basis, Block w, boolean first, Engine engine) {
    Scratch scratch = engine.scratch();
    Precision precision = w.precision();
    int count = w.columns;
    Block along = scratch.allocate(precision, basis.columns, count);
    Gemm.multiply(1, scratch.transposed(basis), w, 0, along, engine);
    Gemm.multiply(-1, basis, along, 1, w, engine);
    Block gram = scratch.allocate(precision, count, count);
    Gemm.multiply(Part.LOWER, 1, scratch.transposed(w), null, w, 0, gram, engine);

    // The squared distance of the unit columns from being orthonormal, and orthogonal to the basis.
    double departure = 0;
    for (int j = 0; j < count; j++) {
      double removed = 0;
      for (int i = 0; i < along.rows; i++) {
        removed += along.get(i, j) * along.get(i, j);
      }
      double squared = gram.get(j, j);
      double unit = first ? squared + removed : 1;
      share[j] = squared > 0 ? (first ? 1 : share[j]) * Math.sqrt(squared / unit) : 0;
      inverseLength[j] = squared > 0 ? 1 / Math.sqrt(squared) : 0;
      departure += squared > 0 ? removed / squared : 0;
      for (int i = 0; i < j; i++) {
        double cosine = gram.get(j, i) * inverseLength[i] * inverseLength[j];
        departure += 2 * cosine * cosine;
      }
    }
    Block factor = pivotedFactor(gram, w.rows - basis.columns, scratch);
    active = w;
    triangle = arranged(factor, precision, scratch);
    engine.forEach(Math.ceilDiv(w.rows, TASK_ROWS), this, w.size() * count > 400_000);
    return departure < 0.1 && accepted == kept;
  }

  /**
   * Factors the Gram matrix of unit columns in f64, as far as its rounding allows. Row k of the
   * result belongs to the k-th pivot, and its columns keep their places.
   */
  private Block pivotedFactor(Block gram, int room, Scratch scratch) {
    Leaves leaves = Leaves.of(Precision.F64);
    double epsilon = gram.precision().epsilon();
    double clearPivot = gram.precision() == Precision.F32 ? 1e-3 : 1e-10;
    double negligible = 4 * epsilon * (4 + Math.sqrt(gram.rows));
    kept = 0;
    int settled = 0;
    for (int j = 0; j < gram.rows; j++) {
      if (share[j] > negligible) {
        residual[j] = 1;
        order[kept++] = j;
        settled += j < accepted ? 1 : 0;
      }
    }
    int width = leaves.padded(gram.columns);
    Block factor = scratch.allocate(Precision.F64, gram.rows, width);
    Copy.zero(factor);
    int k = 0;
    for (; k < Math.min(kept, room); k++) {
      int pivot = choosePivot(k, k < settled ? settled : kept);
      if (!(residual[pivot] > clearPivot
          && share[pivot] * Math.sqrt(residual[pivot]) > negligible)) {
        break;
      }
      if (k > 0) {
        leaves
            .tiles()
            .multiplyAll(
                1,
                width,
                k,
                -1,
                factor.memory,
                factor.at(0, pivot),
                0,
                factor.rowStep,
                factor.memory,
                factor.at,
                factor.rowStep,
                0,
                factor.memory,
                factor.at(k, 0),
                factor.rowStep);
      }
      double root = Math.sqrt(residual[pivot]);
      factor.set(k, pivot, root);
      for (int i = k + 1; i < kept; i++) {
        int j = order[i];
        double cosine =
            gram.get(Math.max(j, pivot), Math.min(j, pivot))
                * inverseLength[j]
                * inverseLength[pivot];
        double entry = (cosine + factor.get(k, j)) / root;
        factor.set(k, j, entry);
        residual[j] -= entry * entry;
      }
    }
    accepted = k;
    if (k >= room) {
      kept = k;
    }
    return factor;
  }

  /** Moves the column with the most true length left, among places k to {@code end}, to place k. */
  private int choosePivot(int k, int end) {
    int best = k;
    for (int i = k + 1; i < end; i++) {
      if (remaining(order[i]) > remaining(order[best])) {
        best = i;
      }
    }
    int pivot = order[best];
    order[best] = order[k];
    order[k] = pivot;
    return pivot;
  }

  private double remaining(int column) {
    return share[column] * share[column] * residual[column];
  }

  /** Returns the lower triangle that maps the new columns to the old ones, in pivot order. */
  private Block arranged(Block factor, Precision precision, Scratch scratch) {
    Block lower = scratch.allocate(precision, kept, kept);
    Copy.zero(lower);
    for (int i = 0; i < kept; i++) {
      int j = order[i];
      for (int k = 0; k < Math.min(i + 1, accepted); k++) {
        lower.set(i, k, factor.get(k, j) / inverseLength[j]);
      }
      if (i >= accepted) {
        lower.set(i, i, 1 / inverseLength[j]);
      }
      reordered[i] = share[j] * (i < accepted ? factor.get(i, j) : 1);
    }
    System.arraycopy(reordered, 0, share, 0, kept);
    return lower;
  }

  @Override
  public void run(int index, Engine worker) {
    Scratch scratch = worker.scratch();
    int top = index * TASK_ROWS;
    Block rows =
        scratch.transposed(scratch.rows(active, top, Math.min(TASK_ROWS, active.rows - top)));
    Block old = Copy.staged(rows, active.precision(), scratch);
    Block x = scratch.allocate(active.precision(), kept, rows.columns);
    for (int i = 0; i < kept; i++) {
      Leaves.of(x.precision())
          .moves()
          .copy(1, x.columns, old.memory, old.at(order[i], 0), 0, x.memory, x.at(i, 0), 0);
    }
    TriangularSolve.substitute(true, false, triangle, x, worker);
    Copy.copy(x, scratch.rows(rows, 0, kept), scratch);
  }
}

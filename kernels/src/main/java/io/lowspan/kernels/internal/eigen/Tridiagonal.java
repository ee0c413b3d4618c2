package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Loops;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.reflect.Householder;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/**
 * Blocked Householder reduction to tridiagonal form, and the way back.
 *
 * <p>Step j reflects by {@code I - tau v v^T}, which changes the rest of the matrix by {@code -v
 * w^T - w v^T}. A panel of steps keeps its pairs (v, w) aside and applies them in one product.
 * Every v and w is zero up to j and in the padding, so all loops can run over whole vectors.
 */
final class Tridiagonal {
  /** Sizes are padded to this, a whole number of vectors. Its diagonal blocks are kept in full. */
  static final int GROUP = 16;

  private static final int PANEL = 16;

  // The rows of the `vectors` block.
  private static final int V = 0;
  private static final int W = 1;
  private static final int DOTS = 2;

  private double[] diagonal = new double[0];
  private double[] offDiagonal = new double[0];
  private double[] taus = new double[0];

  double[] diagonal() {
    return diagonal;
  }

  double[] offDiagonal() {
    return offDiagonal;
  }

  /** Reduces the upper triangle of a padded matrix of norm about 1. Row j is left holding v. */
  void reduce(Block a, int n, Engine engine) {
    if (diagonal.length < n) {
      diagonal = new double[n];
      offDiagonal = new double[n];
      taus = new double[n];
    }
    Scratch scratch = engine.scratch();
    int mark = scratch.mark();
    // Rows v0 w0 v1 w1 ..., and the same with each pair swapped.
    Block pairs = scratch.allocate(a.precision(), 2 * PANEL, a.columns);
    Block swapped = scratch.allocate(a.precision(), 2 * PANEL, a.columns);
    Block vectors = scratch.allocate(a.precision(), 3, Math.max(a.columns, 2 * PANEL));
    Copy.zero(swapped);
    for (int first = 0; first < n; first += PANEL) {
      mirrorDiagonalBlocks(a, first);
      for (int j = first; j < Math.min(n, first + PANEL); j++) {
        step(a, j, 2 * (j - first), pairs, swapped, vectors);
      }
      int next = first + PANEL;
      if (next < n) {
        int innerMark = scratch.mark();
        int size = a.columns - next;
        Block left = scratch.transposed(scratch.columns(swapped, next, size));
        Gemm.multiply(
            Part.UPPER,
            -1,
            left,
            null,
            scratch.columns(pairs, next, size),
            1,
            scratch.part(a, next, next, size, size),
            engine);
        scratch.release(innerMark);
      }
    }
    scratch.release(mark);
  }

  private static void mirrorDiagonalBlocks(Block a, int first) {
    for (int i = first; i < a.rows; i++) {
      for (int j = i & -GROUP; j < i; j++) {
        a.set(i, j, a.get(j, i));
      }
    }
  }

  /** Reduces row j, when {@code pending} rows of pairs have not yet been applied to the matrix. */
  private void step(Block a, int j, int pending, Block pairs, Block swapped, Block vectors) {
    Leaves leaves = Leaves.of(a.precision());
    Loops loops = leaves.loops();
    int from = j & -GROUP;
    int count = a.columns - from;
    long v = vectors.at(V, from);
    long w = vectors.at(W, from);
    leaves.moves().copy(1, count, a.memory, a.at(j, from), 0, vectors.memory, v, 0);
    subtractPairs(pending, swapped, swapped.at(0, j), swapped.rowStep, pairs, from, vectors, v);
    diagonal[j] = vectors.get(V, j);
    offDiagonal[j] = Householder.make(vectors, V, from, j + 1, a.columns, taus, j);
    double tau = taus[j];

    leaves.moves().zero(1, count, vectors.memory, w, 0);
    if (tau != 0) {
      for (int i = (j + 1) & -Loops.STRIP; i < a.rows; i += Loops.STRIP) {
        int block = i & -GROUP;
        loops.symmetricStrip(
            block,
            block + GROUP,
            a.columns,
            a.memory,
            a.at(i, 0),
            a.rowStep,
            vectors.memory,
            vectors.at(V, 0),
            vectors.at(W, 0),
            i);
      }
      leaves.moves().zero(1, 2 * PANEL, vectors.memory, vectors.at(DOTS, 0), 0);
      for (int i = 0; i < pending; i += Loops.STRIP) {
        loops.symmetricStrip(
            from,
            a.columns,
            a.columns,
            swapped.memory,
            swapped.at(i, 0),
            swapped.rowStep,
            vectors.memory,
            vectors.at(V, 0),
            vectors.at(DOTS, 0),
            i);
      }
      subtractPairs(
          pending, vectors, vectors.at(DOTS, 0), vectors.columnStep, pairs, from, vectors, w);
      leaves.moves().zero(1, j + 1 - from, vectors.memory, w, 0);
      double along = loops.dot(count, vectors.memory, w, vectors.memory, v);
      loops.axpby(count, -0.5 * tau * tau * along, vectors.memory, v, tau, vectors.memory, w);
    }
    leaves
        .moves()
        .copy(
            2,
            count,
            vectors.memory,
            v,
            vectors.rowStep,
            pairs.memory,
            pairs.at(pending, from),
            pairs.rowStep);
    leaves
        .moves()
        .copy(
            2,
            count,
            vectors.memory,
            w,
            -vectors.rowStep,
            swapped.memory,
            swapped.at(pending, from),
            swapped.rowStep);
    leaves.moves().copy(1, count, vectors.memory, v, 0, a.memory, a.at(j, from), 0);
  }

  /** Subtracts the pending rows of pairs, each times its factor, from one of the vectors. */
  private static void subtractPairs(
      int pending,
      Block factors,
      long factorsAt,
      long factorsStep,
      Block pairs,
      int from,
      Block vectors,
      long at) {
    if (pending > 0) {
      Leaves.of(pairs.precision())
          .tiles()
          .multiplyAll(
              1,
              pairs.columns - from,
              pending,
              -1,
              factors.memory,
              factorsAt,
              0,
              factorsStep,
              pairs.memory,
              pairs.at(0, from),
              pairs.rowStep,
              1,
              vectors.memory,
              at,
              0);
    }
  }

  /** Turns the tridiagonal matrix's eigenvectors, in rows, into the original's. */
  void reflectBack(Block reflectors, Block rows, Engine engine) {
    Line.zeroPadding(rows);
    Householder.apply(reflectors, taus, rows.rows, false, rows, engine);
  }
}

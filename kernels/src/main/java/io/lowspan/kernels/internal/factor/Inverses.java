package io.lowspan.kernels.internal.factor;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Finite;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Part;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.product.Gemm;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/** Inverses from triangular factors. */
public final class Inverses {
  private static final int BAND = 128;

  private Inverses() {}

  /** Returns the inverse of a lower triangle, with zeros above it, in scratch memory. */
  public static Block ofLower(Block t, Precision precision, Engine engine) {
    Scratch scratch = engine.scratch();
    int n = t.rows;
    Block inverse = scratch.allocate(precision, n, n);
    Copy.zero(inverse);
    for (int i = 0; i < n; i++) {
      inverse.set(i, i, 1);
    }
    for (int first = 0; first < n; first += BAND) {
      int mark = scratch.mark();
      int size = n - first;
      TriangularSolve.solve(
          true,
          scratch.part(t, first, first, size, size),
          scratch.part(inverse, first, first, size, Math.min(BAND, size)),
          engine);
      scratch.release(mark);
    }
    return inverse;
  }

  /** Writes both triangles of the inverse of {@code L L^T}. */
  public static void fromCholesky(Block lower, Block out, Engine engine) {
    Scratch scratch = engine.scratch();
    Block root = ofLower(lower, out.precision(), engine);
    Block half = scratch.allocate(out.precision(), out.rows, out.rows);
    Copy.zero(half);
    Gemm.multiply(Part.LOWER, 1, scratch.transposed(root), null, root, 0, half, engine);
    Finite.result(half, "the inverse", engine);
    Copy.copy(scratch.transposed(half), out, scratch);
    Copy.copy(Part.LOWER, 0, half, out, scratch);
  }

  /** Solves {@code X A = I}, so that it is this product whose residual is small, as in LAPACK. */
  public static void fromLu(Block factor, int[] pivots, Block out, Engine engine) {
    Block flipped = engine.scratch().transposed(factor);
    Block x = ofLower(flipped, out.precision(), engine);
    TriangularSolve.solve(false, true, flipped, x, engine);
    for (int i = x.rows - 1; i >= 0; i--) {
      Line.swap(x, i, pivots[i]);
    }
    Finite.result(x, "the inverse", engine);
    Sweep.axpby(1, engine.scratch().transposed(x), 0, out, engine);
  }
}

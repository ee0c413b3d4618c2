package io.lowspan.solver.internal.sketch;

import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;

/** The random n x m matrix T whose product {@code A^T T} starts a sketch. It is never stored. */
public sealed interface TestMatrix permits Independent, Oblivious, Buckets, Selection, Transform {
  /** Makes the columns that a sketch gains each time it grows. */
  @FunctionalInterface
  interface Source {
    TestMatrix draw(Columns columns);
  }

  /** The {@code count} columns from {@code first} on, of a matrix with the given rows. */
  record Columns(int rows, int first, int count, long seed) {
    /** Streams of the seed below this one belong to feature maps, folds and minibatches. */
    private static final long FIRST_STREAM = 1L << 32;

    /** Returns the first of two random streams, which differ each time the sketch grows. */
    long stream() {
      return FIRST_STREAM + 2L * first;
    }
  }

  /** Overwrites {@code out} with the rows from {@code first} on. */
  void fill(int first, MatrixView out, Context context);
}

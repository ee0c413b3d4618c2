package io.lowspan.bench.fit;

import io.lowspan.memory.Precision;
import java.util.Locale;

/** One data set, which is a function of these three values. */
record DataSpec(Kind kind, int rows, int columns) {
  enum Kind {
    /** Random Fourier features of the first MNIST images, labelled by digit. */
    MNIST,
    /** Random unit vectors, 0.2% of them positive. */
    EMBEDDINGS,
    /** Sparse tf-idf rows of Zipf-distributed words. */
    TEXT,
    /** Gaussian entries in double precision. */
    GAUSSIAN,
    /** Gaussian points around 200 centres, labelled by centre. */
    CLUSTERS,
    /** Random Fourier features of Gaussian points, whose spectrum decays. */
    SMOOTH
  }

  static final int CENTRES = 200;

  private static final int WORDS_PER_ROW = 100;

  boolean isSparse() {
    return kind == Kind.TEXT;
  }

  int entriesPerRow() {
    return isSparse() ? WORDS_PER_ROW : columns;
  }

  long entries() {
    return (long) rows * entriesPerRow();
  }

  Precision precision() {
    return kind == Kind.GAUSSIAN ? Precision.F64 : Precision.F32;
  }

  String name() {
    return kind.name().toLowerCase(Locale.ROOT) + "-" + rows + "x" + columns;
  }

  /** Returns a version small enough to check the harness in seconds. */
  DataSpec shrunk() {
    return new DataSpec(kind, Math.max(1000, rows / 20), Math.max(20, columns / 25));
  }
}

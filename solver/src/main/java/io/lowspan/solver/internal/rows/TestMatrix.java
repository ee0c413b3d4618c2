package io.lowspan.solver.internal.rows;

/** The random n x m matrix T whose product {@code A^T T} starts a sketch. */
public record TestMatrix(Kind kind, long seed, int firstColumn) {
  /** How the entries are drawn. */
  public enum Kind {
    /** Independent standard normal entries. */
    GAUSSIAN,
    /** One random sign in each row, so that the product is one read of A. */
    SPARSE
  }

  /** Streams of the seed below this one belong to feature maps and folds. */
  private static final long FIRST_STREAM = 1L << 32;

  /** Returns the random stream, which differs each time the sketch grows. */
  long stream() {
    return FIRST_STREAM + 2L * firstColumn;
  }
}

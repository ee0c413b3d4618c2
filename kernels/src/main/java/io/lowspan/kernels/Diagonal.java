package io.lowspan.kernels;

/** What a triangular matrix has on its diagonal. */
public enum Diagonal {
  /** The elements that are stored there. */
  STORED,
  /** Ones, whatever is stored there, as in the L of {@link Lu}. */
  UNIT
}

package io.lowspan.kernels;

import io.lowspan.kernels.internal.dense.Part;

/** One triangle of a square matrix, with the diagonal, as the view's own indices see it. */
public enum Triangle {
  /** The elements whose row is at least their column. */
  LOWER,
  /** The elements whose column is at least their row. */
  UPPER;

  Part part() {
    return this == LOWER ? Part.LOWER : Part.UPPER;
  }
}

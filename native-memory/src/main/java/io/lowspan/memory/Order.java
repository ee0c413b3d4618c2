package io.lowspan.memory;

/** How a matrix's elements lie in memory. */
public enum Order {
  /** The elements of a row are adjacent, as in C and NumPy. */
  BY_ROWS,
  /** The elements of a column are adjacent, as in Fortran. */
  BY_COLUMNS
}

package io.lowspan.solver;

/**
 * What the columns are divided by before the penalty applies. The data is neither copied nor
 * changed, and a model's coefficients apply to the raw columns. The error bound is in the norm of
 * the scaled coefficients. Rows count by their sample weights; a divisor of 0 becomes 1.
 */
public enum Scaling {
  /** Nothing. */
  NONE,
  /** Each column's standard deviation. */
  STANDARD,
  /** The largest magnitude in the whole matrix, one divisor for all columns. */
  MAX
}

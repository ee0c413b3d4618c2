package io.lowspan.solver.internal.rows;

import java.io.Serializable;

/**
 * Some of a problem's coefficients. Entry k belongs to an output and a column, whose values count
 * as {@code (raw - shift) * scale}. Column -1 is the intercept's.
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Entries(int[] outputs, int[] columns, double[] shifts, double[] scales)
    implements Serializable {
  public int count() {
    return columns.length;
  }
}

package io.lowspan.solver.internal.sketch;

import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;

/** A Gaussian matrix of d rows that takes the place of {@code A^T T}, and so never sees A. */
public record Oblivious(Columns columns) implements TestMatrix {
  @Override
  public void fill(int first, MatrixView out, Context context) {
    new Independent(columns, true).fill(first, out, context);
  }
}

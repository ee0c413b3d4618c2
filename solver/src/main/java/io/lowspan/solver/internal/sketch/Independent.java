package io.lowspan.solver.internal.sketch;

import io.lowspan.kernels.Context;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Signs;
import io.lowspan.memory.MatrixView;

/** Independent entries: standard normal, or random signs. */
public record Independent(Columns columns, boolean normal) implements TestMatrix {
  @Override
  public void fill(int first, MatrixView out, Context context) {
    if (normal) {
      Gaussian.fill(out, columns.seed(), columns.stream(), first, 0, context);
    } else {
      Signs.fill(out, columns.seed(), columns.stream(), first, 0, context);
    }
  }
}

package io.lowspan.solver.internal.kernel;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import java.util.Arrays;

/** A positive semidefinite function of two rows. Thread-safe. */
@FunctionalInterface
public interface KernelFunction {
  /** The side of the squares that are computed at a time. */
  int TILE = 512;

  /** Allocates nothing. */
  double at(double[] a, double[] b);

  /** Writes the values between a point and each centre, and allocates nothing. */
  default void row(double[] point, KernelRow row, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = at(point, row.centre(i));
    }
  }

  /** Returns whether tiles are faster than rows even against narrow centres. */
  default boolean prefersTiles() {
    return false;
  }

  /** Fills {@code out}, F64 and at most a tile, from the rows of a and of b that start as given. */
  default void tile(
      KernelPoints a, int aFirst, KernelPoints b, int bFirst, MatrixView out, Context context) {
    double[][] others = new double[out.columns()][b.columns()];
    for (int j = 0; j < others.length; j++) {
      b.get(bFirst + j, others[j]);
    }
    double[] row = new double[a.columns()];
    double[] values = new double[others.length];
    for (int i = 0; i < out.rows(); i++) {
      a.get(aFirst + i, row);
      Arrays.setAll(values, j -> at(row, others[j]));
      Blas.copy(MatrixView.of(values), out.row(i), context);
    }
  }
}

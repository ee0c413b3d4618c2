package io.lowspan.solver.internal.loss;

import io.lowspan.kernels.Context;
import io.lowspan.kernels.VectorMath;
import io.lowspan.memory.MatrixView;

/** The vector exponential on part of an array. */
final class Exponentials {
  /** Arguments are kept above this, so that weighted results stay clear of slow subnormals. */
  static final double LOWEST = -600;

  private Exponentials() {}

  static void inPlace(double[] values, int from, int to, Context context) {
    MatrixView part = MatrixView.of(values, 1, values.length).block(0, from, 1, to - from);
    VectorMath.exp(part, part, context);
  }
}

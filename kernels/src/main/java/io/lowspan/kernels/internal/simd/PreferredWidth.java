package io.lowspan.kernels.internal.simd;

import jdk.incubator.vector.VectorShape;

/** Asks the Vector API for its width. A class apart, so that it loads only if the module exists. */
public final class PreferredWidth {
  private PreferredWidth() {}

  public static int bits() {
    return VectorShape.preferredShape().vectorBitSize();
  }
}

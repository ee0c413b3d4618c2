package io.lowspan.kernels.internal.dense;

import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.Precision;

/** Keeps NaN and infinity out of the factorisations, and out of their results. */
public final class Finite {
  private Finite() {}

  /** Returns the largest magnitude. */
  public static double input(Block x, String name, Engine engine) {
    return input(Sweep.maxAbs(x, engine), name);
  }

  public static double input(double magnitude, String name) {
    if (!Double.isFinite(magnitude)) {
      throw new IllegalArgumentException(
          name + " holds NaN, infinity, or a number too large for the result's precision");
    }
    return magnitude;
  }

  public static void result(Block x, String name, Engine engine) {
    result(Sweep.maxAbs(x, engine), x.precision(), name);
  }

  public static void result(double magnitude, Precision precision, String name) {
    if (!Double.isFinite(precision == Precision.F32 ? (float) magnitude : magnitude)) {
      throw new ArithmeticException(name + " overflows " + precision);
    }
  }
}

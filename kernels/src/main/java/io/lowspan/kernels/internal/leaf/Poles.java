package io.lowspan.kernels.internal.leaf;

import io.lowspan.kernels.internal.simd.F64Poles;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Loops over the poles of a secular equation. A pole is a base or its square, measured from that of
 * an origin, and its gap is that less a shift. Arrays must have the {@link #padded} length.
 */
public enum Poles implements Gate.Leaf {
  PLAIN(0),
  SQUARED(1);

  private static final int LANES = Platform.F64_LANES;
  private static final Gate SUMMING = new Gate(PLAIN, 0, 1.5);
  private static final Gate DIVIDING = new Gate(PLAIN, 1, 1);
  private static final Gate MULTIPLYING = new Gate(PLAIN, 2, 1);
  private static final double[] STEP = new double[2 * LANES];

  static {
    Arrays.fill(STEP, 0, LANES, 1);
  }

  /** A pole is {@code (base - origin) * (base * slant + level)}, which needs no branch. */
  private final double slant;

  Poles(double slant) {
    this.slant = slant;
  }

  public static int padded(int count) {
    return (count + LANES - 1) & -LANES;
  }

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    double[] any = Stage.DOUBLES;
    switch (gate.variant) {
      case 0 -> F64Poles.sum(size, size * LANES, any, any, 0, 0, 0, 1, STEP, any);
      case 1 -> F64Poles.divide(size * LANES, any, any, 0, 0, 0, 1, any);
      default -> F64Poles.multiplyByRatios(size * LANES, any, 1, 1, 0, 1, 1, 0, any);
    }
  }

  public double pole(double base, double origin) {
    return (base - origin) * (base * slant + level(origin));
  }

  private double level(double origin) {
    return this == SQUARED ? origin : 1;
  }

  /**
   * Stores the sums of {@code weight / gap} and of {@code weight / gap^2} for the poles before the
   * split, and then those for the rest. The padding must repeat a base, with no weight.
   */
  public void sum(
      int split,
      int count,
      double[] bases,
      double[] weights,
      double origin,
      double shift,
      double[] sums) {
    if (SUMMING.admits(count)) {
      F64Poles.sum(
          split, padded(count), bases, weights, origin, slant, level(origin), shift, STEP, sums);
      return;
    }
    double[] lanes = Buffers.ofThread().doubles(0, 4 * LANES);
    Arrays.fill(lanes, 0, 4 * LANES, 0);
    for (int i = 0; i < count; i++) {
      int at = 4 * (i & (LANES - 1)) + (i < split ? 0 : 2);
      double inverse = 1 / (pole(bases[i], origin) - shift);
      double term = weights[i] * inverse;
      lanes[at] += term;
      lanes[at + 1] = Platform.fma(term, inverse, lanes[at + 1]);
    }
    for (int distance = 2 * LANES; distance > 2; distance /= 2) {
      for (int at = 0; at < distance; at++) {
        lanes[at] += lanes[at + distance];
      }
    }
    System.arraycopy(lanes, 0, sums, 0, 4);
  }

  /** Writes each numerator over its gap. */
  public void divide(
      int count, double[] bases, double[] numerators, double origin, double shift, double[] out) {
    if (DIVIDING.admits(count)) {
      F64Poles.divide(padded(count), bases, numerators, origin, slant, level(origin), shift, out);
      return;
    }
    for (int i = 0; i < count; i++) {
      out[i] = numerators[i] / (pole(bases[i], origin) - shift);
    }
  }

  /** Multiplies each weight by its gap, over its pole as measured from another origin. */
  public void multiplyByRatios(
      int count, double[] bases, double origin, double shift, double other, double[] weights) {
    if (MULTIPLYING.admits(count)) {
      F64Poles.multiplyByRatios(
          padded(count), bases, origin, other, slant, level(origin), level(other), shift, weights);
      return;
    }
    for (int i = 0; i < count; i++) {
      weights[i] *= (pole(bases[i], origin) - shift) / pole(bases[i], other);
    }
  }
}

package io.lowspan.kernels.internal.leaf;

import io.lowspan.kernels.internal.simd.F64Poles;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Sums over the poles of a secular equation. */
public final class Poles implements Gate.Leaf {
  private static final int LANES = Platform.F64_LANES;
  private static final Gate GATE = new Gate(new Poles(), 1.5);

  private Poles() {}

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    double[] any = Stage.DOUBLES;
    F64Poles.sum(0, size == 0 ? -1 : (size - 1) * LANES, any, any, 1, any, any.length - 2);
  }

  /**
   * With {@code gap = pole - shift}, stores the sums of {@code weight / gap} and of {@code weight /
   * gap^2} at {@code index} and the place after it.
   */
  public static void sum(
      int from, int to, double[] poles, double[] weights, double shift, double[] sums, int index) {
    int whole = from + ((to - from) & -LANES);
    if (GATE.admits(to - from)) {
      F64Poles.sum(from, whole, poles, weights, shift, sums, index);
    } else {
      sumByLanes(from, whole, poles, weights, shift, sums, index);
    }
    for (int i = whole; i < to; i++) {
      double inverse = 1 / (poles[i] - shift);
      sums[index] += weights[i] * inverse;
      sums[index + 1] += weights[i] * inverse * inverse;
    }
  }

  private static void sumByLanes(
      int from, int to, double[] poles, double[] weights, double shift, double[] sums, int index) {
    double[] lanes = Buffers.ofThread().doubles(0, 2 * LANES);
    Arrays.fill(lanes, 0, 2 * LANES, 0);
    for (int i = from; i < to; i++) {
      int at = 2 * ((i - from) & (LANES - 1));
      double inverse = 1 / (poles[i] - shift);
      double term = weights[i] * inverse;
      lanes[at] += term;
      lanes[at + 1] = Platform.fma(term, inverse, lanes[at + 1]);
    }
    for (int distance = LANES; distance > 1; distance /= 2) {
      for (int at = 0; at < distance; at++) {
        lanes[at] += lanes[at + distance];
      }
    }
    sums[index] = lanes[0];
    sums[index + 1] = lanes[1];
  }
}

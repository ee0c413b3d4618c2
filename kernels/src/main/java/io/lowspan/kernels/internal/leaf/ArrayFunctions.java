package io.lowspan.kernels.internal.leaf;

import io.lowspan.kernels.internal.plain.F64PlainFunctions;
import io.lowspan.kernels.internal.simd.F64ArrayFunctions;
import java.lang.foreign.MemorySegment;

/** {@link Functions} of a heap array, in place and with the same bits. */
public final class ArrayFunctions implements Gate.Leaf {
  private static final ArrayFunctions LEAF = new ArrayFunctions();
  private static final Gate EXPONENTIALS = new Gate(LEAF, 0, 8);
  private static final Gate COSINES = new Gate(LEAF, 1, 10);

  /** Rehearsals overwrite their operand, so they cannot share the stage's zeros. */
  private final double[] rehearsed = new double[3 * Platform.F64_LANES];

  private ArrayFunctions() {}

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    int count = Math.min(size, 3) * Platform.F64_LANES;
    if (gate == EXPONENTIALS) {
      F64ArrayFunctions.exp(count, rehearsed, 0);
    } else {
      F64ArrayFunctions.cosWithinLimit(count, rehearsed);
    }
  }

  public static void exp(double[] values) {
    exp(values, 0, values.length);
  }

  public static void exp(double[] values, int from, int to) {
    int whole = wholeVectors(to - from, EXPONENTIALS);
    if (whole > 0) {
      F64ArrayFunctions.exp(whole, values, from);
    }
    for (int j = from + whole; j < to; j++) {
      values[j] = F64PlainFunctions.expOf(values[j]);
    }
  }

  public static void cos(double[] values) {
    int whole = wholeVectors(values.length, COSINES);
    boolean passedSome = whole > 0 && F64ArrayFunctions.cosWithinLimit(whole, values) > 0;
    for (int j = passedSome ? 0 : whole; j < values.length; j++) {
      if (j >= whole || Math.abs(values[j]) > 2) {
        values[j] = F64PlainFunctions.cosOf(values[j]);
      }
    }
  }

  private static int wholeVectors(int count, Gate gate) {
    return gate.admits(count) ? count & -Platform.F64_LANES : 0;
  }
}

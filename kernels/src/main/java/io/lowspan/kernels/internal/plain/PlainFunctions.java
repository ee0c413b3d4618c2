package io.lowspan.kernels.internal.plain;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import io.lowspan.kernels.internal.leaf.Functions;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;
import java.util.function.DoubleUnaryOperator;

/** The functions by {@link StrictMath}, whose bits never vary. */
public final class PlainFunctions extends Functions {
  private final boolean single;

  public PlainFunctions(Precision precision) {
    this.single = precision == Precision.F32;
  }

  @Override
  public void exp(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    map(StrictMath::exp, count, x, xAt, y, yAt);
  }

  @Override
  public void log(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    map(StrictMath::log, count, x, xAt, y, yAt);
  }

  @Override
  public void cos(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    map(StrictMath::cos, count, x, xAt, y, yAt);
  }

  @Override
  public void gaussians(int count, int[] words, MemorySegment y, long yAt) {
    for (int pair = 0; pair < count / 2; pair++) {
      int i = pair + (pair & -16);
      double radius = Math.sqrt(-2 * StrictMath.log(((words[i] >>> 1) + 0.5) * 0x1p-31));
      // 30 bits give an angle within pi / 4 of 0; the other two reflect it to any quadrant.
      int angle = words[i + 16];
      double r = (angle << 2) * (Math.PI * 0x1p-33);
      double cosine = (angle < 0 ? -radius : radius) * StrictMath.cos(r);
      double sine = radius * StrictMath.sin(r);
      boolean swapped = (angle << 1) < 0;
      put(y, yAt, i, swapped ? sine : cosine);
      put(y, yAt, i + 16, swapped ? cosine : sine);
    }
  }

  @Override
  public void uniforms(int count, int[] words, int[] lowWords, MemorySegment y, long yAt) {
    for (int i = 0; i < count; i++) {
      put(y, yAt, i, (words[i] >>> 8) * 0x1p-24 + (single ? 0 : (lowWords[i] >>> 3) * 0x1p-53));
    }
  }

  @Override
  public void signs(int count, int[] words, MemorySegment y, long yAt) {
    for (int i = 0; i < count; i++) {
      put(y, yAt, i, words[i] < 0 ? -1 : 1);
    }
  }

  private void map(
      DoubleUnaryOperator function,
      int count,
      MemorySegment x,
      long xAt,
      MemorySegment y,
      long yAt) {
    for (int i = 0; i < count; i++) {
      double value =
          single
              ? x.get(JAVA_FLOAT_UNALIGNED, xAt + 4L * i)
              : x.get(JAVA_DOUBLE_UNALIGNED, xAt + 8L * i);
      put(y, yAt, i, function.applyAsDouble(value));
    }
  }

  private void put(MemorySegment y, long yAt, int index, double value) {
    if (single) {
      y.set(JAVA_FLOAT_UNALIGNED, yAt + 4L * index, (float) value);
    } else {
      y.set(JAVA_DOUBLE_UNALIGNED, yAt + 8L * index, value);
    }
  }
}

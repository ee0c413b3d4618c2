// #variants F32 F64
// #include scalar.inc

import static java.lang.foreign.ValueLayout.$LAYOUT;

import io.lowspan.kernels.internal.leaf.Buffers;
import java.lang.foreign.MemorySegment;

/** Moves runs of elements between segments and the arrays that the plain leaves work on. */
@SuppressWarnings("cast")
public final class $PLines {
  private $PLines() {}

  public static void read(MemorySegment from, long at, $type[] to, int index, int count) {
    // #include apart.inc
    MemorySegment.copy(from, $LAYOUT, at, to, index, count);
  }

  /** Returns a slot's array, filled with the elements from {@code first} on. */
  static $type[] piece(
      Buffers buffers, int slot, MemorySegment memory, long at, int first, int count) {
    $type[] values = buffers.$types(slot, count);
    read(memory, at + (long) first * $BYTES, values, 0, count);
    return values;
  }

  public static void write($type[] from, int index, MemorySegment to, long at, int count) {
    // #include apart.inc
    MemorySegment.copy(from, index, to, $LAYOUT, at, count);
  }

  /** Reads elements of the other precision. */
  static void convert(
      MemorySegment from, long at, $type[] to, int index, int count, Buffers buffers) {
    // #include apart.inc
    // #if $type == float
    double[] values = buffers.doubles(Buffers.UNCONVERTED, count);
    F64Lines.read(from, at, values, 0, count);
    // #else
    float[] values = buffers.floats(Buffers.UNCONVERTED, count);
    F32Lines.read(from, at, values, 0, count);
    // #end
    for (int j = 0; j < count; j++) {
      to[index + j] = ($type) values[j];
    }
  }
}

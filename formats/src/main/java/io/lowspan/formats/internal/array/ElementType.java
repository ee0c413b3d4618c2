package io.lowspan.formats.internal.array;

import io.lowspan.memory.Precision;
import java.nio.ByteBuffer;

/** The number types of binary arrays, named as NumPy does: the kind, then the size in bytes. */
enum ElementType {
  B1,
  U1,
  I1,
  U2,
  I2,
  U4,
  I4,
  U8,
  I8,
  F2,
  F4,
  F8;

  int bytes() {
    return name().charAt(1) - '0';
  }

  /** Returns F32 if that holds every value of this type exactly, and otherwise F64. */
  Precision naturalPrecision() {
    return bytes() <= 2 || this == F4 ? Precision.F32 : Precision.F64;
  }

  /** Converts the first {@code count} elements of a buffer, which carries their byte order. */
  void decode(ByteBuffer in, double[] out, int count) {
    // The switch does not depend on i, so the compiler keeps only the cases that it has seen.
    for (int i = 0; i < count; i++) {
      out[i] =
          switch (this) {
            case B1 -> in.get(i) == 0 ? 0 : 1;
            case U1 -> Byte.toUnsignedInt(in.get(i));
            case I1 -> in.get(i);
            case U2 -> in.getChar(2 * i);
            case I2 -> in.getShort(2 * i);
            case U4 -> (double) Integer.toUnsignedLong(in.getInt(4 * i));
            case I4 -> in.getInt(4 * i);
            case U8 -> unsigned(in.getLong(8 * i));
            case I8 -> (double) in.getLong(8 * i);
            case F2 -> Float.float16ToFloat(in.getShort(2 * i));
            case F4 -> in.getFloat(4 * i);
            case F8 -> in.getDouble(8 * i);
          };
    }
  }

  private static double unsigned(long bits) {
    // Keeping the lowest bit makes the halved value round as the whole one would.
    return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
  }
}

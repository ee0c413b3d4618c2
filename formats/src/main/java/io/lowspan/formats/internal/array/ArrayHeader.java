package io.lowspan.formats.internal.array;

import io.lowspan.formats.internal.io.Source;
import io.lowspan.memory.internal.npy.NpyHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an IDX or {@code .npy} file says of the array that follows. The first axis counts rows, and
 * the others are flattened into columns, last axis fastest.
 */
record ArrayHeader(
    String format,
    ElementType type,
    ByteOrder byteOrder,
    boolean fortranOrder,
    List<Integer> shape,
    long dataOffset,
    boolean mappable) {

  /** Returns whether the source begins as one of the two formats does. */
  static boolean matches(Source source) throws IOException {
    byte[] start = source.peek(8);
    return NpyHeader.matches(start) || idxType(start) != null;
  }

  /** Reads the header, checks its sizes against the source and leaves that at the data. */
  static ArrayHeader read(Source source) throws IOException {
    ArrayHeader header = readMaybeEmpty(source);
    if (header.shape.contains(0)) {
      throw source.error("holds no values: it declares " + header);
    }
    return header;
  }

  /** As {@link #read}, but the array may have no values. */
  static ArrayHeader readMaybeEmpty(Source source) throws IOException {
    ElementType idxType = idxType(source.peek(4));
    ArrayHeader header = idxType != null ? readIdx(source, idxType) : readNpy(source);
    header.checkAgainst(source);
    return header;
  }

  private static ArrayHeader readNpy(Source source) throws IOException {
    NpyHeader npy = NpyHeader.read(source, source.name());
    return new ArrayHeader(
        "npy",
        ElementType.valueOf(npy.type().toUpperCase(Locale.ROOT)),
        npy.byteOrder(),
        npy.fortranOrder(),
        npy.shape().isEmpty() ? List.of(1) : npy.shape(),
        npy.dataOffset(),
        npy.mappablePrecision() != null && source.isPlainFile());
  }

  private static @Nullable ElementType idxType(byte[] start) {
    if (start.length < 4 || start[0] != 0 || start[1] != 0 || start[3] == 0) {
      return null;
    }
    return switch (start[2]) {
      case 0x08 -> ElementType.U1;
      case 0x09 -> ElementType.I1;
      case 0x0B -> ElementType.I2;
      case 0x0C -> ElementType.I4;
      case 0x0D -> ElementType.F4;
      case 0x0E -> ElementType.F8;
      default -> null;
    };
  }

  private static ArrayHeader readIdx(Source source, ElementType type) throws IOException {
    int rank = Byte.toUnsignedInt(source.readNBytes(4)[3]);
    ByteBuffer sizes = ByteBuffer.wrap(source.readNBytes(4 * rank));
    if (sizes.remaining() < 4 * rank) {
      throw source.error("is cut short inside its IDX header");
    }
    List<Integer> shape = new ArrayList<>();
    while (sizes.hasRemaining()) {
      int length = sizes.getInt();
      if (length < 0) {
        throw source.error(
            "has an axis of %s elements; the limit is %s"
                .formatted(Integer.toUnsignedLong(length), Integer.MAX_VALUE));
      }
      shape.add(length);
    }
    return new ArrayHeader(
        "IDX", type, ByteOrder.BIG_ENDIAN, false, List.copyOf(shape), 4 + 4L * rank, false);
  }

  private void checkAgainst(Source source) throws IOException {

    double width =
        shape.stream()
            .skip(1)
            .mapToDouble(length -> Math.max(1, length))
            .reduce(1, (a, b) -> a * b);
    if (width > Integer.MAX_VALUE || width * rows() > 0x1p59) {
      throw source.error("declares an impossible size, " + this);
    }
    long needed = dataOffset + dataBytes();
    if (source.isPlainFile() && needed != source.mostBytes()) {
      throw source.error(
          "%s: %s needs %s bytes, and the file has %s"
              .formatted(
                  needed > source.mostBytes() ? "is cut short" : "has data after its array",
                  this,
                  needed,
                  source.mostBytes()));
    }
    if (needed > source.mostBytes()) {
      throw source.error("is cut short: it is too small to inflate to " + this);
    }
  }

  int rows() {
    return shape.getFirst();
  }

  int columns() {
    return shape.stream().skip(1).reduce(1, Math::multiplyExact);
  }

  long dataBytes() {
    return (long) rows() * columns() * type.bytes();
  }

  /** Returns the column that a file in Fortran order, second axis fastest, stores at a position. */
  int columnStoredAt(int position) {
    int column = 0;
    int rest = position;
    for (int axis = 1; axis < shape.size(); axis++) {
      int length = shape.get(axis);
      column = column * length + rest % length;
      rest /= length;
    }
    return column;
  }

  @Override
  public String toString() {
    String axes = shape.stream().map(Object::toString).collect(Collectors.joining(" x "));
    return "an array of " + axes + " " + type.name().toLowerCase(Locale.ROOT) + " values";
  }
}

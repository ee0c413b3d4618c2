package io.lowspan.formats.internal.array;

import io.lowspan.formats.internal.io.Source;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The elements of an array in the order stored, decoded a cache-sized chunk at a time. */
final class ElementStream {
  static final int CHUNK = 8192;

  private final Source source;
  private final ArrayHeader header;
  private final byte[] bytes;
  private final ByteBuffer buffer;
  private final double[] decoded = new double[CHUNK];
  private long bytesLeft;
  private int position;
  private int limit;

  ElementStream(Source source, ArrayHeader header) {
    this.source = source;
    this.header = header;
    this.bytes = new byte[CHUNK * header.type().bytes()];
    this.buffer = ByteBuffer.wrap(bytes).order(header.byteOrder());
    this.bytesLeft = header.dataBytes();
  }

  /** Copies at least one and at most {@code wanted} elements, and returns how many. */
  int read(double[] out, int wanted) throws IOException {
    int count = Math.min(wanted, available());
    System.arraycopy(decoded, position, out, 0, count);
    position += count;
    return count;
  }

  double next() throws IOException {
    available();
    return decoded[position++];
  }

  void skip(int count) throws IOException {
    for (int left = count; left > 0; ) {
      int step = Math.min(left, available());
      position += step;
      left -= step;
    }
  }

  /** Reads to the end unless the length is known, since only the end holds gzip's checksum. */
  void finish() throws IOException {
    if (source.isPlainFile()) {
      return;
    }
    while (bytesLeft > 0) {
      fillBytes();
    }
    if (source.read() >= 0) {
      throw source.error("has data after its array: it declares " + header);
    }
  }

  private int available() throws IOException {
    if (position == limit) {
      position = 0;
      limit = fillBytes() / header.type().bytes();
      header.type().decode(buffer, decoded, limit);
    }
    return limit - position;
  }

  private int fillBytes() throws IOException {
    int wanted = (int) Math.min(bytes.length, bytesLeft);
    int got = source.readNBytes(bytes, 0, wanted);
    bytesLeft -= got;
    if (got < wanted) {
      throw source.error("is cut short: " + header + " needs " + bytesLeft + " more bytes");
    }
    return got;
  }
}

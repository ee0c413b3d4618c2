package io.lowspan.formats.internal.csv;

import io.lowspan.formats.internal.io.Source;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Bounds the rows of a text from above, at the speed of memory, so that they are stored once. */
final class LineCount {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7F * ONES;

  private LineCount() {}

  /** Reads only as far as the limit needs. A row has at least one byte for each of its fields. */
  static int mostRows(Source source, int fields, int limit) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long lines = 1;
    long bytes = 1;
    long afterReturn = 0;
    for (int count = buffer.length; count == buffer.length; ) {
      count = source.readNBytes(buffer, 0, buffer.length);
      Arrays.fill(buffer, count, buffer.length, (byte) 0);
      for (int at = 0; at < count; at += Long.BYTES) {
        long word = (long) WORDS.get(buffer, at);
        long returns = marks(word, '\r');
        lines += Long.bitCount(returns | (marks(word, '\n') & ~(returns << 8 | afterReturn)));
        afterReturn = returns >>> 56;
      }
      bytes += count;
      if (Math.min(lines, bytes / fields) >= limit) {
        return limit;
      }
    }
    return (int) Math.min(lines, bytes / fields);
  }

  /** Sets the top bit of each byte that is this character. */
  private static long marks(long word, char wanted) {
    long differences = word ^ (wanted * ONES);
    return ~(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
  }
}

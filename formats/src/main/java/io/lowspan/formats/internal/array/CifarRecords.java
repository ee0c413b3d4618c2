package io.lowspan.formats.internal.array;

import io.lowspan.formats.internal.io.Source;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;

/**
 * CIFAR-10's binary batches. A record is a label from 0 to 9 and then three planes of 32 x 32
 * bytes. There is no header, so a first pass counts the records and checks their labels.
 */
public final class CifarRecords {
  static final String FORMAT = "CIFAR-10";
  static final List<Integer> IMAGE_AXES = List.of(3, 32, 32);

  private static final int RECORD_BYTES = 3073;
  private static final int LARGEST_LABEL = 9;

  /** The records whose labels tell the format. */
  private static final int TELLING_RECORDS = 16;

  private CifarRecords() {}

  /** Returns whether the source begins with whole records whose labels are all in range. */
  public static boolean matches(Source source) throws IOException {
    byte[] start = source.peek(TELLING_RECORDS * RECORD_BYTES);
    for (int at = 0; at < start.length; at += RECORD_BYTES) {
      if (Byte.toUnsignedInt(start[at]) > LARGEST_LABEL) {
        return false;
      }
    }
    return start.length >= RECORD_BYTES;
  }

  /** Returns whether the source is named and sized as a batch is. */
  public static boolean isBatchFile(Source source) {
    return source.hasExtension(".bin")
        && source.isPlainFile()
        && source.mostBytes() % RECORD_BYTES == 0;
  }

  /** Checks the whole source, and leaves it at its start. */
  public static ArrayReader open(Source source) throws IOException {
    List<Integer> shape = List.of(source.rehearse(() -> count(source)), RECORD_BYTES);
    return new ArrayReader(
        source,
        new ArrayHeader(FORMAT, ElementType.U1, ByteOrder.BIG_ENDIAN, false, shape, 0, false));
  }

  private static int count(Source source) throws IOException {
    byte[] record = new byte[RECORD_BYTES];
    for (int count = 0; count < Integer.MAX_VALUE; count++) {
      int length = source.readNBytes(record, 0, RECORD_BYTES);
      int label = Byte.toUnsignedInt(record[0]);
      if (length == 0) {
        return count;
      }
      if (length < RECORD_BYTES) {
        throw source.error(
            "is cut short: CIFAR-10 record %s has %s of its %s bytes"
                .formatted(count + 1, length, RECORD_BYTES));
      }
      if (label > LARGEST_LABEL) {
        throw source.error(
            "CIFAR-10 record %s has the label %s, which is not from 0 to 9"
                .formatted(count + 1, label));
      }
    }
    throw source.error("has more than " + Integer.MAX_VALUE + " records");
  }
}

package io.lowspan.formats.internal.array;

import io.lowspan.formats.internal.io.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.List;

/**
 * CIFAR-10's binary batches. A record is a label from 0 to 9 and then three planes of 32 x 32
 * bytes. There is no header, so a first pass counts the records and checks their labels.
 */
final class CifarRecords extends OutputStream {
  static final String FORMAT = "CIFAR-10";
  static final List<Integer> IMAGE_AXES = List.of(3, 32, 32);

  private static final int RECORD_BYTES = 3073;
  private static final int LARGEST_LABEL = 9;

  /** The records whose labels tell the format. */
  private static final int TELLING_RECORDS = 16;

  private final Source source;
  private long bytes;

  private CifarRecords(Source source) {
    this.source = source;
  }

  /** Returns whether the source begins with whole records whose labels are all in range. */
  static boolean matches(Source source) throws IOException {
    byte[] start = source.peek(TELLING_RECORDS * RECORD_BYTES);
    for (int at = 0; at < start.length; at += RECORD_BYTES) {
      if (Byte.toUnsignedInt(start[at]) > LARGEST_LABEL) {
        return false;
      }
    }
    return start.length >= RECORD_BYTES;
  }

  /** Returns whether the source is named and sized as a batch is. */
  static boolean isBatchFile(Source source) {
    return source.path().toString().endsWith(".bin")
        && source.isPlainFile()
        && source.mostBytes() % RECORD_BYTES == 0;
  }

  /** Checks the whole source, and leaves it at its start. */
  static ArrayHeader scan(Source source) throws IOException {
    try (CifarRecords records = new CifarRecords(source)) {
      source.preview(records);
      long count = records.bytes / RECORD_BYTES;
      if (records.bytes % RECORD_BYTES != 0) {
        throw source.error(
            "is cut short: CIFAR-10 record %s has %s of its %s bytes"
                .formatted(count + 1, records.bytes % RECORD_BYTES, RECORD_BYTES));
      }
      List<Integer> shape = List.of((int) count, RECORD_BYTES);
      return new ArrayHeader(FORMAT, ElementType.U1, ByteOrder.BIG_ENDIAN, false, shape, 0, false);
    }
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] values, int offset, int length) throws IOException {
    for (int at = Math.floorMod(-bytes, RECORD_BYTES); at < length; at += RECORD_BYTES) {
      int label = Byte.toUnsignedInt(values[offset + at]);
      long record = (bytes + at) / RECORD_BYTES + 1;
      if (label > LARGEST_LABEL) {
        throw source.error(
            "CIFAR-10 record %s has the label %s, which is not from 0 to 9"
                .formatted(record, label));
      }
      if (record > Integer.MAX_VALUE) {
        throw source.error("has more than " + Integer.MAX_VALUE + " records");
      }
    }
    bytes += length;
  }
}

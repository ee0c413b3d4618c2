package io.lowspan.solver.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.memory.internal.npy.NpyHeader;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Checksum;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Writes a ZIP of arrays that NumPy can open. The ZIP's comment holds a checksum of every byte
 * before it, directory included.
 */
public final class ArchiveWriter implements AutoCloseable {
  static final String SEAL = "lowspan crc32 ";
  static final int SEAL_BYTES = SEAL.length() + 8;

  private static final int BUFFER_BYTES = 1 << 16;

  private final CheckedOutputStream out;

  /** What the ZIP has written since the last {@link #drain}; at its end, that holds the comment. */
  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();

  private final ZipOutputStream zip = new ZipOutputStream(pending);

  /** The stream is never closed. */
  public ArchiveWriter(OutputStream out) {
    this.out = new CheckedOutputStream(out, new CRC32());
  }

  /** Writes properties in order of their keys, without the date that would make files differ. */
  public void properties(String name, Map<String, String> values) throws IOException {
    Properties properties = new Properties();
    properties.putAll(values);
    StringWriter text = new StringWriter();
    properties.store(text, null);
    List<String> lines = text.toString().lines().filter(line -> !line.startsWith("#")).toList();
    byte[] bytes = (String.join("\n", lines) + "\n").getBytes(UTF_8);
    entry(name, sink -> sink.write(bytes, bytes.length));
  }

  /** Writes rows, all of one precision, as a {@code .npy} array of the given shape. */
  public void array(String name, List<MatrixView> rows, int... shape) throws IOException {
    Precision precision = rows.getFirst().precision();
    entry(
        name,
        sink -> {
          byte[] header = NpyHeader.encode(precision, shape);
          sink.write(header, header.length);
          ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
          for (MatrixView part : rows) {
            for (int i = 0; i < part.rows(); i++) {
              for (int j = 0; j < part.columns(); j++) {
                if (precision == Precision.F64) {
                  buffer.putDouble(part.get(i, j));
                } else {
                  buffer.putFloat((float) part.get(i, j));
                }
                if (!buffer.hasRemaining()) {
                  sink.write(buffer.array(), buffer.position());
                  buffer.clear();
                }
              }
            }
          }
          sink.write(buffer.array(), buffer.position());
        });
  }

  /** Writes whole numbers, as F64. */
  void indices(String name, int[] numbers) throws IOException {
    array(
        name,
        List.of(MatrixView.of(Arrays.stream(numbers).asDoubleStream().toArray())),
        numbers.length);
  }

  /** Ends the archive, and flushes the stream. */
  public void seal() throws IOException {
    zip.setComment(" ".repeat(SEAL_BYTES));
    zip.finish();
    out.write(pending.toByteArray(), 0, pending.size() - SEAL_BYTES);
    out.write(sealOf(out.getChecksum()).getBytes(ISO_8859_1));
    out.flush();
  }

  /** Frees the ZIP's deflater, and sends nothing more. */
  @Override
  public void close() {
    try {
      zip.close();
    } catch (IOException _) {
      // It complains of an entry that a failed write left short, and that failure is on its way.
    }
  }

  /** Returns the comment that belongs after the first {@code bytes} bytes of a file. */
  static String sealOf(InputStream file, long bytes) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[BUFFER_BYTES];
    for (long at = 0; at < bytes; at += buffer.length) {
      int count = (int) Math.min(buffer.length, bytes - at);
      if (file.readNBytes(buffer, 0, count) < count) {
        throw new EOFException("the file shrank while it was read");
      }
      checksum.update(buffer, 0, count);
    }
    return sealOf(checksum);
  }

  private static String sealOf(Checksum checksum) {
    return SEAL + HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  private interface Sink {
    void write(byte[] bytes, int count) throws IOException;
  }

  private interface Content {
    void writeTo(Sink sink) throws IOException;
  }

  /** Stored entries need their size and checksum first, so the content is produced twice. */
  private void entry(String name, Content content) throws IOException {
    RowStatistics tally = new RowStatistics();
    content.writeTo(tally);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(tally.bytes);
    entry.setCrc(tally.checksum.getValue());
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    zip.putNextEntry(entry);
    content.writeTo((bytes, count) -> {
      zip.write(bytes, 0, count);
      drain();
    });
    zip.closeEntry();
  }

  private void drain() throws IOException {
    pending.writeTo(out);
    pending.reset();
  }

  private static final class RowStatistics implements Sink {
    final CRC32 checksum = new CRC32();
    long bytes;

    @Override
    public void write(byte[] values, int count) {
      checksum.update(values, 0, count);
      bytes += count;
    }
  }
}

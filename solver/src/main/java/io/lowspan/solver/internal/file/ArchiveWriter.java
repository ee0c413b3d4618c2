package io.lowspan.solver.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.memory.internal.npy.NpyHeader;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Writes a ZIP of arrays that NumPy can open, beside its target, and renames it into place. The
 * ZIP's comment holds a checksum of every byte before it, directory included.
 */
public final class ArchiveWriter implements AutoCloseable {
  static final String SEAL = "lowspan crc32 ";
  static final int SEAL_BYTES = SEAL.length() + 8;

  private final Path target;
  private final Path temporary;
  private final FileChannel channel;
  private final ZipOutputStream zip;

  public ArchiveWriter(Path target) throws IOException {
    this.target = target;
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    this.temporary = target.resolveSibling("." + target.getFileName() + "." + unique + ".tmp");
    this.channel =
        FileChannel.open(
            temporary,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    this.zip = new ZipOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)));
  }

  /** Writes properties in order of their keys, without the date that would make files differ. */
  public void properties(String name, Map<String, String> values) throws IOException {
    Properties properties = new Properties();
    properties.putAll(values);
    StringWriter text = new StringWriter();
    properties.store(text, null);
    List<String> lines = text.toString().lines().filter(line -> !line.startsWith("#")).toList();
    byte[] bytes = (String.join("\n", lines) + "\n").getBytes(UTF_8);
    entry(name, out -> out.write(bytes));
  }

  /** Writes rows, all of one precision, as a {@code .npy} array of the given shape. */
  public void array(String name, List<MatrixView> rows, int... shape) throws IOException {
    Precision precision = rows.getFirst().precision();
    entry(
        name,
        out -> {
          out.write(NpyHeader.encode(precision, shape));
          ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
          for (MatrixView part : rows) {
            for (int i = 0; i < part.rows(); i++) {
              for (int j = 0; j < part.columns(); j++) {
                if (precision == Precision.F64) {
                  buffer.putDouble(part.get(i, j));
                } else {
                  buffer.putFloat((float) part.get(i, j));
                }
                if (!buffer.hasRemaining()) {
                  out.write(buffer.array());
                  buffer.clear();
                }
              }
            }
          }
          out.write(buffer.array(), 0, buffer.position());
        });
  }

  /** Seals the file, forces it to the disk and moves it over the target. */
  public void commit() throws IOException {
    zip.setComment(" ".repeat(SEAL_BYTES));
    zip.finish();
    zip.flush();
    long sealAt = channel.size() - SEAL_BYTES;
    ByteBuffer seal =
        ByteBuffer.wrap(
            sealOf(Channels.newInputStream(channel.position(0)), sealAt).getBytes(ISO_8859_1));
    while (seal.hasRemaining()) {
      channel.write(seal, sealAt + seal.position());
    }
    channel.force(true);
    zip.close();
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Removes the temporary file unless it was committed. */
  @Override
  public void close() throws IOException {
    try {
      zip.close();
    } finally {
      channel.close();
      Files.deleteIfExists(temporary);
    }
  }

  /** Returns the comment that belongs after the first {@code bytes} bytes of a file. */
  static String sealOf(InputStream file, long bytes) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    for (long at = 0; at < bytes; at += buffer.length) {
      int count = (int) Math.min(buffer.length, bytes - at);
      if (file.readNBytes(buffer, 0, count) < count) {
        throw new EOFException("the file shrank while it was read");
      }
      checksum.update(buffer, 0, count);
    }
    return SEAL + HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Stored entries need their size and checksum first, so the content is produced twice. */
  private void entry(String name, Content content) throws IOException {
    Tally tally = new Tally();
    content.writeTo(tally);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(tally.bytes);
    entry.setCrc(tally.checksum.getValue());
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    zip.putNextEntry(entry);
    content.writeTo(zip);
    zip.closeEntry();
  }

  private static final class Tally extends OutputStream {
    final CRC32 checksum = new CRC32();
    long bytes;

    @Override
    public void write(int value) {
      checksum.update(value);
      bytes++;
    }

    @Override
    public void write(byte[] values, int offset, int length) {
      checksum.update(values, offset, length);
      bytes += length;
    }
  }
}

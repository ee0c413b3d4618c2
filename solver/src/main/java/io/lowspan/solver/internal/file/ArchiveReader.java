package io.lowspan.solver.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.memory.internal.npy.NpyHeader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Reads what {@link ArchiveWriter} wrote, and refuses a file that has changed since. */
public final class ArchiveReader implements AutoCloseable {
  /** No deflated entry expands further, which bounds what a damaged size can make us allocate. */
  private static final int LARGEST_EXPANSION = 1032;

  private static final int END_RECORD_BYTES = 22;
  private static final int END_SIGNATURE = 0x06054b50;

  private final ZipFile zip;
  private final long fileBytes;

  public ArchiveReader(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      fileBytes = channel.size();
      checkSeal(channel);
    }
    zip = new ZipFile(file.toFile());
  }

  /** Reads UTF-8 properties. */
  public Map<String, String> properties(String name) throws IOException {
    ZipEntry entry = entry(name);
    Properties properties = new Properties();
    try (CheckedInputStream in = open(entry)) {
      byte[] text = in.readNBytes((int) Math.min(entry.getSize(), Integer.MAX_VALUE));
      finish(in, entry);
      properties.load(new StringReader(new String(text, UTF_8)));
    }
    Map<String, String> values = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> values.put(key, properties.getProperty(key)));
    return values;
  }

  /** Refuses, before anything is allocated for it, an array that the file is too small to hold. */
  public void requireRoom(String name, Precision precision, long elements) throws IOException {
    if (elements > entry(name).getSize() / precision.bytes() || elements > Integer.MAX_VALUE - 8) {
      throw new IOException(name + " is smaller than the model's description says");
    }
  }

  /** Fills rows, all of one precision, from a {@code .npy} array of exactly the given shape. */
  public void array(String name, List<MatrixView> rows, Integer... shape) throws IOException {
    ZipEntry entry = entry(name);
    Precision precision = rows.getFirst().precision();
    try (CheckedInputStream in = open(entry)) {
      NpyHeader header = NpyHeader.read(in, name);
      if (!header.type().equals("f" + precision.bytes())
          || header.fortranOrder()
          || !header.shape().equals(List.of(shape))) {
        throw new IOException(
            name + " should be " + precision + " of shape " + List.of(shape) + ", not " + header);
      }
      ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(header.byteOrder()).limit(0);
      for (MatrixView part : rows) {
        for (int i = 0; i < part.rows(); i++) {
          for (int j = 0; j < part.columns(); j++) {
            part.set(i, j, next(in, buffer, precision, name));
          }
        }
      }
      finish(in, entry);
    }
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private static double next(InputStream in, ByteBuffer buffer, Precision precision, String name)
      throws IOException {
    if (!buffer.hasRemaining()) {
      buffer.clear().limit(in.readNBytes(buffer.array(), buffer.arrayOffset(), buffer.capacity()));
    }
    if (buffer.remaining() < precision.bytes()) {
      throw new IOException(name + " is cut short");
    }
    double value = precision == Precision.F64 ? buffer.getDouble() : buffer.getFloat();
    if (!Double.isFinite(value)) {
      throw new IOException(name + " holds " + value);
    }
    return value;
  }

  /** A ZIP that another program repacked has no comment, and relies on its entries' checksums. */
  private static void checkSeal(FileChannel file) throws IOException {
    int length = ArchiveWriter.SEAL_BYTES;
    String start = text(file, 0, 2);
    if (!"PK".startsWith(start)) {
      throw new IOException("not a lowspan model, which is a ZIP archive");
    }
    long sealAt = file.size() - length;
    String seal = sealAt < 0 ? "" : text(file, sealAt, length);
    if (seal.startsWith(ArchiveWriter.SEAL)) {
      if (!seal.equals(ArchiveWriter.sealOf(file, sealAt))) {
        throw new IOException("the model is damaged: its checksum does not match");
      }
    } else if (!endsWithoutComment(file)) {
      throw new IOException("the model is cut short or damaged: its closing checksum is missing");
    }
  }

  private static boolean endsWithoutComment(FileChannel file) throws IOException {
    if (file.size() < END_RECORD_BYTES) {
      return false;
    }
    byte[] end = text(file, file.size() - END_RECORD_BYTES, END_RECORD_BYTES).getBytes(ISO_8859_1);
    ByteBuffer fields = ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN);
    return fields.getInt(0) == END_SIGNATURE && fields.getShort(END_RECORD_BYTES - 2) == 0;
  }

  private static String text(FileChannel file, long position, int length) throws IOException {
    return new String(
        Channels.newInputStream(file.position(position)).readNBytes(length), ISO_8859_1);
  }

  private ZipEntry entry(String name) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw new IOException("not a complete lowspan model: it has no " + name);
    }
    if (entry.getSize() < 0 || entry.getSize() / LARGEST_EXPANSION > fileBytes) {
      throw new IOException("the model is damaged: " + name + " has an impossible size");
    }
    return entry;
  }

  private CheckedInputStream open(ZipEntry entry) throws IOException {
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32());
  }

  private static void finish(CheckedInputStream in, ZipEntry entry) throws IOException {
    if (in.read() >= 0 || in.getChecksum().getValue() != entry.getCrc()) {
      throw new IOException("the model is damaged: " + entry.getName() + " fails its checksum");
    }
  }
}

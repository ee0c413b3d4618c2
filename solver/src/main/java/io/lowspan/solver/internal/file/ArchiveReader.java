package io.lowspan.solver.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.memory.internal.npy.NpyHeader;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

/** Reads what {@link ArchiveWriter} wrote, and refuses a file that has changed since. */
public final class ArchiveReader {
  /** A description is parsed into objects, so it gets a tighter limit than the arrays. */
  private static final int LARGEST_DESCRIPTION = 64 << 20;

  private static final int MOST_ENTRIES = 1024;
  private static final int END_RECORD_BYTES = 22;
  private static final int END_SIGNATURE = 0x06054b50;
  private static final int BUFFER_BYTES = 1 << 16;

  private final Archive archive;

  /** The length that each entry was found to have, whatever it declares. */
  private final Map<String, Long> sizes = new HashMap<>();

  /** Checks the seal, and then every entry's own checksum. */
  public ArchiveReader(Archive archive) throws IOException {
    this.archive = archive;
    checkSeal();
    try (ZipInputStream zip = entries()) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        long size = zip.transferTo(OutputStream.nullOutputStream());
        if (sizes.put(entry.getName(), size) != null || sizes.size() > MOST_ENTRIES) {
          throw new IOException("not a lowspan model: it repeats an entry, or has too many");
        }
      }
    } catch (ZipException | EOFException e) {
      throw new IOException("the model is damaged: " + e.getMessage(), e);
    }
  }

  boolean has(String name) {
    return sizes.containsKey(name);
  }

  /** Reads UTF-8 properties. */
  public Map<String, String> properties(String name) throws IOException {
    if (size(name) > LARGEST_DESCRIPTION) {
      throw new IOException(name + " is larger than " + (LARGEST_DESCRIPTION >> 20) + " MiB");
    }
    Properties properties = new Properties();
    try (InputStream in = open(name)) {
      properties.load(new InputStreamReader(in, UTF_8));
    }
    Map<String, String> values = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> values.put(key, properties.getProperty(key)));
    return values;
  }

  /** Refuses, before anything is allocated for it, an array that the file is too small to hold. */
  public void requireRoom(String name, Precision precision, long elements) throws IOException {
    if (elements > size(name) / precision.bytes() || elements > Integer.MAX_VALUE - 8) {
      throw new IOException(name + " is smaller than the model's description says");
    }
  }

  /** Fills rows, all of one precision, from a {@code .npy} array of exactly the given shape. */
  public void array(String name, List<MatrixView> rows, Integer... shape) throws IOException {
    Precision precision = rows.getFirst().precision();
    try (InputStream in = open(name)) {
      NpyHeader header = NpyHeader.read(in, name);
      if (!header.type().equals("f" + precision.bytes())
          || header.fortranOrder()
          || !header.shape().equals(List.of(shape))) {
        throw new IOException(
            name + " should be " + precision + " of shape " + List.of(shape) + ", not " + header);
      }
      ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(header.byteOrder()).limit(0);
      for (MatrixView part : rows) {
        for (int i = 0; i < part.rows(); i++) {
          for (int j = 0; j < part.columns(); j++) {
            part.set(i, j, next(in, buffer, precision, name));
          }
        }
      }
      if (buffer.hasRemaining() || in.read() >= 0) {
        throw new IOException(name + " has data after its array");
      }
    }
  }

  /** Reads what {@link ArchiveWriter#indices} wrote. */
  int[] indices(String name, long count, long highest) throws IOException {
    requireRoom(name, Precision.F64, count);
    double[] numbers = new double[(int) count];
    array(name, List.of(MatrixView.of(numbers)), numbers.length);
    if (Arrays.stream(numbers).anyMatch(number -> number < 0 || number > (double) highest)) {
      throw new IOException(name + " holds a number outside 0 to " + highest);
    }
    return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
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
  private void checkSeal() throws IOException {
    int length = ArchiveWriter.SEAL_BYTES;
    if (!"PK".startsWith(text(0, 2))) {
      throw new IOException("not a lowspan model, which is a ZIP archive");
    }
    long sealAt = archive.size() - length;
    String seal = sealAt < 0 ? "" : text(sealAt, length);
    if (seal.startsWith(ArchiveWriter.SEAL)) {
      if (!seal.equals(ArchiveWriter.sealOf(archive.from(0), sealAt))) {
        throw new IOException("the model is damaged: its checksum does not match");
      }
    } else if (!endsWithoutComment()) {
      throw new IOException("the model is cut short or damaged: its closing checksum is missing");
    }
  }

  private boolean endsWithoutComment() throws IOException {
    if (archive.size() < END_RECORD_BYTES) {
      return false;
    }
    byte[] end = archive.from(archive.size() - END_RECORD_BYTES).readNBytes(END_RECORD_BYTES);
    ByteBuffer fields = ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN);
    return fields.getInt(0) == END_SIGNATURE && fields.getShort(END_RECORD_BYTES - 2) == 0;
  }

  private String text(long position, int length) throws IOException {
    return new String(archive.from(position).readNBytes(length), ISO_8859_1);
  }

  private long size(String name) throws IOException {
    Long size = sizes.get(name);
    if (size == null) {
      throw new IOException("not a complete lowspan model: it has no " + name);
    }
    return size;
  }

  private ZipInputStream entries() throws IOException {
    return new ZipInputStream(
        new BufferedInputStream(archive.from(0), BUFFER_BYTES) {
          @Override
          public void close() {
            // The archive stays open for the next entry.
          }
        });
  }

  private InputStream open(String name) throws IOException {
    ZipInputStream zip = entries();
    for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
      if (entry.getName().equals(name)) {
        return zip;
      }
    }
    zip.close();
    throw new IOException("not a complete lowspan model: it has no " + name);
  }
}

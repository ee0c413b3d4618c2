package io.lowspan.formats.internal.array;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A ZIP's entry that must have its declared length and checksum, which ZipFile never checks. */
final class CheckedMember extends InputStream {
  private final InputStream in;
  private final ZipEntry entry;
  private final CRC32 checksum = new CRC32();
  private long bytes;

  CheckedMember(ZipFile zip, ZipEntry entry) throws IOException {
    this.in = zip.getInputStream(entry);
    this.entry = entry;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = in.read(into, offset, length);
    checksum.update(into, offset, Math.max(0, count));
    bytes += Math.max(0, count);
    if (count < 0 ? bytes != entry.getSize() : bytes > entry.getSize()) {
      throw new ZipException("its length is not the one declared");
    }
    if (bytes == entry.getSize() && checksum.getValue() != entry.getCrc()) {
      throw new ZipException("its checksum does not match");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

package io.lowspan.solver.internal.file;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * The bytes of a model, in an open file or in memory. A file is read through one handle, so one
 * that is replaced meanwhile is still read whole.
 */
public final class Archive implements Closeable {
  private interface Bytes {
    InputStream from(long position) throws IOException;
  }

  private final long size;
  private final Bytes bytes;
  private final Closeable owner;

  private Archive(long size, Bytes bytes, Closeable owner) {
    this.size = size;
    this.bytes = bytes;
    this.owner = owner;
  }

  public static Archive open(Path file) throws IOException {
    FileChannel channel = FileChannel.open(file);
    try {
      return new Archive(
          channel.size(), at -> Channels.newInputStream(channel.position(at)), channel);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** Reads the stream to its end, unless it does not begin as a ZIP does. */
  public static Archive read(InputStream in) throws IOException {
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    byte[] start = in.readNBytes(2);
    copy.write(start);
    if (start.length == 2 && start[0] == 'P' && start[1] == 'K') {
      in.transferTo(copy);
    }
    byte[] all = copy.toByteArray();
    return new Archive(
        all.length, at -> new ByteArrayInputStream(all, (int) at, all.length), () -> {});
  }

  long size() {
    return size;
  }

  /**
   * Returns the bytes from a position on. Do not close the stream, nor use it after the next call.
   */
  InputStream from(long position) throws IOException {
    return bytes.from(position);
  }

  @Override
  public void close() throws IOException {
    owner.close();
  }
}

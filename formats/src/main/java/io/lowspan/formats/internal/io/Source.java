package io.lowspan.formats.internal.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** The bytes of a file or pipe, inflated if they are gzip. Every failure names the file. */
public final class Source extends InputStream {
  private static final int BUFFER_BYTES = 1 << 16;

  /** No deflate stream grows by more than this factor. */
  private static final long GREATEST_INFLATION = 1032;

  private final Path path;
  private final long fileBytes;
  private InputStream in;
  private boolean compressed;

  private Source(Path path) throws IOException {
    this.path = path;
    this.fileBytes = Files.isRegularFile(path) ? Files.size(path) : -1;
    this.in = new BufferedInputStream(Files.newInputStream(path), BUFFER_BYTES);
  }

  public static Source open(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException(path + ": is a folder, not a file");
    }
    Source source = new Source(path);
    try {
      source.inflateIfCompressed();
      return source;
    } catch (IOException e) {
      source.close();
      throw e;
    }
  }

  private void inflateIfCompressed() throws IOException {
    byte[] start = peek(2);
    compressed = start.length == 2 && start[0] == 0x1f && start[1] == (byte) 0x8b;
    if (compressed) {
      try {
        in = new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES);
      } catch (IOException e) {
        throw named(e);
      }
    }
  }

  public Path path() {
    return path;
  }

  public boolean isCompressed() {
    return compressed;
  }

  /** Returns whether the content lies on disk as it is read, so that it can be mapped. */
  public boolean isPlainFile() {
    return fileBytes >= 0 && !compressed;
  }

  /** Returns the length of a plain file; for anything else, a length that it cannot exceed. */
  public long mostBytes() {
    if (fileBytes < 0) {
      return Long.MAX_VALUE;
    }
    return compressed ? fileBytes * GREATEST_INFLATION : fileBytes;
  }

  /** Returns the next bytes, fewer at the end, without consuming them. */
  public byte[] peek(int count) throws IOException {
    in.mark(count);
    byte[] bytes = readNBytes(count);
    in.reset();
    return bytes;
  }

  /**
   * Passes all the content to {@code reader}, and then starts again. Nothing may have been
   * consumed. A pipe's content is kept for that in a temporary file, which goes when this source is
   * closed.
   */
  public void preview(OutputStream reader) throws IOException {
    if (fileBytes >= 0) {
      transferTo(reader);
      in.close();
      in = new BufferedInputStream(Files.newInputStream(path), BUFFER_BYTES);
      inflateIfCompressed();
      return;
    }
    FileChannel copy =
        FileChannel.open(Files.createTempFile("lowspan", null), READ, WRITE, DELETE_ON_CLOSE);
    try {
      OutputStream out = Channels.newOutputStream(copy);
      byte[] buffer = new byte[BUFFER_BYTES];
      for (int count; (count = read(buffer)) >= 0; ) {
        reader.write(buffer, 0, count);
        out.write(buffer, 0, count);
      }
      in.close();
      in = new BufferedInputStream(Channels.newInputStream(copy.position(0)), BUFFER_BYTES);
    } catch (IOException e) {
      copy.close();
      throw e;
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      return in.read(bytes, offset, length);
    } catch (IOException e) {
      throw named(e);
    }
  }

  /** Returns an exception that puts the file's name before the problem. */
  public IOException error(String problem) {
    return new IOException(path + ": " + problem);
  }

  private IOException named(IOException cause) {
    String problem =
        switch (cause) {
          case EOFException _ -> "is cut short: its gzip data ends early";
          case ZipException _ -> "its gzip data is damaged (" + cause.getMessage() + ")";
          default -> "cannot be read (" + cause.getMessage() + ")";
        };
    return new IOException(path + ": " + problem, cause);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

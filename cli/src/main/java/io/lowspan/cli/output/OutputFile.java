package io.lowspan.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Checks and writes the files that a command produces, so that a failure spoils none. */
public final class OutputFile {
  /** Produces a file's text. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  /** Produces a file's bytes. */
  public interface Bytes {
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFile() {}

  /** Finds out before the work whether the file can be replaced, and that it is not an input. */
  public static void requireReplaceable(Path file, List<Path> inputs) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + ": is a folder; name a file to write");
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException(file + ": is not a regular file");
    }
    requireNotInput(file, inputs);
    Files.delete(createBeside(file));
  }

  public static void requireNotInput(Path file, List<Path> inputs) throws IOException {
    for (Path input : inputs) {
      if (Files.isRegularFile(file) && Files.exists(input) && Files.isSameFile(file, input)) {
        throw new IOException(file + ": is also an input, and would be overwritten");
      }
    }
  }

  /** As {@link #writeBytes}, in UTF-8. */
  public static void write(Path file, Content content) throws IOException {
    writeBytes(
        file,
        bytes -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8));
          content.writeTo(out);
          out.flush();
        });
  }

  /** Writes beside the file and renames; a link, pipe or device is written through instead. */
  public static void writeBytes(Path file, Bytes content) throws IOException {
    boolean through =
        Files.exists(file, LinkOption.NOFOLLOW_LINKS)
            && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS);
    Path target = through ? file : createBeside(file);
    try {
      try (OutputStream out = Files.newOutputStream(target)) {
        content.writeTo(naming(file, out));
      }
      if (!through) {
        Files.move(target, file, ATOMIC_MOVE);
      }
    } catch (FileSystemException e) {
      throw unwritable(file, e);
    } finally {
      if (!through) {
        Files.deleteIfExists(target);
      }
    }
  }

  /** The content may fail for its own reasons, so only failures to write name the file. */
  private static OutputStream naming(Path file, OutputStream out) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
          out.write(bytes, offset, length);
        } catch (IOException e) {
          throw unwritable(file, e);
        }
      }
    };
  }

  /** Not {@link Files#createTempFile}, whose result only its owner could read. */
  private static Path createBeside(Path file) throws IOException {
    Path temporary =
        file.resolveSibling(".lowspan-" + ProcessHandle.current().pid() + "-" + System.nanoTime());
    try {
      Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW).close();
    } catch (IOException e) {
      throw unwritable(file, e);
    }
    temporary.toFile().deleteOnExit();
    return temporary;
  }

  private static IOException unwritable(Path file, IOException cause) {
    String reason = cause instanceof FileSystemException e ? Failure.reason(e) : cause.getMessage();
    return new IOException(file + ": cannot be written: " + reason, cause);
  }
}

package io.lowspan.cli.output;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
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

  /** Writes beside the file and renames; a link, pipe or device is written through instead. */
  public static void write(Path file, Content content) throws IOException {
    boolean through =
        Files.exists(file, LinkOption.NOFOLLOW_LINKS)
            && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS);
    Path target = through ? file : createBeside(file);
    try {
      try (Writer out = Files.newBufferedWriter(target)) {
        content.writeTo(out);
      }
      if (!through) {
        Files.move(target, file, ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    } finally {
      if (!through) {
        Files.deleteIfExists(target);
      }
    }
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

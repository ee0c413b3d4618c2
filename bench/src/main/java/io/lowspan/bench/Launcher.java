package io.lowspan.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowspan.kernels.Backend;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Runs other programs for their output, the {@code lowspan} command among them. */
public final class Launcher {
  private Launcher() {}

  /** Returns the script of the checkout that this benchmark was started from. */
  public static Path lowspan() {
    return Path.of(
        Objects.requireNonNull(System.getProperty("lowspan.root"), "run ./lowspan bench"),
        "lowspan");
  }

  /** Returns a program's standard output. Its standard error is ours. */
  public static String output(List<String> command) throws IOException {
    Process process = process(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command.getFirst() + " ended with status " + process.exitValue());
    }
    return output;
  }

  /** Returns the text of a script that lies beside a class. */
  public static String script(Class<?> owner, String name) throws IOException {
    try (var in = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Returns the start of a class path that puts a release's jars ahead of ours. */
  public static String jarsFirst(Path release) throws IOException {
    try (Stream<Path> files = Files.list(release)) {
      if (files.noneMatch(file -> file.getFileName().toString().startsWith("lowspan-solver"))) {
        throw new IOException(release + " holds no jar of lowspan's solver");
      }
    }
    return release.resolve("*") + File.pathSeparator;
  }

  /**
   * Prepares a contender's process. Some hosts pin OpenBLAS to its AVX2 kernels, which must not
   * hold it back while ours use AVX-512.
   */
  public static ProcessBuilder process(List<String> command) {
    ProcessBuilder process = new ProcessBuilder(command);
    if (Backend.current().vectorBits() > 256) {
      process.environment().keySet().removeAll(List.of("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"));
    }
    return process;
  }
}

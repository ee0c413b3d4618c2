package io.lowspan.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Environments for the peers, installed when they are first needed. */
public final class CondaForge {
  public static final Path CACHE = Path.of(System.getProperty("user.home"), ".cache", "lowspan");

  private CondaForge() {}

  /** Returns the interpreter of the cached environment with pandas, pyarrow and scikit-learn. */
  public static Path pythonForTables() throws IOException {
    return python(CACHE.resolve("python-tables"), "pandas", "pyarrow", "scikit-learn");
  }

  /** Returns the interpreter of an environment that has these packages. */
  public static Path python(Path environment, String... packages) throws IOException {
    return install(environment, "bin/python", "--python", packages);
  }

  /**
   * Returns the folder of the native libraries that the kernels race. libxsmm 2 needs glibc 2.38.
   */
  public static Path blas() throws IOException {
    return install(
        CACHE.resolve("blas"), "lib", "--blas", "libopenblas", "blis", "mkl", "libxsmm=1.17");
  }

  private static Path install(Path environment, String wanted, String option, String... packages)
      throws IOException {
    Path path = environment.resolve(wanted);
    if (!Files.exists(path)) {
      String names = String.join(", ", packages);
      System.err.println("installing " + names + " from conda-forge into " + environment);
      List<String> command =
          new ArrayList<>(
              List.of(
                  "micromamba",
                  "create",
                  "-yq",
                  "-p",
                  environment.toString(),
                  "-c",
                  "conda-forge"));
      command.addAll(List.of(packages));
      Process install =
          new ProcessBuilder(command)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      if (install.onExit().join().exitValue() != 0) {
        throw new IOException(
            "micromamba failed; install " + names + " yourself, and use " + option);
      }
    }
    return path;
  }
}

package io.lowspan.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder of the four files of MNIST, or of Fashion-MNIST, which has the same names. */
public final class IdxFolder {
  private IdxFolder() {}

  /** Finds a file, gzipped or not, in the folder or under {@code mnist} in it. */
  public static Path file(Path folder, String name) throws IOException {
    for (String candidate : new String[] {name + ".gz", name, "mnist/" + name + ".gz"}) {
      if (Files.exists(folder.resolve(candidate))) {
        return folder.resolve(candidate);
      }
    }
    throw new IOException(folder + " does not hold " + name + ".gz");
  }
}

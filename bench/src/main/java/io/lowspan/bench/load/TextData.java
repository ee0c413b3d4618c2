package io.lowspan.bench.load;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The generated files that are loaded. */
enum TextData {
  /** 50 Gaussian columns with all their digits, as pandas writes them. */
  CSV_LONG("CSV, 17 digits", ".csv"),
  /** 50 columns with two decimals, as spreadsheets hold them. */
  CSV_SHORT("CSV, 2 decimals", ".csv"),
  /** 100 entries in a row, of about 100,000 columns. */
  LIBSVM("LIBSVM", ".libsvm");

  private static final int COLUMNS = 50;
  private static final int ENTRIES = 100;

  final String title;
  final String extension;

  TextData(String title, String extension) {
    this.title = title;
    this.extension = extension;
  }

  void write(Path file, long bytes) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder line = new StringBuilder();
    try (Writer out = Files.newBufferedWriter(file)) {
      if (this != LIBSVM) {
        out.write(
            IntStream.range(0, COLUMNS).mapToObj(j -> "x" + j + ",").collect(joining()) + "y\n");
      }
      for (long written = 0; written < bytes; written += line.length()) {
        line.setLength(0);
        if (this == LIBSVM) {
          line.append(random.nextBoolean() ? "+1" : "-1");
          for (int entry = 0, index = 0; entry < ENTRIES; entry++) {
            index += random.nextInt(1, 2000);
            line.append(' ')
                .append(index)
                .append(':')
                .append((double) random.nextInt(1000, 1_000_000) / 1e6);
          }
        } else {
          for (int j = 0; j < COLUMNS; j++) {
            double value = random.nextGaussian();
            line.append(this == CSV_LONG ? value : Math.rint(1e4 * value) / 100).append(',');
          }
          line.append(random.nextInt(2));
        }
        out.append(line.append('\n'));
      }
    }
  }
}

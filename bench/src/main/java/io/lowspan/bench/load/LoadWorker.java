package io.lowspan.bench.load;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.lowspan.formats.DataFile;
import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.Table;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.LongStream;

/** Loads a file in a new JVM, and prints the seconds, the rows and the sum of the features. */
final class LoadWorker {
  private LoadWorker() {}

  static void main(String[] arguments) throws IOException {
    long start = System.nanoTime();
    try (DataFile file = DataFile.open(Path.of(arguments[0]));
        Table table =
            file.read(
                ReadOptions.defaults()
                    .withTargetColumns(file.usualTarget().stream().boxed().toList()))) {
      double seconds = (System.nanoTime() - start) / 1e9;
      System.out.println(seconds + " " + table.rows() + " " + sum(table));
    }
  }

  private static double sum(Table table) {
    if (table.isSparse()) {
      CsrView rows = table.sparseFeatures();
      return LongStream.range(0, rows.entries())
          .mapToDouble(entry -> rows.values().getAtIndex(JAVA_DOUBLE, entry))
          .sum();
    }
    MatrixView rows = table.features();
    double sum = 0;
    for (int i = 0; i < rows.rows(); i++) {
      for (int j = 0; j < rows.columns(); j++) {
        sum += rows.get(i, j);
      }
    }
    return sum;
  }
}

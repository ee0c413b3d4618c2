package io.lowspan.bench.glm;

import io.lowspan.kernels.Blas;
import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Fit;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Fits one job in a new JVM, and prints the seconds of its first fit and of its fastest later one.
 */
final class GlmWorker {
  private static final double WARM_SECONDS = 12;

  private GlmWorker() {}

  /**
   * Takes the data's folder, the loss and the threads. It leaves the lambdas, or the coefficients,
   * in the folder.
   */
  static void main(String[] words) throws IOException {
    Path folder = Path.of(words[0]);
    Loss loss =
        switch (words[1]) {
          case "gaussian" -> Loss.squared();
          case "binomial" -> Loss.logistic();
          case "poisson" -> Loss.poisson();
          default -> Loss.tweedie(1.5);
        };
    boolean path = !Files.exists(folder.resolve("exposure.npy"));
    Dataset features = load(folder, column(folder, words[1]));
    Dataset data = path ? features : features.withExposure(column(folder, "exposure"));
    Trainer trainer =
        Trainer.builder(loss)
            .l1Ratio(path ? 1 : 0)
            .lambda(1e-4)
            .intercept(!folder.endsWith("text"))
            .threads(Integer.parseInt(words[2]))
            .build();
    List<Double> laps = new ArrayList<>();
    List<Fit> fits = List.of();
    while (laps.size() < 2
        || (laps.size() < 8 && laps.stream().mapToDouble(lap -> lap).sum() < WARM_SECONDS)) {
      long start = System.nanoTime();
      fits = path ? trainer.path(data) : List.of(trainer.fit(data));
      laps.add((System.nanoTime() - start) / 1e9);
    }
    List<Model> models = fits.stream().map(Fit::model).toList();
    DoubleStream result =
        path
            ? models.stream().mapToDouble(Model::lambda)
            : Arrays.stream(models.getFirst().coefficients(0));
    Files.write(folder.resolve("ours.txt"), result.mapToObj(Double::toString).toList());
    System.out.println(laps.getFirst() + " " + Collections.min(laps.subList(1, laps.size())));
  }

  private static double[] column(Path folder, String name) throws IOException {
    try (Matrix values = Matrix.map(folder.resolve(name + ".npy"))) {
      return values.toArray();
    }
  }

  /** The memory lasts as long as the process. */
  private static Dataset load(Path folder, double[] labels) throws IOException {
    try (Matrix values = Matrix.map(folder.resolve("values.npy"))) {
      if (!Files.exists(folder.resolve("columns.npy"))) {
        Matrix copy = Matrix.allocate(Precision.F64, values.rows(), values.columns());
        Blas.copy(values, copy);
        return Dataset.of(copy, labels);
      }
      int[] columns = Arrays.stream(column(folder, "columns")).mapToInt(j -> (int) j).toArray();
      try (CsrMatrix.Builder rows =
          CsrMatrix.builder(Precision.F64, Arrays.stream(columns).max().orElseThrow() + 1)) {
        for (int i = 0, width = values.columns(); i < values.rows(); i++) {
          rows.addRow(
              Arrays.copyOfRange(columns, i * width, (i + 1) * width), values.row(i).toArray());
        }
        return Dataset.of(rows.build(), labels);
      }
    }
  }
}

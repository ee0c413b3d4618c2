package io.lowspan.bench.fit;

import io.lowspan.bench.IdxFolder;
import io.lowspan.formats.DataFile;
import io.lowspan.formats.Labels;
import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.Table;
import io.lowspan.kernels.Blas;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes each data set once, from a fixed seed, and keeps it as {@code .npy} files. */
final class DataGenerator {
  private static final double MNIST_GAMMA = 0.02;
  private static final int SMOOTH_DIMENSION = 20;
  private static final double CENTRE_SPREAD = 0.25;

  /** The deviation of the noise on the planted scores, relative to theirs. */
  private static final double NOISE = 0.3;

  private final DataSpec spec;
  private final Path folder;
  private final SplittableRandom random = new SplittableRandom(2019);

  private DataGenerator(DataSpec spec, Path folder) {
    this.spec = spec;
    this.folder = folder;
  }

  static boolean isCached(DataSpec spec, Path cache) {
    return Files.isDirectory(cache.resolve(spec.name()));
  }

  /** Returns the folder that holds the data set, which appears only once it is complete. */
  static Path cached(DataSpec spec, Path cache, @Nullable Path mnist) throws IOException {
    Path finished = cache.resolve(spec.name());
    if (!isCached(spec, cache)) {
      Path partial = Files.createDirectories(cache.resolve(spec.name() + ".partial"));
      new DataGenerator(spec, partial).generate(mnist);
      Files.move(partial, finished);
    }
    return finished;
  }

  private void generate(@Nullable Path mnist) throws IOException {
    try (Matrix values = Matrix.allocate(spec.precision(), spec.rows(), spec.entriesPerRow())) {
      double[] labels =
          switch (spec.kind()) {
            case MNIST -> mnist(values, mnist);
            case EMBEDDINGS -> embeddings(values);
            case TEXT -> text(values);
            case GAUSSIAN -> topShare(plantedScores(fillGaussian(values)), 0.5);
            case CLUSTERS -> clusters(values);
            case SMOOTH -> smooth(values);
          };
      Npy.write(folder.resolve(StoredData.VALUES), values);
      Npy.write(folder.resolve(StoredData.LABELS), new double[][] {labels});
    }
  }

  private double[] mnist(MatrixView out, @Nullable Path mnist) throws IOException {
    if (mnist == null) {
      throw new IOException("this job needs MNIST: name its folder with --data");
    }
    ReadOptions firstRows = ReadOptions.defaults().withRowLimit(spec.rows());
    try (Table images =
        DataFile.read(IdxFolder.file(mnist, "train-images-idx3-ubyte"), firstRows)) {
      fourierFeatures(images.features(), MNIST_GAMMA / (255 * 255), out);
    }
    return Arrays.copyOf(
        Labels.read(IdxFolder.file(mnist, "train-labels-idx1-ubyte")).numbers(0), spec.rows());
  }

  private double[] smooth(MatrixView out) {
    try (Matrix points = Matrix.allocate(Precision.F32, spec.rows(), SMOOTH_DIMENSION)) {
      fourierFeatures(fillGaussian(points), 0.5 / SMOOTH_DIMENSION, out);
      return topShare(plantedScores(points), 0.5);
    }
  }

  private void fourierFeatures(MatrixView points, double gamma, MatrixView out) {
    try (Matrix frequencies = Matrix.allocate(Precision.F32, points.columns(), out.columns())) {
      Blas.gemm(Math.sqrt(2 * gamma), points, fillGaussian(frequencies), 0.0, out);
    }
    double[] phases = random.doubles(out.columns(), 0, 2 * Math.PI).toArray();
    double scale = Math.sqrt(2.0 / out.columns());
    IntStream.range(0, out.rows())
        .parallel()
        .forEach(row -> {
          for (int j = 0; j < phases.length; j++) {
            out.set(row, j, scale * Math.cos(out.get(row, j) + phases[j]));
          }
        });
  }

  private double[] clusters(MatrixView out) {
    double[] centres = gaussians(DataSpec.CENTRES * out.columns());
    double[] labels = new double[out.rows()];
    for (int row = 0; row < labels.length; row++) {
      int centre = row % DataSpec.CENTRES;
      labels[row] = centre;
      for (int j = 0; j < out.columns(); j++) {
        out.set(
            row, j, CENTRE_SPREAD * centres[centre * out.columns() + j] + random.nextGaussian());
      }
    }
    return labels;
  }

  private double[] embeddings(MatrixView out) {
    normaliseRows(fillGaussian(out));
    return topShare(plantedScores(out), 0.002);
  }

  private double[] text(MatrixView out) throws IOException {
    double[] planted = gaussians(spec.columns());
    double[] scores = new double[spec.rows()];
    // f32 holds every column number exactly.
    try (Matrix columns = Matrix.allocate(Precision.F32, out.rows(), out.columns())) {
      for (int row = 0; row < out.rows(); row++) {
        TreeMap<Integer, Integer> counts = new TreeMap<>();
        while (counts.size() < out.columns()) {
          // A log-uniform rank has probability about 1 / rank: Zipf's law.
          counts.merge(
              (int) Math.pow(spec.columns() + 1, random.nextDouble()) - 1, 1, Integer::sum);
        }
        int entry = 0;
        for (var word : counts.entrySet()) {
          double tfIdf = (1 + Math.log(word.getValue())) * (1 + Math.log1p(word.getKey() / 10.0));
          scores[row] += tfIdf * planted[word.getKey()];
          columns.set(row, entry, word.getKey());
          out.set(row, entry++, tfIdf);
        }
      }
      Npy.write(folder.resolve(StoredData.COLUMNS), columns);
    }
    normaliseRows(out);
    return topShare(scores, 0.5);
  }

  private MatrixView fillGaussian(MatrixView out) {
    for (int row = 0; row < out.rows(); row++) {
      for (int column = 0; column < out.columns(); column++) {
        out.set(row, column, random.nextGaussian());
      }
    }
    return out;
  }

  private double[] gaussians(int count) {
    return IntStream.range(0, count).mapToDouble(_ -> random.nextGaussian()).toArray();
  }

  private static void normaliseRows(MatrixView matrix) {
    double[] values = new double[matrix.columns()];
    for (int row = 0; row < matrix.rows(); row++) {
      StoredData.copyRow(matrix, row, values);
      double norm = Math.sqrt(ErrorBound.dot(values, values));
      for (int column = 0; column < values.length; column++) {
        matrix.set(row, column, values[column] / norm);
      }
    }
  }

  private double[] plantedScores(MatrixView matrix) {
    double[] planted = gaussians(matrix.columns());
    double[] values = new double[matrix.columns()];
    double[] scores = new double[matrix.rows()];
    for (int row = 0; row < scores.length; row++) {
      StoredData.copyRow(matrix, row, values);
      scores[row] = ErrorBound.dot(values, planted);
    }
    return scores;
  }

  /** Returns 1 for the given share of the rows whose noisy scores are highest, and 0 elsewhere. */
  private double[] topShare(double[] scores, double share) {
    double noise = NOISE * Math.sqrt(ErrorBound.dot(scores, scores) / scores.length);
    double[] noisy = Arrays.stream(scores).map(s -> s + noise * random.nextGaussian()).toArray();
    double least = Arrays.stream(noisy).sorted().toArray()[(int) ((1 - share) * noisy.length)];
    return Arrays.stream(noisy).map(score -> score >= least ? 1 : 0).toArray();
  }
}

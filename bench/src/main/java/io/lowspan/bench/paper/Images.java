package io.lowspan.bench.paper;

import io.lowspan.bench.IdxFolder;
import io.lowspan.formats.DataFile;
import io.lowspan.formats.Labels;
import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.Table;
import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Uniform;
import io.lowspan.kernels.VectorMath;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Labelled images, as bytes over 255 or as features of those. Owns their matrix. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Images(Matrix features, double[] labels) implements AutoCloseable {
  /** Reads at most that many rows of the set {@code train} or {@code t10k}. */
  static Images ofIdx(Path folder, String set, int rows) throws IOException {
    double[] labels = Labels.read(IdxFolder.file(folder, set + "-labels-idx1-ubyte")).numbers(0);
    Path file = IdxFolder.file(folder, set + "-images-idx3-ubyte");
    try (Table table = DataFile.read(file, ReadOptions.defaults().withRowLimit(rows))) {
      MatrixView bytes = table.features();
      Matrix pixels = Matrix.allocate(Precision.F32, bytes.rows(), bytes.columns());
      Blas.axpy(1 / 255.0, bytes, pixels);
      return new Images(pixels, Arrays.copyOf(labels, bytes.rows()));
    }
  }

  /** Reads the first rows of CIFAR-10 batches, which must have that many between them. */
  static Images ofCifar(List<Path> batches, int rows) throws IOException {
    Images images = new Images(Matrix.allocate(Precision.F32, rows, 3072), new double[rows]);
    int done = 0;
    for (int b = 0; b < batches.size() && done < rows; b++) {
      ReadOptions options =
          ReadOptions.defaults().withRowLimit(rows - done).withTargetColumns(List.of(0));
      try (Table table = DataFile.read(batches.get(b), options)) {
        int count = table.features().rows();
        Blas.axpy(1 / 255.0, table.features(), images.features.block(done, 0, count, 3072));
        System.arraycopy(table.targets().orElseThrow().numbers(0), 0, images.labels, done, count);
        done += count;
      }
    }
    if (done < rows) {
      images.close();
      throw new IOException("the batches hold " + done + " images, and " + rows + " are wanted");
    }
    return images;
  }

  /** Returns random Fourier features. Mapping once spares each of many fits the work. */
  Images fourier(int count, double gamma, int trial, Context context) {
    int rows = features.rows();
    Matrix mapped = Matrix.allocate(Precision.F32, rows, count);
    try (Matrix directions = Matrix.allocate(Precision.F32, features.columns(), count);
        Matrix phases = Matrix.allocate(Precision.F32, 1, count)) {
      Gaussian.fill(directions, trial, context);
      Uniform.fill(phases, trial, context);
      Blas.gemm(Math.sqrt(2 * gamma), features, directions, 0, mapped, context);
      for (int i = 0; i < rows; i++) {
        Blas.axpy(2 * Math.PI, phases, mapped.row(i), context);
      }
    }
    VectorMath.cos(mapped, mapped, context);
    Blas.scale(Math.sqrt(2.0 / count), mapped, context);
    return new Images(mapped, labels);
  }

  Dataset data() {
    return Dataset.of(features, labels);
  }

  /** Returns the percentage of these images that a model of the classes 0 to 9 gets wrong. */
  double errorPercent(Model model, int threads) {
    int outputs = model.outputs();
    double[] scores = new double[labels.length * outputs];
    try (Context context = Context.of(threads)) {
      model.scores(features, MatrixView.of(scores, labels.length, outputs), context);
    }
    int wrong = 0;
    for (int i = 0; i < labels.length; i++) {
      int predicted = model.classOf(Arrays.copyOfRange(scores, i * outputs, (i + 1) * outputs));
      wrong += predicted == labels[i] ? 0 : 1;
    }
    return 100.0 * wrong / labels.length;
  }

  @Override
  public void close() {
    features.close();
  }
}

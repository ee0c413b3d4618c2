package io.lowspan.sparkbench;

import io.lowspan.kernels.Blas;
import io.lowspan.memory.MatrixView;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Random Fourier features of MNIST's first images, with their digits. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Digits(double[][] features, int[] labels) {
  static final int CLASSES = 10;

  private static final int PIXELS = 28 * 28;
  private static final double GAMMA = 0.02;
  private static final int BLOCK_ROWS = 1000;

  /** With {@code floats}, every feature is rounded to a float. */
  static Digits make(Path folder, int rows, int columns, boolean floats) throws IOException {
    byte[] pixels = read(folder, "train-images-idx3-ubyte", 16, rows * PIXELS);
    byte[] digits = read(folder, "train-labels-idx1-ubyte", 8, rows);
    SplittableRandom random = new SplittableRandom(2019);
    double[] directions = new double[PIXELS * columns];
    Arrays.setAll(directions, _ -> Math.sqrt(2 * GAMMA) * random.nextGaussian());
    double[] phases = random.doubles(columns, 0, 2 * Math.PI).toArray();
    double[][] features = new double[rows][columns];
    IntStream.range(0, Math.ceilDiv(rows, BLOCK_ROWS))
        .parallel()
        .forEach(block -> {
          int first = block * BLOCK_ROWS;
          int count = Math.min(BLOCK_ROWS, rows - first);
          double[] images = new double[count * PIXELS];
          Arrays.setAll(images, at -> (pixels[first * PIXELS + at] & 0xff) / 255.0);
          double[] angles = new double[count * columns];
          Blas.gemm(
              1,
              MatrixView.of(images, count, PIXELS),
              MatrixView.of(directions, PIXELS, columns),
              0,
              MatrixView.of(angles, count, columns));
          for (int at = 0; at < angles.length; at++) {
            double value = Math.sqrt(2.0 / columns) * Math.cos(angles[at] + phases[at % columns]);
            features[first + at / columns][at % columns] = floats ? (float) value : value;
          }
        });
    return new Digits(features, IntStream.range(0, rows).map(i -> digits[i]).toArray());
  }

  int columns() {
    return features[0].length;
  }

  private static byte[] read(Path folder, String name, int header, int length) throws IOException {
    for (String candidate : List.of(name + ".gz", name, "mnist/" + name + ".gz")) {
      Path file = folder.resolve(candidate);
      if (Files.exists(file)) {
        try (InputStream raw = Files.newInputStream(file);
            InputStream in = candidate.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
          in.skipNBytes(header);
          byte[] bytes = in.readNBytes(length);
          if (bytes.length < length) {
            throw new IOException(file + " has fewer rows than were asked for");
          }
          return bytes;
        }
      }
    }
    throw new IOException(
        folder + " does not hold " + name + ".gz; name MNIST's folder with --data");
  }
}

package io.lowspan.solver;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded test problems, held in plain arrays. */
final class Data {
  private Data() {}

  static double[][] gaussian(int rows, int columns, Random random) {
    double[][] a = new double[rows][columns];
    for (double[] row : a) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    return a;
  }

  /** Mixes {@code rank} random directions, the r-th with a strength of {@code (r + 1)^-decay}. */
  static double[][] decaying(int rows, int columns, int rank, double decay, Random random) {
    double[][] directions = gaussian(rank, columns, random);
    double[][] a = new double[rows][columns];
    for (int r = 0; r < rank; r++) {
      double strength = Math.pow(r + 1, -decay) / Math.sqrt(columns);
      for (double[] row : a) {
        double factor = strength * random.nextGaussian();
        for (int j = 0; j < columns; j++) {
          row[j] += factor * directions[r][j];
        }
      }
    }
    return a;
  }

  /** Returns noisy margins of about unit size from a planted model. */
  static double[] margins(double[][] a, double noise, Random random) {
    double[] x = gaussian(1, a[0].length, random)[0];
    double[] z = Arrays.stream(a).mapToDouble(row -> dot(row, x)).toArray();
    double mean = Arrays.stream(z).average().orElseThrow();
    double size = Math.sqrt(Arrays.stream(z).map(v -> (v - mean) * (v - mean)).sum() / z.length);
    Arrays.setAll(z, i -> (z[i] - mean) / size + noise * random.nextGaussian());
    return z;
  }

  /** Returns labels that suit the loss: signs, counts or real numbers. */
  static double[] labels(Loss loss, double[][] a, Random random) {
    double[] y = margins(a, 0.4, random);
    if (loss.isClassification()) {
      Arrays.setAll(y, i -> i < 2 ? 2 * i - 1 : y[i] > 0.3 ? 1 : -1);
    } else if (loss.name().equals("poisson")) {
      Arrays.setAll(y, i -> Math.floor(Math.exp(Math.min(y[i], 4)) + (i == 0 ? 1 : 0.5)));
    } else if (loss.name().equals("relu")) {
      Arrays.setAll(y, i -> Math.max(i == 0 ? 0.1 : 0, y[i]));
    }
    return y;
  }

  static int[] classes(double[][] a, int count, Random random) {
    double[][] scores = new double[count][];
    Arrays.setAll(scores, c -> margins(a, 0.4, random));
    int[] labels = new int[a.length];
    for (int i = 0; i < a.length; i++) {
      for (int c = 0; c < count; c++) {
        labels[i] = scores[c][i] > scores[labels[i]][i] ? c : labels[i];
      }
      labels[i] = i < count ? i : labels[i];
    }
    return labels;
  }

  static double[] ones(int length) {
    return IntStream.range(0, length).mapToDouble(i -> 1).toArray();
  }

  static MatrixView view(double[][] a) {
    return MatrixView.of(
        Arrays.stream(a).flatMapToDouble(Arrays::stream).toArray(), a.length, a[0].length);
  }

  /** Also rounds {@code a} itself, so that a reference solves the same problem. */
  static MatrixView viewF32(double[][] a) {
    int d = a[0].length;
    float[] values = new float[a.length * d];
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) a[at / d][at % d];
      a[at / d][at % d] = values[at];
    }
    return MatrixView.of(values, a.length, d);
  }

  /** Column j lands at {@code j * spacing}. */
  static CsrMatrix sparse(double[][] a, int width, int spacing) {
    try (CsrMatrix.Builder builder = CsrMatrix.builder(Precision.F64, width)) {
      for (double[] row : a) {
        int[] used = IntStream.range(0, row.length).filter(j -> row[j] != 0).toArray();
        builder.addRow(
            Arrays.stream(used).map(j -> j * spacing).toArray(),
            Arrays.stream(used).mapToDouble(j -> row[j]).toArray());
      }
      return builder.build();
    }
  }

  static double[][] thinned(double[][] a, double share, Random random) {
    for (double[] row : a) {
      Arrays.setAll(row, j -> random.nextDouble() < share ? row[j] : 0);
    }
    return a;
  }

  static double[][] coefficients(Model model) {
    return IntStream.range(0, model.outputs())
        .mapToObj(model::coefficients)
        .toArray(double[][]::new);
  }

  static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] * y[j];
    }
    return sum;
  }

  static double norm(double[]... x) {
    return Math.sqrt(Arrays.stream(x).mapToDouble(v -> dot(v, v)).sum());
  }

  static double distance(double[] x, double[] y) {
    return norm(IntStream.range(0, x.length).mapToDouble(j -> x[j] - y[j]).toArray());
  }

  static double distance(double[][] x, double[][] y) {
    return norm(IntStream.range(0, x.length).mapToDouble(c -> distance(x[c], y[c])).toArray());
  }

  /** Returns a file of the data folder, and skips the test if that folder is missing. */
  static Path file(String name) {
    Path folder = Path.of(System.getProperty("lowspan.data", "data"));
    assumeTrue(Files.isDirectory(folder), "the data folder is missing: " + folder);
    return folder.resolve(name);
  }
}

package io.lowspan.solver;

import io.lowspan.memory.MatrixView;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What a subspace leaves of a matrix, by plain loops. */
final class Residual {
  private Residual() {}

  static double[][] columnsOf(MatrixView q) {
    return IntStream.range(0, q.columns())
        .mapToObj(c -> IntStream.range(0, q.rows()).mapToDouble(j -> q.get(j, c)).toArray())
        .toArray(double[][]::new);
  }

  /** Returns {@code A (I - Q Q^T)}. */
  static double[][] of(double[][] a, MatrixView q) {
    double[][] rest = Arrays.stream(a).map(double[]::clone).toArray(double[][]::new);
    for (double[] direction : columnsOf(q)) {
      for (double[] row : rest) {
        double along = Data.dot(row, direction);
        Arrays.setAll(row, j -> row[j] - along * direction[j]);
      }
    }
    return rest;
  }

  /** Returns Z, the spectral norm of that, by the power method. */
  static double norm(double[][] a, MatrixView q) {
    double[][] rest = of(a, q);
    double[] v = Data.ones(q.rows());
    for (int step = 0; step < 1000; step++) {
      double[] next = new double[v.length];
      double length = Data.norm(v);
      for (double[] row : rest) {
        double along = Data.dot(row, v) / length;
        for (int j = 0; j < next.length; j++) {
          next[j] += along * row[j];
        }
      }
      v = next;
    }
    return Math.sqrt(Data.norm(v));
  }
}

package io.lowspan.solver.internal.shard;

import io.lowspan.memory.MatrixView;
import java.util.Arrays;

/** Turns matrices into heap vectors, which can be sent and summed, and back. */
final class Layout {
  private Layout() {}

  /** Returns each column followed by its own last number. */
  static double[][] columnsOf(MatrixView matrix, double[] last) {
    int length = matrix.rows();
    double[][] vectors = new double[matrix.columns()][length + 1];
    for (int i = 0; i < length; i++) {
      for (int c = 0; c < vectors.length; c++) {
        vectors[c][i] = matrix.get(i, c);
      }
    }
    for (int c = 0; c < vectors.length; c++) {
      vectors[c][length] = last[c];
    }
    return vectors;
  }

  /** Returns a heap matrix whose columns are the first {@code length} numbers of the vectors. */
  static MatrixView asColumns(double[][] vectors, int length) {
    double[] values = new double[Math.multiplyExact(vectors.length, length)];
    for (int c = 0; c < vectors.length; c++) {
      System.arraycopy(vectors[c], 0, values, c * length, length);
    }
    return MatrixView.of(values, vectors.length, length).transposed();
  }

  static double[] lastOf(double[][] vectors) {
    return Arrays.stream(vectors).mapToDouble(vector -> vector[vector.length - 1]).toArray();
  }

  /** Returns the lower triangle of a square matrix, by rows. */
  static double[] triangleOf(MatrixView matrix) {
    double[] triangle = new double[Math.toIntExact(triangleSize(matrix.rows()))];
    int at = 0;
    for (int i = 0; i < matrix.rows(); i++) {
      for (int j = 0; j <= i; j++) {
        triangle[at++] = matrix.get(i, j);
      }
    }
    return triangle;
  }

  static void setTriangle(MatrixView matrix, double[] triangle) {
    int at = 0;
    for (int i = 0; i < matrix.rows(); i++) {
      for (int j = 0; j <= i; j++) {
        matrix.set(i, j, triangle[at++]);
      }
    }
  }

  static long triangleSize(int order) {
    return order * (order + 1L) / 2;
  }
}

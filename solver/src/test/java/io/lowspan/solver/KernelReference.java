package io.lowspan.solver;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** Kernels from their formulas, and explicit features that have a given kernel matrix. */
final class KernelReference {
  private KernelReference() {}

  static ToDoubleBiFunction<double[], double[]> formula(Kernel kernel) {
    double gamma = kernel.gamma().orElse(1);
    return switch (kernel.name()) {
      case "rbf" -> (a, b) -> Math.exp(-gamma * Math.pow(Data.distance(a, b), 2));
      case "laplacian" ->
          (a, b) ->
              Math.exp(
                  -gamma
                      * IntStream.range(0, a.length).mapToDouble(j -> Math.abs(a[j] - b[j])).sum());
      default ->
          (a, b) ->
              Math.pow(
                  gamma * Data.dot(a, b) + kernel.offset().orElse(0), kernel.degree().orElse(1));
    };
  }

  static double[][] matrix(
      ToDoubleBiFunction<double[], double[]> kernel, double[][] a, double[][] b) {
    return Arrays.stream(a)
        .map(row ->
            Arrays.stream(b).mapToDouble(other -> kernel.applyAsDouble(row, other)).toArray())
        .toArray(double[][]::new);
  }

  /** Returns L with {@code L L^T = K}, by Cholesky's method with pivoting. */
  static double[][] root(double[][] kernel) {
    int n = kernel.length;
    double[][] root = new double[n][n];
    double[] left = IntStream.range(0, n).mapToDouble(i -> kernel[i][i]).toArray();
    double noise = 1e-14 * Arrays.stream(left).max().orElseThrow();
    int rank = 0;
    for (; rank < n; rank++) {
      int pivot = IntStream.range(0, n).reduce((i, j) -> left[j] > left[i] ? j : i).orElseThrow();
      if (left[pivot] <= noise) {
        break;
      }
      double length = Math.sqrt(left[pivot]);
      double[] known = root[pivot].clone();
      for (int i = 0; i < n; i++) {
        root[i][rank] = (kernel[i][pivot] - Data.dot(root[i], known)) / length;
        left[i] -= root[i][rank] * root[i][rank];
      }
    }
    int columns = rank;
    return Arrays.stream(root).map(row -> Arrays.copyOf(row, columns)).toArray(double[][]::new);
  }

  /** Returns {@code L^T w}: the coefficients, on explicit features, of weights on the rows. */
  static double[] explicit(double[][] root, double[] weights) {
    return IntStream.range(0, root[0].length)
        .mapToDouble(
            j -> IntStream.range(0, root.length).mapToDouble(i -> root[i][j] * weights[i]).sum())
        .toArray();
  }

  /** Returns kernel ridge's weights, {@code (K + n lambda I)^-1 y}. */
  static double[] ridge(double[][] kernel, double[] y, double lambda) {
    double[][] system = Arrays.stream(kernel).map(double[]::clone).toArray(double[][]::new);
    for (int i = 0; i < y.length; i++) {
      system[i][i] += y.length * lambda;
    }
    return DenseNewton.eliminate(system, y.clone());
  }
}

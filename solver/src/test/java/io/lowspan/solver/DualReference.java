package io.lowspan.solver;

import java.util.Arrays;

/** The reference for hinge and quantile: coordinate ascent on the dual, in pairs if need be. */
final class DualReference {
  final double[] coefficients;

  /** The coefficients are the sum of the rows times these. */
  final double[] rowWeights;

  /** The dual objective, which no primal objective can be below. */
  final double objective;

  DualReference(double[][] a, double[] y, Loss loss, double lambda, boolean intercept) {
    int n = y.length;
    double[] low = new double[n];
    Arrays.setAll(
        low,
        i -> (loss.isClassification() ? Math.min(-y[i], 0) : -loss.parameter().orElseThrow()) / n);
    double[][] kernel = new double[n + 1][n + 1];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        kernel[i][j] = Data.dot(a[i], a[j]) / lambda;
      }
    }
    // Without an intercept, a free extra variable with no features takes up the other half.
    double[] dual = new double[n + 1];
    double[] residual = Arrays.copyOf(Arrays.stream(y).map(v -> -v).toArray(), n + 1);
    while (true) {
      int up = intercept ? -1 : n;
      int down = up;
      for (int i = 0; i < n; i++) {
        up = dual[i] < low[i] + 1.0 / n - 1e-17 && (up < 0 || residual[i] > residual[up]) ? i : up;
        down = dual[i] > low[i] + 1e-17 && (down < 0 || residual[i] < residual[down]) ? i : down;
      }
      if (residual[up] - residual[down] < 1e-10) {
        break;
      }
      double step =
          (residual[up] - residual[down])
              / (kernel[up][up] + kernel[down][down] - 2 * kernel[up][down]);
      step = up < n ? Math.min(step, low[up] + 1.0 / n - dual[up]) : step;
      step = down < n ? Math.min(step, dual[down] - low[down]) : step;
      dual[up] += step;
      dual[down] -= step;
      for (int i = 0; i < n; i++) {
        residual[i] -= step * (kernel[up][i] - kernel[down][i]);
      }
    }
    rowWeights = Arrays.stream(dual, 0, n).map(value -> -value / lambda).toArray();
    coefficients = KernelReference.explicit(a, rowWeights);
    objective = -Data.dot(y, dual) - lambda * Data.dot(coefficients, coefficients) / 2;
  }
}

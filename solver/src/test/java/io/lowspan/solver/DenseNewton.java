package io.lowspan.solver;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The reference for smooth losses: textbook Newton on the full Hessian, sharing no code with the
 * library. Margins and gradients are summed in twice the precision, so its own bound is sharp.
 */
final class DenseNewton {
  /** Returns a row's loss, and writes its gradient and Hessian in the margins. */
  interface RowLoss {
    double at(int row, double[] z, double[] gradient, double[][] hessian);
  }

  final double[][] coefficients;
  final double[] intercepts;
  final double objective;

  /** Bounds the distance from the true optimum. */
  final double uncertainty;

  private final double[][] a;
  private final double[] weights;
  private final RowLoss loss;
  private final double lambda;
  private final int d;
  private final int outputs;

  DenseNewton(
      double[][] rows, double[] w, RowLoss loss, int outputs, double lambda, boolean intercept) {
    this.d = rows[0].length;
    this.a = Arrays.stream(rows).map(row -> Arrays.copyOf(row, d + 1)).toArray(double[][]::new);
    Arrays.stream(a).forEach(row -> row[d] = intercept ? 1 : 0);
    double total = Arrays.stream(w).sum();
    this.weights = Arrays.stream(w).map(weight -> weight / total).toArray();
    this.loss = loss;
    this.lambda = lambda;
    this.outputs = outputs;

    double[] x = minimise();
    double[] gradient = new double[x.length];
    objective = evaluate(x, gradient, null);
    // Zeroing an intercept's slope would change the gradient by at most a row times that slope.
    double longestRow = Arrays.stream(a).mapToDouble(Data::norm).max().orElseThrow();
    double slopes =
        IntStream.range(0, outputs).mapToDouble(c -> Math.abs(gradient[c * (d + 1) + d])).sum();
    uncertainty = (Data.norm(gradient) + longestRow * slopes) / lambda;
    coefficients = new double[outputs][];
    intercepts = new double[outputs];
    Arrays.setAll(coefficients, c -> Arrays.copyOfRange(x, c * (d + 1), c * (d + 1) + d));
    Arrays.setAll(intercepts, c -> x[c * (d + 1) + d]);
  }

  static DenseNewton solve(
      double[][] a, double[] y, double[] w, Loss loss, double lambda, boolean intercept) {
    return new DenseNewton(
        a,
        w,
        (i, z, gradient, hessian) -> {
          double[] parts = formula(loss, z[0], y[i]);
          gradient[0] = parts[1];
          hessian[0][0] = parts[2];
          return parts[0];
        },
        1,
        lambda,
        intercept);
  }

  static DenseNewton solve(double[][] a, double[] y, Loss loss, double lambda, boolean intercept) {
    return solve(a, y, Data.ones(y.length), loss, lambda, intercept);
  }

  static DenseNewton softmax(
      double[][] a, int[] y, double[] w, int classes, double lambda, boolean intercept) {
    return new DenseNewton(
        a,
        w,
        (i, z, gradient, hessian) -> {
          double top = Arrays.stream(z).max().orElseThrow();
          double total = Arrays.stream(z).map(v -> Math.exp(v - top)).sum();
          Arrays.setAll(gradient, c -> Math.exp(z[c] - top) / total);
          for (int c = 0; c < classes; c++) {
            for (int e = 0; e < classes; e++) {
              hessian[c][e] = gradient[c] * ((c == e ? 1 : 0) - gradient[e]);
            }
          }
          gradient[y[i]] = 0;
          gradient[y[i]] = -Arrays.stream(gradient).sum();
          return top - z[y[i]] + Math.log(total);
        },
        classes,
        lambda,
        intercept);
  }

  /** Returns the value, slope and curvature of a smooth loss. */
  static double[] formula(Loss loss, double z, double y) {
    double r = z - y;
    double delta = loss.parameter().orElse(0);
    double wrong = 1 / (1 + Math.exp(y * z));
    double gap = Math.max(0, 1 - y * z);
    return switch (loss.name()) {
      case "logistic" ->
          new double[] {
            y * z < -30 ? -y * z + Math.exp(y * z) : Math.log1p(Math.exp(-y * z)),
            -y * wrong,
            wrong / (1 + Math.exp(-y * z))
          };
      case "squared" -> new double[] {r * r / 2, r, 1};
      case "squared-hinge" -> new double[] {gap * gap, -2 * y * gap, gap > 0 ? 2 : 0};
      case "huber" ->
          Math.abs(r) <= delta
              ? new double[] {r * r / 2, r, 1}
              : new double[] {delta * Math.abs(r) - delta * delta / 2, Math.copySign(delta, r), 0};
      case "relu" ->
          new double[] {Math.max(0, z) * z / 2 - y * z, Math.max(0, z) - y, z >= 0 ? 1 : 0};
      case "poisson" -> new double[] {Math.exp(z) - y * z, Math.exp(z) - y, Math.exp(z)};
      case "log-cosh" ->
          new double[] {Math.log(Math.cosh(r)), Math.tanh(r), Math.pow(Math.cosh(r), -2)};
      default -> throw new IllegalArgumentException(loss.name());
    };
  }

  private double[] minimise() {
    int size = outputs * (d + 1);
    double[] x = new double[size];
    double[] best = x;
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0, idle = 0; step < 400 && idle < 3; step++) {
      double[] gradient = new double[size];
      double[][] hessian = new double[size][size];
      double value = evaluate(x, gradient, hessian);
      if (Data.norm(gradient) < least) {
        least = Data.norm(gradient);
        best = x;
      }
      double[] direction = eliminate(hessian, gradient.clone());
      idle = Data.dot(direction, gradient) <= 1e-20 * Math.abs(value) ? idle + 1 : 0;
      x = bisect(x, direction, Data.dot(direction, gradient));
    }
    return best;
  }

  /** Goes against the direction: the whole way if the slope allows, else to near its zero. */
  private double[] bisect(double[] x, double[] direction, double slope) {
    double low = 0;
    double high = 2;
    double[] next = x.clone();
    for (int probe = 0; probe < 200; probe++) {
      double t = (low + high) / 2;
      Arrays.setAll(next, j -> x[j] - t * direction[j]);
      double[] gradient = new double[x.length];
      evaluate(next, gradient, null);
      double left = Data.dot(gradient, direction);
      if (Math.abs(left) <= 0.01 * slope || (probe == 0 && left > 0) || high - low < 1e-3 * low) {
        break;
      }
      low = left > 0 ? t : low;
      high = left > 0 ? high : t;
    }
    return next;
  }

  private double evaluate(double[] x, double[] gradient, double[][] hessian) {
    double value = 0;
    double[] errors = new double[x.length];
    double[] z = new double[outputs];
    double[] first = new double[outputs];
    double[][] second = new double[outputs][outputs];
    for (int i = 0; i < a.length; i++) {
      if (weights[i] == 0) {
        continue;
      }
      double[] row = a[i];
      double[] zErrors = new double[outputs];
      Arrays.fill(z, 0);
      for (int p = 0; p < x.length; p++) {
        accumulate(z, zErrors, p / (d + 1), row[p % (d + 1)], x[p]);
      }
      Arrays.setAll(z, c -> z[c] + zErrors[c]);
      value += weights[i] * loss.at(i, z, first, second);
      for (int p = 0; p < x.length; p++) {
        accumulate(gradient, errors, p, row[p % (d + 1)], weights[i] * first[p / (d + 1)]);
        for (int c = 0; hessian != null && c < outputs; c++) {
          double factor = weights[i] * second[p / (d + 1)][c] * row[p % (d + 1)];
          for (int j = 0; j <= d; j++) {
            hessian[p][c * (d + 1) + j] += factor * row[j];
          }
        }
      }
    }
    for (int p = 0; p < x.length; p++) {
      double penalty = p % (d + 1) < d ? lambda : 0;
      value += penalty * x[p] * x[p] / 2;
      gradient[p] = gradient[p] + penalty * x[p] + errors[p];
      if (hessian != null) {
        double diagonal = hessian[p][p] * (1 + 1e-13) + penalty;
        hessian[p][p] = diagonal > 0 ? diagonal : 1e-14;
      }
    }
    return value;
  }

  /** Adds a product to a sum, and the rounding errors of both steps to another. */
  private static void accumulate(double[] sums, double[] errors, int at, double x, double y) {
    double product = x * y;
    double sum = sums[at] + product;
    double part = sum - sums[at];
    errors[at] += Math.fma(x, y, -product) + (sums[at] - (sum - part)) + (product - part);
    sums[at] = sum;
  }

  /** Solves a positive definite system by Gaussian elimination, destroying both arguments. */
  static double[] eliminate(double[][] matrix, double[] right) {
    int n = right.length;
    for (int p = 0; p < n; p++) {
      for (int i = p + 1; i < n; i++) {
        double factor = matrix[i][p] / matrix[p][p];
        for (int j = p; j < n; j++) {
          matrix[i][j] -= factor * matrix[p][j];
        }
        right[i] -= factor * right[p];
      }
    }
    for (int i = n - 1; i >= 0; i--) {
      for (int j = i + 1; j < n; j++) {
        right[i] -= matrix[i][j] * right[j];
      }
      right[i] /= matrix[i][i];
    }
    return right;
  }
}

package io.lowspan.bench.fit;

import io.lowspan.bench.fit.Job.Form;
import io.lowspan.bench.fit.Job.Output;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The judge: {@code |grad F(x)| / (lambda |x|)}, which bounds the relative error of x. It uses
 * plain loops in double precision, and nothing of the kernels or the solver.
 */
final class ErrorBound {
  private static final int PARTS = 8;

  private final Job job;
  private final StoredData data;
  private final List<Output> outputs;
  private final int rows;
  private final boolean sparse;

  ErrorBound(Job job, StoredData data) {
    this.job = job;
    this.data = data;
    this.outputs = job.outputs();
    this.rows = job.data().rows();
    this.sparse = job.data().isSparse();
  }

  /**
   * Returns the largest bound of independent outputs, or softmax's one in the Frobenius norm. The
   * best intercept for x is found here, since the bound holds only with it.
   */
  double of(double[][] x) {
    if (x.length != outputs.size() || x[0].length != job.data().columns()) {
      throw new IllegalArgumentException("the coefficients have the wrong shape");
    }
    double[][] gradient = timesTranspose(slopes(margins(x)));
    double worst = 0;
    double gradientSquares = 0;
    double squares = 0;
    for (int k = 0; k < x.length; k++) {
      double lambda = outputs.get(k).lambda();
      addMultiple(lambda, x[k], gradient[k]);
      double gradientSquare = dot(gradient[k], gradient[k]) / (lambda * lambda);
      worst = Math.max(worst, gradientSquare / dot(x[k], x[k]));
      gradientSquares += gradientSquare;
      squares += dot(x[k], x[k]);
    }
    double bound = Math.sqrt(job.form() == Form.SOFTMAX ? gradientSquares / squares : worst);
    return Double.isNaN(bound) ? Double.POSITIVE_INFINITY : bound;
  }

  private double[][] margins(double[][] x) {
    double[][] margins = new double[x.length][rows];
    IntStream.range(0, PARTS)
        .parallel()
        .forEach(part -> {
          StoredData.Row a = data.newRow();
          for (int row = start(part); row < start(part + 1); row++) {
            a.moveTo(row);
            for (int k = 0; k < x.length; k++) {
              margins[k][row] = sparse ? sparseDot(a, x[k]) : dot(a.values, x[k]);
            }
          }
        });
    return margins;
  }

  /** Returns the derivatives of each output's mean loss with respect to its margins. */
  private double[][] slopes(double[][] margins) {
    double[][] slopes = new double[margins.length][rows];
    if (job.form() == Form.SOFTMAX) {
      IntStream.range(0, rows).parallel().forEach(row -> subtractLogSum(margins, row));
    }
    for (int k = 0; k < margins.length; k++) {
      Output output = outputs.get(k);
      int[] training = job.trainingRows(output);
      double intercept = job.intercept() ? bestIntercept(margins, k, training) : 0;
      for (int row : training) {
        slopes[k][row] = slope(margins, k, row, intercept) / training.length;
      }
    }
    return slopes;
  }

  /** Makes a row's margins the logarithms of its probabilities. */
  private static void subtractLogSum(double[][] margins, int row) {
    double largest = Arrays.stream(margins).mapToDouble(z -> z[row]).max().orElseThrow();
    double logSum =
        largest
            + Math.log(Arrays.stream(margins).mapToDouble(z -> Math.exp(z[row] - largest)).sum());
    for (double[] z : margins) {
      z[row] -= logSum;
    }
  }

  private double slope(double[][] margins, int k, int row, double intercept) {
    double margin = margins[k][row] + intercept;
    double target = data.target(row, outputs.get(k).label());
    return switch (job.form()) {
      case RIDGE -> margin - target;
      case LOGISTIC -> -target / (1 + Math.exp(target * margin));
      case SOFTMAX -> Math.exp(margin) - (target + 1) / 2;
    };
  }

  /** Bisects the summed slope, which rises with the intercept. */
  private double bestIntercept(double[][] margins, int k, int[] training) {
    if (job.form() == Form.SOFTMAX) {
      throw new UnsupportedOperationException("softmax's intercepts are coupled");
    }
    double high = 50 + Arrays.stream(margins[k]).map(Math::abs).max().orElseThrow();
    double low = -high;
    for (int step = 0; step < 60; step++) {
      double middle = (low + high) / 2;
      if (Arrays.stream(training).mapToDouble(row -> slope(margins, k, row, middle)).sum() > 0) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  private double[][] timesTranspose(double[][] slopes) {
    List<double[][]> parts =
        IntStream.range(0, PARTS)
            .parallel()
            .mapToObj(part -> timesTranspose(slopes, part))
            .toList();
    double[][] sum = parts.getFirst();
    for (double[][] part : parts.subList(1, PARTS)) {
      for (int k = 0; k < sum.length; k++) {
        addMultiple(1, part[k], sum[k]);
      }
    }
    return sum;
  }

  private double[][] timesTranspose(double[][] slopes, int part) {
    double[][] sum = new double[slopes.length][job.data().columns()];
    StoredData.Row a = data.newRow();
    for (int row = start(part); row < start(part + 1); row++) {
      a.moveTo(row);
      for (int k = 0; k < slopes.length; k++) {
        if (sparse) {
          for (int i = 0; i < a.values.length; i++) {
            sum[k][a.columns[i]] += slopes[k][row] * a.values[i];
          }
        } else {
          addMultiple(slopes[k][row], a.values, sum[k]);
        }
      }
    }
    return sum;
  }

  private int start(int part) {
    return (int) ((long) rows * part / PARTS);
  }

  private static double sparseDot(StoredData.Row a, double[] x) {
    double sum = 0;
    for (int i = 0; i < a.values.length; i++) {
      sum += a.values[i] * x[a.columns[i]];
    }
    return sum;
  }

  static double dot(double[] a, double[] b) {
    // Four sums, because one would wait on each addition.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return s0 + s1 + s2 + s3;
  }

  private static void addMultiple(double factor, double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      y[i] += factor * x[i];
    }
  }
}

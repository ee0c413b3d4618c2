package io.lowspan.solver.internal.space;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.data.ColumnMoments;
import io.lowspan.solver.internal.rows.Entries;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;

/**
 * The variables that the solver works in: those of the matrix whose column j is {@code (A_j -
 * mean_j) * scale_j}. That matrix is never formed, and the choice changes only how fast the solver
 * converges, not the problem. A vector ends with its intercept.
 */
public final class Coordinates {
  /** Columns count as unevenly scaled when the largest variance exceeds this many medians. */
  private static final double UNEVEN = 100;

  private final double[] mean;
  private final double[] scale;
  private final boolean centred;
  private final boolean scaled;

  private Coordinates(double[] mean, double[] scale, boolean centred) {
    this.mean = mean;
    this.scale = scale;
    this.centred = centred;
    boolean any = false;
    for (double factor : scale) {
      any |= factor != 1;
    }
    this.scaled = any;
  }

  /**
   * Chooses coordinates for columns that the problem divides by {@code divisors}.
   *
   * @param centre allowed only with a free intercept, which absorbs the means
   * @param equalise whether to shrink columns that dwarf the rest. It helps on sparse and on tall
   *     data; on wide data it would spoil the penalty, which there is most of the curvature.
   */
  public static Coordinates choose(
      ColumnMoments moments, double[] divisors, boolean centre, boolean equalise, double lambda) {
    int d = divisors.length;
    double[] variance = new double[d];
    Arrays.setAll(variance, j -> moments.variance()[j] / (divisors[j] * divisors[j]));
    boolean shrink = equalise && isUneven(variance);
    double[] scale = new double[d];
    for (int j = 0; j < d; j++) {
      scale[j] = (shrink ? 1 / Math.sqrt(1 + variance[j] / (UNEVEN * lambda)) : 1) / divisors[j];
    }
    return new Coordinates(centre ? moments.mean() : new double[d], scale, centre);
  }

  /** Returns the coordinates that change nothing. */
  static Coordinates raw(int columns) {
    return new Coordinates(new double[columns], Vectors.filled(columns, 1), false);
  }

  /** Returns whether a few columns vary far more than the typical one. */
  public static boolean isUneven(double[] variance) {
    double largest = 0;
    for (double v : variance) {
      largest = Math.max(largest, v);
    }
    int varying = 0;
    int small = 0;
    for (double v : variance) {
      varying += v > 0 ? 1 : 0;
      small += v > 0 && v * UNEVEN < largest ? 1 : 0;
    }
    return varying > 0 && 2 * small >= varying;
  }

  public int columns() {
    return scale.length;
  }

  public boolean isCentred() {
    return centred;
  }

  /**
   * Returns these coordinates with only the columns centred whose mean exceeds their size, so that
   * sparse columns stay sparse.
   */
  public Coordinates centredBeyond(double[] sizes) {
    double[] kept = new double[mean.length];
    Arrays.setAll(kept, j -> Math.abs(mean[j]) * scale[j] > sizes[j] ? mean[j] : 0);
    return new Coordinates(kept, scale, centred);
  }

  /** Describes coefficients of these outputs and columns, where -1 is the intercept's. */
  public Entries entries(int[] outputs, int[] columns) {
    double[] shifts = new double[columns.length];
    double[] scales = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      shifts[k] = columns[k] < 0 ? 0 : mean[columns[k]];
      scales[k] = columns[k] < 0 ? 1 : scale[columns[k]];
    }
    return new Entries(outputs, columns, shifts, scales);
  }

  public double mean(int column) {
    return mean[column];
  }

  public double scale(int column) {
    return scale[column];
  }

  /** Returns an entry of the centred and scaled matrix from the raw one. */
  public double entry(int column, double raw) {
    return (raw - mean[column]) * scale[column];
  }

  /** Returns the coefficients and intercepts that give a point's margins from the raw columns. */
  public double[][] toRaw(double[][] point) {
    int d = scale.length;
    double[][] raw = new double[point.length][d + 1];
    for (int c = 0; c < point.length; c++) {
      for (int j = 0; j < d; j++) {
        raw[c][j] = point[c][j] * scale[j];
      }
      raw[c][d] = point[c][d] - (centred ? Vectors.dot(mean, raw[c], 0, d) : 0);
    }
    return raw;
  }

  /** Undoes {@link #toRaw(double[][])}, in place. */
  public void fromRaw(double[][] raw) {
    int d = scale.length;
    for (double[] vector : raw) {
      vector[d] += Vectors.dot(mean, vector, 0, d);
      for (int j = 0; j < d; j++) {
        vector[j] /= scale[j];
      }
    }
  }

  /** Turns gradients with respect to the raw coefficients into ones in these coordinates. */
  public void pullBack(double[][] gradient) {
    int d = scale.length;
    for (double[] vector : gradient) {
      double total = vector[d];
      for (int j = 0; j < d; j++) {
        vector[j] = (vector[j] - mean[j] * total) * scale[j];
      }
    }
  }

  /** As {@link #pullBack(double[][])}, for the columns of {@code A^T G} and the sums of G. */
  void pullBack(MatrixView product, double[] sums, Context context) {
    if (centred) {
      MatrixView row = MatrixView.of(sums, 1, sums.length);
      Blas.gemm(-1, MatrixView.of(mean), row, 1, product, context);
    }
    scaleRows(product, context);
  }

  /** Turns directions into raw coefficients, in place, and returns their intercepts. */
  double[] makeRaw(MatrixView directions, Context context) {
    scaleRows(directions, context);
    double[] offsets = new double[directions.columns()];
    if (centred) {
      Blas.gemv(
          -1, directions.transposed(), MatrixView.of(mean), 0, MatrixView.of(offsets), context);
    }
    return offsets;
  }

  private void scaleRows(MatrixView matrix, Context context) {
    for (int j = 0; scaled && j < scale.length; j++) {
      Blas.scale(scale[j], matrix.row(j), context);
    }
  }
}

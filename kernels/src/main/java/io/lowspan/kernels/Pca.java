package io.lowspan.kernels;

import io.lowspan.kernels.internal.range.Operator;
import io.lowspan.kernels.internal.range.TruncatedSvd;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;

/**
 * Principal components, by {@link Svd#truncated} of rows that are centred without a copy. The rules
 * of {@link Blas} hold here too. An empty matrix, NaN and infinity throw {@link
 * IllegalArgumentException}, and a result that overflows {@link ArithmeticException}.
 */
public final class Pca {
  private Pca() {}

  /**
   * For m rows of n columns, writes their mean (n), the k largest variances, as many as that vector
   * holds, and their axes (n x k). Variances are over m - 1. A row's scores are {@code (row - mean)
   * axes}.
   *
   * @return the bound of {@link Svd#truncated} for the centred rows, whose singular values are
   *     {@code sqrt((m - 1) variance)}
   */
  public static double decompose(
      MatrixView a, MatrixView mean, MatrixView variances, MatrixView axes, long seed) {
    try (Context context = Engine.forOneCall()) {
      return decompose(a, mean, variances, axes, seed, context);
    }
  }

  /**
   * As {@link #decompose(MatrixView, MatrixView, MatrixView, MatrixView, long)}, with a context.
   */
  public static double decompose(
      MatrixView a,
      MatrixView mean,
      MatrixView variances,
      MatrixView axes,
      long seed,
      Context context) {
    return decompose(a, mean, variances, axes, seed, TruncatedSvd.TOLERANCE, context);
  }

  /**
   * As {@link #decompose(MatrixView, MatrixView, MatrixView, MatrixView, long)}, with a tolerance
   * in place of 1e-4, and a context.
   */
  public static double decompose(
      MatrixView a,
      MatrixView mean,
      MatrixView variances,
      MatrixView axes,
      long seed,
      double tolerance,
      Context context) {
    return TruncatedSvd.principalAxes(
        Operator.of(a), mean, variances, axes, seed, tolerance, context);
  }

  /**
   * As {@link #decompose(MatrixView, MatrixView, MatrixView, MatrixView, long)}, for sparse rows.
   */
  public static double decompose(
      CsrView a, MatrixView mean, MatrixView variances, MatrixView axes, long seed) {
    try (Context context = Engine.forOneCall()) {
      return decompose(a, mean, variances, axes, seed, context);
    }
  }

  /** As {@link #decompose(CsrView, MatrixView, MatrixView, MatrixView, long)}, with a context. */
  public static double decompose(
      CsrView a,
      MatrixView mean,
      MatrixView variances,
      MatrixView axes,
      long seed,
      Context context) {
    return decompose(a, mean, variances, axes, seed, TruncatedSvd.TOLERANCE, context);
  }

  /**
   * As {@link #decompose(CsrView, MatrixView, MatrixView, MatrixView, long)}, with a tolerance in
   * place of 1e-4, and a context.
   */
  public static double decompose(
      CsrView a,
      MatrixView mean,
      MatrixView variances,
      MatrixView axes,
      long seed,
      double tolerance,
      Context context) {
    return TruncatedSvd.principalAxes(
        Operator.of(a), mean, variances, axes, seed, tolerance, context);
  }
}

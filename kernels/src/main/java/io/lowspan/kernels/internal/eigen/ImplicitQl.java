package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.runtime.Block;
import org.jspecify.annotations.Nullable;

/**
 * The implicitly shifted QL iteration: for eigenvalues alone, and for the small tridiagonal blocks
 * that division ends in.
 */
final class ImplicitQl {
  static final int LARGEST = SmallVectors.LARGEST;
  private static final int MOST_SWEEPS_EACH = 60;

  private final SmallVectors vectors = new SmallVectors();
  private double[] couplings = new double[0];

  /**
   * Replaces the diagonal from {@code first} on by eigenvalues, and writes their vectors to any
   * rows.
   */
  void solve(
      double[] diagonal,
      double[] offDiagonal,
      int first,
      int size,
      double negligible,
      @Nullable Block rows) {
    vectors.reset(rows == null ? 0 : size);
    couplings = couplings.length < size ? new double[size] : couplings;
    System.arraycopy(offDiagonal, first, couplings, 0, size);
    couplings[size - 1] = 0;
    for (int top = 0, sweeps = 0; top < size; ) {
      int bottom = top;
      while (Math.abs(couplings[bottom]) > negligible) {
        bottom++;
      }
      if (bottom == top) {
        top++;
      } else if (++sweeps > MOST_SWEEPS_EACH * size) {
        throw new ArithmeticException("the QL iteration did not converge");
      } else {
        sweep(diagonal, first, top, bottom);
      }
    }
    if (rows != null) {
      vectors.store(rows, first);
    }
  }

  /** Chases a bulge from the bottom to the top, with Wilkinson's shift from the top corner. */
  private void sweep(double[] d, int first, int top, int bottom) {
    double[] e = couplings;
    double halfGap = (d[first + top + 1] - d[first + top]) / 2;
    double reach = Math.copySign(Math.sqrt(halfGap * halfGap + e[top] * e[top]), halfGap);
    double lead = d[first + bottom] - d[first + top] + e[top] * e[top] / (halfGap + reach);
    double sine = 1;
    double cosine = 1;
    double moved = 0;
    for (int i = bottom - 1; i >= top; i--) {
      double bulge = sine * e[i];
      double coupling = cosine * e[i];
      double length = Math.sqrt(bulge * bulge + lead * lead);
      e[i + 1] = length;
      double lowerEntry = d[first + i + 1] - moved;
      if (length < 0x1p-500) { // The block has split, and the next sweep takes it from there.
        d[first + i + 1] = lowerEntry;
        e[bottom] = 0;
        return;
      }
      sine = bulge / length;
      cosine = lead / length;
      double turn = (d[first + i] - lowerEntry) * sine + 2 * cosine * coupling;
      moved = sine * turn;
      d[first + i + 1] = lowerEntry + moved;
      lead = cosine * turn - coupling;
      vectors.rotate(i, i + 1, cosine, -sine);
    }
    d[first + top] -= moved;
    e[top] = lead;
    e[bottom] = 0;
  }
}

package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.runtime.Block;
import java.util.Arrays;

/** The implicitly shifted QL iteration, for the small tridiagonal blocks that division ends in. */
final class ImplicitQl {
  static final int LARGEST = 16;
  private static final int MOST_SWEEPS = 60 * LARGEST;

  private final double[] vectors = new double[LARGEST * LARGEST];
  private final double[] couplings = new double[LARGEST];

  /**
   * Replaces the diagonal from {@code first} on by eigenvalues, and writes their vectors as rows.
   */
  void solve(
      double[] diagonal, double[] offDiagonal, int first, int size, double negligible, Block rows) {
    Arrays.fill(vectors, 0);
    for (int i = 0; i < size; i++) {
      vectors[i * LARGEST + i] = 1;
      couplings[i] = i + 1 < size ? offDiagonal[first + i] : 0;
    }
    for (int top = 0, sweeps = 0; top < size; ) {
      int bottom = top;
      while (Math.abs(couplings[bottom]) > negligible) {
        bottom++;
      }
      if (bottom == top) {
        top++;
      } else if (++sweeps > MOST_SWEEPS) {
        throw new ArithmeticException("the QL iteration did not converge");
      } else {
        sweep(diagonal, first, top, bottom);
      }
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        rows.set(first + i, first + j, vectors[i * LARGEST + j]);
      }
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
      rotate(i * LARGEST, cosine, sine);
    }
    d[first + top] -= moved;
    e[top] = lead;
    e[bottom] = 0;
  }

  private void rotate(int row, double cosine, double sine) {
    for (int j = 0; j < LARGEST; j++) {
      double upper = vectors[row + j];
      double lower = vectors[row + LARGEST + j];
      vectors[row + j] = cosine * upper - sine * lower;
      vectors[row + LARGEST + j] = sine * upper + cosine * lower;
    }
  }
}

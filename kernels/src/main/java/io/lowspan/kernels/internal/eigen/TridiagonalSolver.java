package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.Precision;

/**
 * The eigenproblem of a tridiagonal matrix of norm about 1. With vectors, it is Cuppen's divide and
 * conquer.
 */
final class TridiagonalSolver {
  private final ImplicitQl iteration = new ImplicitQl();
  private final RankOneMerge merger = new RankOneMerge();
  private double negligible;

  /** Replaces the diagonal by the eigenvalues, ascending. */
  void values(double[] diagonal, double[] offDiagonal, int n, Precision precision) {
    iteration.solve(
        diagonal,
        offDiagonal,
        0,
        n,
        precision.epsilon() / 2 * largest(diagonal, offDiagonal, n),
        null);
    sort(diagonal, n);
  }

  /** Replaces the diagonal by eigenvalues, fills rows with their vectors, and returns the order. */
  int[] solve(double[] diagonal, double[] offDiagonal, Block rows, Engine engine) {
    negligible = 2 * rows.precision().epsilon() * largest(diagonal, offDiagonal, rows.rows);
    merger.begin(diagonal, negligible, rows, null);
    solve(diagonal, offDiagonal, 0, rows.rows, rows, engine);
    return merger.order;
  }

  static double largest(double[] diagonal, double[] offDiagonal, int n) {
    double largest = 0;
    for (int i = 0; i < n; i++) {
      largest =
          Math.max(
              largest, Math.max(Math.abs(diagonal[i]), i + 1 < n ? Math.abs(offDiagonal[i]) : 0));
    }
    return largest;
  }

  /**
   * Unlike the JDK's sort this allocates nothing, and it costs less than finding the values did.
   */
  static void sort(double[] values, int n) {
    for (int i = 1; i < n; i++) {
      double value = values[i];
      int j = i;
      for (; j > 0 && values[j - 1] > value; j--) {
        values[j] = values[j - 1];
      }
      values[j] = value;
    }
  }

  private void solve(
      double[] values, double[] offDiagonal, int first, int end, Block rows, Engine engine) {
    if (end - first <= ImplicitQl.LARGEST) {
      iteration.solve(values, offDiagonal, first, end - first, negligible / 4, rows);
      merger.solved(first, end);
      return;
    }
    int middle = first + Math.ceilDiv(end - first, 2 * ImplicitQl.LARGEST) * ImplicitQl.LARGEST;
    double coupling = offDiagonal[middle - 1];
    values[middle - 1] -= Math.abs(coupling);
    values[middle] -= Math.abs(coupling);
    solve(values, offDiagonal, first, middle, rows, engine);
    solve(values, offDiagonal, middle, end, rows, engine);
    for (int i = first; i < end; i++) {
      merger.z[i] =
          Math.sqrt(0.5)
              * (i < middle
                  ? rows.get(i, middle - 1)
                  : Math.copySign(1, coupling) * rows.get(i, middle));
    }
    merger.merge(first, middle, end, end, 2 * Math.abs(coupling), engine);
  }
}

package io.lowspan.kernels.internal.factor;

import io.lowspan.kernels.SingularMatrixException;
import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/**
 * Tells a small pivot of LU from one that is only rounding. A pivot is compared with the terms that
 * made it, so the scales of rows and columns do not matter.
 */
final class PivotCheck {
  /** A pivot above this share of the matrix's entries is taken on trust. */
  private static final double SUSPECT = 0x1p-10;

  /** A pivot within this many epsilons of its terms is lost. */
  private static final double LOST = 4;

  private double suspect;

  /** The next pivot below this share of its own terms is compared with all the terms. */
  private double doubtful;

  void begin(double largest, Precision precision) {
    suspect = SUSPECT * largest;
    doubtful = Math.sqrt(precision.epsilon());
  }

  /** Takes the factors as far as row and column j. */
  void require(Block a, int j, Engine engine) {
    double pivot = Math.abs(a.get(j, j));
    double terms = 0;
    for (int k = 0; pivot <= suspect && k < j; k++) {
      terms += Math.abs(a.get(j, k) * a.get(k, j));
    }
    double lost = LOST * a.precision().epsilon();
    if (pivot <= lost * terms || pivot < Checks.smallestDivisor(a.precision())) {
      throw new SingularMatrixException(j, a.get(j, j));
    }
    if (pivot < doubtful * terms) {
      // That takes j^2 steps, so only a new low gets it.
      doubtful = pivot / terms / 2;
      if (lost * sensitivity(a, j, engine) >= 1) {
        throw new SingularMatrixException(j, a.get(j, j));
      }
    }
  }

  /**
   * An error E in the matrix moves pivot j by the share {@code y^T E x}, where y is row j of the
   * inverse of L, and x column j of U's. Returns the size of that if each term of {@code L U} is
   * off by its own size, at random.
   */
  private static double sensitivity(Block a, int j, Engine engine) {
    Scratch scratch = engine.scratch();
    int mark = scratch.mark();
    int n = j + 1;
    Block factors = Copy.staged(scratch.part(a, 0, 0, n, n), Precision.F64, scratch);
    Block x = scratch.allocateGapless(Precision.F64, n, 1);
    Block y = scratch.allocateGapless(Precision.F64, n, 1);
    Block terms = scratch.allocateGapless(Precision.F64, n, 1);
    for (int i = 0; i < n; i++) {
      x.set(i, 0, i == j ? 1 : 0);
      y.set(i, 0, i == j ? 1 : 0);
    }
    TriangularSolve.solve(false, factors, x, engine);
    TriangularSolve.solve(false, true, scratch.transposed(factors), y, engine);
    double sum = 0;
    for (int k = 0; k < n; k++) {
      for (int i = 0; i < n; i++) {
        terms.set(i, 0, i < k ? 0 : i == k ? y.get(k, 0) : y.get(i, 0) * factors.get(i, k));
      }
      double left = Sweep.norm(terms, engine);
      for (int i = 0; i < n; i++) {
        terms.set(i, 0, i < k ? 0 : factors.get(k, i) * x.get(i, 0));
      }
      sum = Math.hypot(sum, left * Sweep.norm(terms, engine));
    }
    scratch.release(mark);
    return sum;
  }
}

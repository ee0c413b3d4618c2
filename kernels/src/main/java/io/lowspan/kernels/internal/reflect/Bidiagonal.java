package io.lowspan.kernels.internal.reflect;

import io.lowspan.kernels.internal.dense.Copy;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;

/** Reduces a tall or square matrix to an upper bidiagonal one, by reflections from both sides. */
@SuppressWarnings("NullAway.Init") // Every use begins by setting the fields.
public final class Bidiagonal {
  private final Reduction reduction = new Reduction();
  private double[] diagonal = new double[0];
  private double[] offDiagonal = new double[0];
  private double[] leftTaus = new double[0];
  private double[] rightTaus = new double[0];
  private Block left;
  private Block right;

  public double[] diagonal() {
    return diagonal;
  }

  public double[] offDiagonal() {
    return offDiagonal;
  }

  /**
   * Takes the matrix's columns as scratch rows with zero padding, and keeps the reflectors there
   * and on the stack.
   */
  public void reduce(Block columns, Engine engine) {
    Scratch scratch = engine.scratch();
    int n = columns.rows;
    if (diagonal.length < n) {
      diagonal = new double[n];
      offDiagonal = new double[n];
      leftTaus = new double[n];
      rightTaus = new double[n];
    }
    left = columns;
    right = scratch.allocate(columns.precision(), n, n);
    Copy.zero(right);
    int mark = scratch.mark();
    reduction.begin(columns, true, scratch);
    for (int j = 0; j < n; j++) {
      reduction.bringUpToDate(j);
      diagonal[j] = Householder.make(columns, j, 0, j, Line.paddedEnd(columns), leftTaus, j);
      if (j + 1 < n) {
        reduction.reflectLaterRows(j, leftTaus[j], engine);
        offDiagonal[j] = reduction.reflectColumn(j, right, rightTaus);
        reduction.endStep(j, engine);
      }
    }
    scratch.release(mark);
  }

  /**
   * Turns the bidiagonal matrix's singular vectors, in rows with zero padding, into the original's.
   */
  public void reflectBack(Block leftRows, Block rightRows, Engine engine) {
    Householder.apply(left, leftTaus, left.rows, false, leftRows, engine);
    Householder.apply(right, rightTaus, right.rows - 1, false, rightRows, engine);
  }
}

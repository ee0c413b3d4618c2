package io.lowspan.solver.internal.working;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.rows.Entries;

/**
 * The rows, as some of their columns see them. A vector has a number for each column that is held,
 * in the order of {@link #held}, and then the intercept. The methods are otherwise those of {@link
 * RowSums}.
 */
public interface WorkingColumns {
  /** Forms the Hessian of one moment. */
  interface Hessians {
    /** See {@link RowSums#addHessian}. */
    void add(Entries entries, int from, MatrixView out);
  }

  /**
   * Holds at least these columns, which rise. Returns false, and changes nothing, if there is no
   * room.
   */
  boolean hold(int[] columns);

  int[] held();

  void setMargins(int problem, double[][] point);

  void setDirection(int problem, double[][] change);

  double[][] gradient(int problem);

  double[][] gradientChange(int problem);

  Hessians hessians(int problem);

  /** Returns whether {@link #hessians} stay as they were when the margins move. */
  boolean keepsHessians();

  /**
   * Returns about how many gradients and directions cost as much as the Hessian in so many entries.
   */
  double hessianInSteps(int entries);
}

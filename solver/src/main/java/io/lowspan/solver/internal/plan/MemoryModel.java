package io.lowspan.solver.internal.plan;

import io.lowspan.solver.internal.loss.Smoothness;

/** What the parts of a fit take, in bytes. The estimate, the plan and the charges all follow it. */
public final class MemoryModel {
  public static final int MOST_PAIRS = 20;

  /** The most variables in the factor of a working set. */
  public static final int MOST_FACTORED = 2500;

  /** The most workspace that a thread's kernels keep, besides what grows with the sketch. */
  public static final double THREAD_BYTES = 12 << 20;

  /** The most rows that a sketch or a feature map buffers at a time. */
  public static final double BUFFERED_ROWS = 4096;

  /** The padding of a native row, in elements. */
  public static final int PADDING = 16;

  private MemoryModel() {}

  /** Returns Q, B and the factors at their peak, when growth holds the old and the new at once. */
  public static double sketchBytes(double rows, double columns, double m, int outputs) {
    double sides = 3 * rows + 5 * columns + 2 * Math.min(rows, BUFFERED_ROWS);
    return Double.BYTES * (m + PADDING) * (sides + (outputs + 8) * (m + PADDING));
  }

  /**
   * Returns the heap for the outputs' margins and their derivatives, and for vectors of this
   * length.
   */
  public static double outputBytes(int outputs, double rows, double length, Smoothness shape) {
    return Double.BYTES
        * (double) outputs
        * ((shape == Smoothness.KINKED ? 8 : 6) * rows + 8 * length);
  }

  /** Returns the heap for one step and change of gradient. */
  public static double pairBytes(int outputs, double length) {
    return 2 * Double.BYTES * (double) outputs * length;
  }

  /** Returns the heap for outputs that have all their pairs. */
  public static double mostHeapBytes(int outputs, double rows, double length, Smoothness shape) {
    return outputBytes(outputs, rows, length, shape)
        + (MOST_PAIRS + 1) * pairBytes(outputs, length);
  }
}

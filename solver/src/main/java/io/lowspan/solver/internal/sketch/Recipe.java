package io.lowspan.solver.internal.sketch;

import io.lowspan.kernels.Context;

/** How the columns of a sketch are drawn. */
public record Recipe(TestMatrix.Source source, int powerSteps, long seed, boolean oblivious) {
  /** Returns {@code count} more columns for a sketch of n rows that has {@code kept}. */
  public TestMatrix draw(int n, int kept, int count, Context context) {
    TestMatrix.Columns columns = new TestMatrix.Columns(n, kept, count, seed);
    // With a row to each column, signs span everything and any other choice could only lose digits.
    return count == n && !oblivious ? new Buckets(columns, context) : source.draw(columns);
  }
}

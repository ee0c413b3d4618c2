package io.lowspan.solver.internal.solve;

/**
 * The size of a problem, as its costs depend on it.
 *
 * @param entries the values that one read goes through
 * @param flopsPerEntry what a read spends on making values that are not stored
 * @param rank the most columns that a sketch can use
 */
public record Extent(
    int rows, int columns, double entries, boolean sparse, double flopsPerEntry, int rank) {
  public Extent withRank(int other) {
    return new Extent(rows, columns, entries, sparse, flopsPerEntry, other);
  }
}

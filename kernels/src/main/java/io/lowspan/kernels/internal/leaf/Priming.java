package io.lowspan.kernels.internal.leaf;

/**
 * Gets long leaves compiled sooner, and in the right way.
 *
 * <p>HotSpot compiles a method in mid-loop when its loop count outruns its call count. For a tile
 * that compilation boxes every accumulator, takes seconds, and holds up the proper one. So a leaf's
 * first calls are each joined by some that return at once and only raise the call count.
 */
public final class Priming {
  private static final int PRIMED_CALLS = 5000;

  private static final int PRIMED_SERIES_CALLS = 500;

  /** By shape. Races between threads only change how many idle calls are made. */
  private final int[] calls = new int[100];

  /** Returns how many idle calls should go before one with the given number of loop steps. */
  public int idleCalls(int shape, int steps) {
    if (calls[shape] >= PRIMED_CALLS) {
      return 0;
    }
    calls[shape]++;
    return 8 + steps / 4;
  }

  /**
   * As {@link #idleCalls}, for a leaf that evaluates a series. Each of its steps is as slow as
   * several calls of a tile until it is compiled, so its first calls must count for more.
   */
  public int idleCallsOfSeries(int leaf, int steps) {
    return calls[leaf] >= PRIMED_SERIES_CALLS ? 0 : 4 * idleCalls(leaf, 4 * steps);
  }
}

package io.lowspan.solver.internal.run;

/** Checks the size of the large arrays that a model keeps on the heap. */
public final class Heap {
  private static final long MOST_ARRAY_ELEMENTS = Integer.MAX_VALUE - 8;

  private Heap() {}

  /**
   * Returns {@code rows * columns}.
   *
   * @throws IllegalArgumentException if that is too many for an array, or for half of the heap
   */
  public static int elements(String what, long rows, long columns, int bytes, String remedy) {
    long elements = rows * columns;
    if (elements > Math.min(MOST_ARRAY_ELEMENTS, Runtime.getRuntime().maxMemory() / 2 / bytes)) {
      throw new IllegalArgumentException(
          "%s, %d x %d, need %d MiB of heap; %s or a larger heap"
              .formatted(what, rows, columns, (elements >> 20) * bytes, remedy));
    }
    return (int) elements;
  }
}

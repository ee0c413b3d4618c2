package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;

/**
 * Elementary functions, of whole vectors and in place if x is y; and transforms of random words, in
 * whole groups of {@link Threefry#GROUP}.
 */
public abstract class Functions {
  public abstract void exp(int count, MemorySegment x, long xAt, MemorySegment y, long yAt);

  public abstract void log(int count, MemorySegment x, long xAt, MemorySegment y, long yAt);

  public abstract void cos(int count, MemorySegment x, long xAt, MemorySegment y, long yAt);

  /** Box-Muller. In each run of 32 words, the i-th gives a radius and the (i + 16)-th its angle. */
  public abstract void gaussians(int count, int[] words, MemorySegment y, long yAt);

  /** Takes the leading 24 bits from {@code words} and, in f64, 29 more from {@code lowWords}. */
  public abstract void uniforms(int count, int[] words, int[] lowWords, MemorySegment y, long yAt);

  public abstract void signs(int count, int[] words, MemorySegment y, long yAt);
}

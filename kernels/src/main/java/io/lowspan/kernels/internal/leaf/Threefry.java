package io.lowspan.kernels.internal.leaf;

/** The counter-based generator Threefry-4x32-20, which needs no multiply-high instruction. */
public abstract class Threefry {
  /** The words that 16 counters give. Their layout is the same at every vector width. */
  public static final int GROUP = 64;

  protected static final int PARITY = 0x1BD11BDA;

  /**
   * Fills whole groups. Word w of the counter {@code (firstCounter + i, c1, c2, c3)} goes to {@code
   * 64 (i / 16) + 16 w + i % 16}. The key is the seed and then the stream, low halves first.
   */
  public abstract void generate(
      int count, int firstCounter, int c1, int c2, int c3, long seed, long stream, int[] words);
}

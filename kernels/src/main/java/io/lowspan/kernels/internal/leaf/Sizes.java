package io.lowspan.kernels.internal.leaf;

/** The sizes at which the drivers cut their work, and choose between ways of doing it. */
public final class Sizes {
  /** Processors with 32 vector registers also have the larger L2 caches. */
  private static final boolean LARGE = Platform.REGISTERS == 32;

  /** Below this many multiply-adds, handing work to another thread costs more than it saves. */
  public static final long SHARED_WORK = 400_000;

  /** Up to this many multiply-adds, a scalar loop is faster than copying an operand into shape. */
  public static final int SCALAR_WORK = 256;

  /** The longest side of a product whose operands are not packed. */
  public static final int SMALL_SIDE = 128;

  /** The largest triangles that are factored, and solved with, where they lie. */
  public static final int SMALL_FACTOR = 12;

  public static final int SMALL_SOLVE = 32;

  /** A packed block of B: about half the L2 cache. */
  public static final int PACKED_BYTES = (LARGE ? 576 : 256) << 10;

  /** An A that must be copied is copied again for each block of columns, so those are wider. */
  public static final int STAGED_DEPTH = LARGE ? 384 : 256;

  /** Keeps a task's rectangle of C in the L3 cache between blocks of depth. */
  public static final int TASK_ROWS = 2048;

  /** The rows of A that are copied at a time: whole tiles, and long runs if A is by columns. */
  public static final int STAGED_ROWS = 24;

  public static final int TRANSPOSED_BYTES = LARGE ? 960 : 384;

  /**
   * The most of a row of A that one tile takes. Longer chains of additions gather more rounding,
   * and shorter ones make more passes over C, whose loads no prefetch hides.
   */
  public static final int CHAIN_BYTES = 4096;

  /** The copy of a band of an A on the heap. */
  public static final int BAND_BYTES = 8 << 20;

  /** The packed columns that a dot product keeps in the L2 cache. */
  public static final int DOT_BYTES = 384 << 10;

  /** Narrow blocks leave more of a factorisation to the product, which is the faster part. */
  public static final int CHOLESKY_BLOCK = LARGE ? 128 : 64;

  public static final int SOLVE_BLOCK = 128;
  public static final int LU_BLOCK = 128;
  public static final int QR_BLOCK = 64;

  private Sizes() {}
}

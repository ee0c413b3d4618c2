package io.lowspan.kernels.internal.leaf;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Inner products straight on the caller's arrays, which are all of this precision. */
public abstract class ArrayLoops {
  /** The rows that a product takes together. */
  public static final int ROWS = 6;

  /**
   * Returns the array behind a segment, or null unless it is writable, aligned and of this type.
   */
  public abstract @Nullable Object arrayOf(MemorySegment memory);

  /** Returns where in its array a view starts. */
  public static int indexOf(MatrixView view) {
    return (int) (view.segment().address() >> (view.precision() == Precision.F32 ? 2 : 3));
  }

  /** Has the bits of {@link Loops#dot}. */
  public abstract double dot(int count, Object x, int xAt, Object y, int yAt);

  /**
   * Computes {@code y = alpha A x + beta y} for an A by rows. If beta is 0, the old y does not
   * matter. An array of {@link #ROWS} elements as {@code room} spares a new thread its buffers.
   */
  public abstract void multiply(
      int rows,
      int columns,
      double alpha,
      Object a,
      int aAt,
      int aRow,
      Object x,
      int xAt,
      double beta,
      Object y,
      int yAt,
      @Nullable Object room);
}

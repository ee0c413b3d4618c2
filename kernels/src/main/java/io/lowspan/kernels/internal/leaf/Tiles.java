package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** The register tiles of a matrix product, and how to cut a matrix into them. */
public abstract class Tiles implements Gate.Leaf {
  /** The most rows of any tile. */
  public static final int MOST_ROWS = 8;

  /**
   * The bytes between two steps of A and of B in a strip tile. Each is an odd number of cache
   * lines, holds 256 elements, and has three bits set: with two, C2 would no longer hoist the
   * bounds checks.
   */
  public static final long STRIP_STEP_F32 = 19 * 64;

  public static final long STRIP_STEP_F64 = 35 * 64;

  /** Elements in a vector: the fewest columns of a tile. */
  public final int lanes;

  /** The most columns of a tile. */
  public final int width;

  /** The size of an element. */
  public final int bytes;

  /**
   * A step that no depth comes near. Left to itself, C2 issues all the loads of a step first, and
   * with 16 registers then spills a sum. It moves nothing across an exit from the loop, so the
   * fullest tiles have a few exits at such steps, at the price of one instruction each.
   */
  public static final int NEVER = 2_000_000_000;

  private static final int MOST_VECTORS = 4;

  private final LoopProduct twin;
  private final int laneBits;
  private final boolean packed;

  /** By vectors, the most rows; and by vectors and rows, the gate of the lowest tile for them. */
  private final int[] tallest = new int[MOST_VECTORS + 1];

  private final Gate[] gates = new Gate[(MOST_VECTORS + 1) * 16];

  /**
   * @param shapes each its rows times ten, plus its vectors; the lower ones first
   * @param packed whether B holds a last vector that overlaps in a place of its own
   */
  @SuppressWarnings("this-escape") // Gates call back only once they have had work.
  protected Tiles(
      LoopProduct twin, int lanes, int vectors, int bytes, boolean packed, int... shapes) {
    this.twin = twin;
    this.lanes = lanes;
    this.laneBits = Integer.numberOfTrailingZeros(lanes);
    this.width = lanes * vectors;
    this.bytes = bytes;
    this.packed = packed;
    for (int shape : shapes) {
      // Beside its sums, a tile needs a few registers for its operands.
      if (shape / 10 * (shape % 10) <= Platform.REGISTERS * 3 / 4) {
        Gate gate = new Gate(this, shape, LoopProduct.UNIT_NANOS, Gate.TILE_NANOS);
        while (tallest[shape % 10] < shape / 10) {
          gates[16 * (shape % 10) + ++tallest[shape % 10]] = gate;
        }
      }
    }
  }

  /** Returns the stride that strip tiles need, for elements of this size. */
  public static long stripStep(int bytes) {
    return bytes == Float.BYTES ? STRIP_STEP_F32 : STRIP_STEP_F64;
  }

  /** Returns the width of the next tile, such that what remains is no narrower than a vector. */
  public final int nextColumns(int remaining) {
    return remaining <= width ? remaining : remaining <= width + lanes ? width - lanes : width;
  }

  /** Returns the height of the next strip of tiles across a matrix of the given width. */
  public final int nextRows(int remaining, int columns) {
    int most = tallest[vectorsOf(Math.min(columns, width))];
    // A last strip of one or two rows would run at half speed, so it takes two from this one.
    return remaining <= most ? remaining : (most > 4 && remaining <= most + 2) ? most - 2 : most;
  }

  private int vectorsOf(int columns) {
    return Math.max(1, (columns + lanes - 1) >> laneBits);
  }

  private Gate mainGate(int rows, int columns) {
    int vectors = vectorsOf(nextColumns(columns));
    return gates[16 * vectors + nextRows(rows, vectors * lanes)];
  }

  /** Returns the gate of a tile that covers the product at once, or whole in two halves. */
  private @Nullable Gate onlyGate(int rows, int columns) {
    if (rows == 0 || columns == 0 || columns > width) {
      return null;
    }
    int vectors = vectorsOf(columns);
    if (rows <= tallest[vectors]) {
      return gates[16 * vectors + rows];
    }
    Gate half = rows <= 2 * tallest[vectors] ? gates[16 * vectors + rows / 2] : null;
    return (half != null && half.variant / 10 * 2 == rows) ? half : null;
  }

  /** Returns whether the tile that does most of such a product is compiled. */
  public final boolean areReady(int rows, int columns) {
    return mainGate(rows, columns).isOpen();
  }

  /** Returns whether tiles are to compute a product. If not, the {@link #twin} must, as a whole. */
  public final boolean admit(int rows, int columns, int depth) {
    return admits(mainGate(rows, columns), rows, columns, depth);
  }

  private boolean admits(Gate gate, int rows, int columns, int depth) {
    return gate.isOpen() || gate.admits(LoopProduct.units(rows, columns, depth, bytes));
  }

  public final LoopProduct twin() {
    return twin;
  }

  @Override
  public final void rehearse(Gate gate, MemorySegment memory, int size) {
    int shape = gate.variant;
    compute(
        shape,
        shape / 10,
        shape % 10 * lanes,
        size,
        1,
        memory,
        0,
        Stage.ROW,
        bytes,
        memory,
        0,
        Stage.ROW,
        size % 2,
        memory,
        Stage.OUT,
        Stage.ROW);
  }

  /** Runs the vector code of a shape down all the rows. With no depth it does nothing. */
  protected abstract void compute(
      int shape,
      int rows,
      int columns,
      int depth,
      double alpha,
      MemorySegment a,
      long aAt,
      long aRow,
      long aStep,
      MemorySegment b,
      long bAt,
      long bStep,
      double beta,
      MemorySegment c,
      long cAt,
      long cRow);

  /**
   * Computes one tile of {@code C = alpha A B + beta C}, with {@code depth > 0}. Each element is
   * one chain of multiply-adds in depth order, so its bits do not depend on the tile that it falls
   * in. If beta is 0, the old C does not matter. Rows of B and C are contiguous.
   */
  public final void multiply(
      int rows,
      int columns,
      int depth,
      double alpha,
      MemorySegment a,
      long aAt,
      long aRow,
      long aStep,
      MemorySegment b,
      long bAt,
      long bStep,
      double beta,
      MemorySegment c,
      long cAt,
      long cRow) {
    multiply(
        gates[16 * vectorsOf(columns) + rows],
        rows,
        columns,
        depth,
        alpha,
        a,
        aAt,
        aRow,
        aStep,
        b,
        bAt,
        bStep,
        beta,
        c,
        cAt,
        cRow);
  }

  private void multiply(
      Gate gate,
      int rows,
      int columns,
      int depth,
      double alpha,
      MemorySegment a,
      long aAt,
      long aRow,
      long aStep,
      MemorySegment b,
      long bAt,
      long bStep,
      double beta,
      MemorySegment c,
      long cAt,
      long cRow) {
    int shape = admits(gate, rows, columns, depth) ? gate.variant : standIn(gate.variant % 10);
    if (shape > 0) {
      compute(
          shape, rows, columns, depth, alpha, a, aAt, aRow, aStep, b, bAt, bStep, beta, c, cAt,
          cRow);
    } else {
      multiplyByTwin(
          rows, columns, depth, alpha, a, aAt, aRow, aStep, b, bAt, bStep, beta, c, cAt, cRow);
    }
  }

  /** Returns a compiled shape of so many vectors, or 0. Any height is far faster than the twin. */
  private int standIn(int vectors) {
    for (int rows = tallest[vectors]; rows > 0; rows--) {
      if (gates[16 * vectors + rows].isOpen()) {
        return gates[16 * vectors + rows].variant;
      }
    }
    return 0;
  }

  private void multiplyByTwin(
      int rows,
      int columns,
      int depth,
      double alpha,
      MemorySegment a,
      long aAt,
      long aRow,
      long aStep,
      MemorySegment b,
      long bAt,
      long bStep,
      double beta,
      MemorySegment c,
      long cAt,
      long cRow) {
    // In a panel, the columns after the last whole vector end the next one.
    int whole = packed ? columns & -lanes : columns;
    for (int j = 0; j < columns; j += whole) {
      long from = bAt + (j == 0 ? 0 : 2L * j + lanes - columns) * bytes;
      twin.multiply(
          rows,
          Math.min(whole, columns - j),
          depth,
          alpha,
          a,
          aAt,
          aRow,
          aStep,
          b,
          from,
          bStep,
          bytes,
          beta,
          c,
          cAt + (long) j * bytes,
          cRow,
          -LoopProduct.NO_BOUND,
          LoopProduct.NO_BOUND);
    }
  }

  /** As {@link #multiply}, for any number of rows and at least a vector of columns, not packed. */
  public final void multiplyAll(
      int rows,
      int columns,
      int depth,
      double alpha,
      MemorySegment a,
      long aAt,
      long aRow,
      long aStep,
      MemorySegment b,
      long bAt,
      long bStep,
      double beta,
      MemorySegment c,
      long cAt,
      long cRow) {
    Gate only = onlyGate(rows, columns);
    if (only != null) {
      multiply(
          only, rows, columns, depth, alpha, a, aAt, aRow, aStep, b, bAt, bStep, beta, c, cAt,
          cRow);
      return;
    }
    if (rows > 0 && columns > 0 && !admit(rows, columns, depth)) {
      twin.multiply(
          rows,
          columns,
          depth,
          alpha,
          a,
          aAt,
          aRow,
          aStep,
          b,
          bAt,
          bStep,
          bytes,
          beta,
          c,
          cAt,
          cRow,
          -LoopProduct.NO_BOUND,
          LoopProduct.NO_BOUND);
      return;
    }
    for (int j = 0, count; j < columns; j += count) {
      count = nextColumns(columns - j);
      int vectors = vectorsOf(count);
      int most = tallest[vectors];
      int rest = rows % most;
      Gate last = gates[16 * vectors + (rest == 0 ? most : rest)];
      // Two low tiles may hold what a tall one and a nearly empty one would.
      int height = last.variant / 10;
      int upper =
          height == most ? 0 : rows - rest - (rows > most && most + rest <= 2 * height ? most : 0);
      long from = bAt + (long) j * bytes;
      long to = cAt + (long) j * bytes;
      if (upper > 0) {
        multiply(
            gates[16 * vectors + most],
            upper,
            count,
            depth,
            alpha,
            a,
            aAt,
            aRow,
            aStep,
            b,
            from,
            bStep,
            beta,
            c,
            to,
            cRow);
      }
      if (rows > 0) {
        multiply(
            last,
            rows - upper,
            count,
            depth,
            alpha,
            a,
            aAt + upper * aRow,
            aRow,
            aStep,
            b,
            from,
            bStep,
            beta,
            c,
            to + upper * cRow,
            cRow);
      }
    }
  }
}

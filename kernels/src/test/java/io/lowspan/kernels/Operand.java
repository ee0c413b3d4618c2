package io.lowspan.kernels;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Order;
import io.lowspan.memory.Precision;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.random.RandomGenerator;

/** A matrix inside a margin of NaN, which shows any stray read or write. */
final class Operand {
  /** Where and how an operand is stored. */
  enum Layout {
    ROWS,
    COLUMNS,
    GAPLESS,
    HEAP_ROWS,
    HEAP_COLUMNS;

    static Layout random(RandomGenerator random) {
      return random.nextInt(3) == 0 ? ROWS : values()[random.nextInt(values().length)];
    }
  }

  private static final int MARGIN = 24;

  final MatrixView view;
  private final MemorySegment memory;
  private final MemorySegment original;
  private final Layout layout;

  Operand(Reference values, Precision precision, Layout layout) {
    this.layout = layout;
    boolean byColumns = layout == Layout.COLUMNS || layout == Layout.HEAP_COLUMNS;
    int stride = (byColumns ? values.rows : values.columns) + (layout == Layout.GAPLESS ? 0 : 3);
    int elements = (byColumns ? values.columns : values.rows) * stride + 2 * MARGIN;
    if (layout == Layout.HEAP_ROWS || layout == Layout.HEAP_COLUMNS) {
      memory =
          precision == Precision.F32
              ? MemorySegment.ofArray(new float[elements])
              : MemorySegment.ofArray(new double[elements]);
    } else {
      memory = Arena.ofAuto().allocate((long) elements * precision.bytes());
    }
    memory.fill((byte) -1);
    view =
        place(
            memory,
            precision,
            values.rows,
            values.columns,
            byColumns ? Order.BY_COLUMNS : Order.BY_ROWS,
            stride);
    for (int i = 0; i < values.rows; i++) {
      for (int j = 0; j < values.columns; j++) {
        view.set(i, j, values.get(i, j));
      }
    }
    original = MemorySegment.ofArray(new byte[(int) memory.byteSize()]).copyFrom(memory);
  }

  Operand(Reference values, Precision precision, RandomGenerator random) {
    this(values, precision, Layout.random(random));
  }

  /** An output that starts as NaN. */
  static Operand blank(int rows, int columns, Precision precision, RandomGenerator random) {
    return new Operand(new Reference(rows, columns, (_, _) -> Double.NaN), precision, random);
  }

  /** Returns the contents, after checking that nothing around them was written. */
  Reference result() {
    MemorySegment expected =
        MemorySegment.ofArray(new byte[(int) memory.byteSize()]).copyFrom(original);
    int bytes = view.precision().bytes();
    boolean byColumns = layout == Layout.COLUMNS || layout == Layout.HEAP_COLUMNS;
    for (int line = 0; line < (byColumns ? view.columns() : view.rows()); line++) {
      long length = byColumns ? view.rows() : view.columns();
      long at =
          (MARGIN + line * (length == 0 ? 0 : byColumns ? view.columnStride() : view.rowStride()))
              * bytes;
      MemorySegment.copy(memory, at, expected, at, length * bytes);
    }
    assertEquals(-1, expected.mismatch(memory), () -> "a write outside the " + this);
    return Reference.of(view);
  }

  void assertUnchanged() {
    assertEquals(-1, original.mismatch(memory), () -> "a write to the input, a " + this);
  }

  private static MatrixView place(
      MemorySegment memory, Precision precision, int rows, int columns, Order order, int stride) {
    return MatrixView.of(
        memory.asSlice((long) MARGIN * precision.bytes()), precision, rows, columns, order, stride);
  }

  @Override
  public String toString() {
    return view + " in " + layout;
  }
}

package io.lowspan.formats.internal.array;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** Finds NaN and infinity at the speed of memory. */
final class FiniteCheck {
  record Place(int row, int column) {}

  private FiniteCheck() {}

  /** Returns the first element, in the order of memory, that is not finite. */
  static Optional<Place> firstFault(MatrixView matrix) {
    if (matrix.columnStride() != 1) {
      return firstFault(matrix.transposed())
          .map(place -> new Place(/* row= */ place.column(), /* column= */ place.row()));
    }
    int columns = matrix.columns();
    int bytes = matrix.precision().bytes();
    for (int row = 0; row < matrix.rows(); row++) {
      long start = row * matrix.rowStride() * bytes;
      boolean finite =
          matrix.precision() == Precision.F32
              ? floatsAreFinite(matrix.segment(), start, columns)
              : doublesAreFinite(matrix.segment(), start, columns);
      for (int column = 0; !finite && column < columns; column++) {
        if (!Double.isFinite(matrix.get(row, column))) {
          return Optional.of(new Place(row, column));
        }
      }
    }
    return Optional.empty();
  }

  // An exponent of all ones carries into the sign bit. Without a branch, the loops vectorise.
  private static boolean floatsAreFinite(MemorySegment data, long start, int count) {
    int carries = 0;
    for (int i = 0; i < count; i++) {
      carries |= (data.get(JAVA_INT_UNALIGNED, start + 4L * i) & (0xFF << 23)) + (1 << 23);
    }
    return carries >= 0;
  }

  private static boolean doublesAreFinite(MemorySegment data, long start, int count) {
    long carries = 0;
    for (int i = 0; i < count; i++) {
      carries |= (data.get(JAVA_LONG_UNALIGNED, start + 8L * i) & (0x7FFL << 52)) + (1L << 52);
    }
    return carries >= 0;
  }
}

package io.lowspan.memory;

import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;

/** Moves a view's elements to and from arrays and text. */
final class Elements {
  /** The rows or columns that are shown at each end. */
  private static final int SHOWN = 4;

  private static final MathContext DIGITS = new MathContext(6);

  private Elements() {}

  static void fill(MatrixView view, double value) {
    requireWritable(view);
    boolean byRows = view.columnStride() == 1;
    for (int line = 0; line < (byRows ? view.rows() : view.columns()); line++) {
      for (int k = 0; k < (byRows ? view.columns() : view.rows()); k++) {
        view.set(byRows ? line : k, byRows ? k : line, value);
      }
    }
  }

  /** Copies a whole array into the view, or out of it. */
  static void copy(MemorySegment array, Precision precision, MatrixView view, boolean inwards) {
    long length = array.byteSize() / precision.bytes();
    if (length != (long) view.rows() * view.columns()) {
      throw new IllegalArgumentException(
          "an array of " + length + " elements is not a " + view.shape());
    }
    if (inwards) {
      requireWritable(view);
    }
    MatrixView other = MatrixView.of(array, precision, view.rows(), view.columns());
    MatrixView from = inwards ? other : view;
    if (other.overlaps(view)) {
      from = MatrixView.of(from.toArray(), view.rows(), view.columns());
    }
    copy(from, inwards ? view : other);
  }

  private static void copy(MatrixView from, MatrixView to) {
    long bytes = to.precision().bytes();
    boolean alike =
        from.precision() == to.precision()
            && from.columnStride() == 1
            && to.columnStride() == 1
            && to.columns() > 4;
    for (int i = 0; i < to.rows(); i++) {
      if (alike) {
        MemorySegment.copy(
            from.segment(),
            i * from.rowStride() * bytes,
            to.segment(),
            i * to.rowStride() * bytes,
            to.columns() * bytes);
      }
      for (int j = 0; !alike && j < to.columns(); j++) {
        to.set(i, j, from.get(i, j));
      }
    }
  }

  static void checkRows(double[][] rows, MatrixView view) {
    if (rows.length != view.rows()) {
      throw new IllegalArgumentException(rows.length + " rows are not a " + view.shape());
    }
    checkLengths(rows, view.columns());
  }

  static void checkLengths(double[][] rows, int columns) {
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != columns) {
        throw new IllegalArgumentException(
            "row " + i + " has " + rows[i].length + " elements, not " + columns);
      }
    }
  }

  private static void requireWritable(MatrixView view) {
    if (view.segment().isReadOnly()) {
      throw new IllegalArgumentException("the " + view.shape() + " is read-only");
    }
  }

  static String text(MatrixView view) {
    MemorySegment memory = view.segment();
    if (memory.byteSize() == 0
        || !memory.scope().isAlive()
        || !memory.isAccessibleBy(Thread.currentThread())) {
      return view.shape();
    }
    List<List<String>> cells =
        shown(view.rows())
            .mapToObj(i ->
                shown(view.columns())
                    .mapToObj(j -> i < 0 || j < 0 ? "..." : text(view.get(i, j)))
                    .toList())
            .toList();
    int width = cells.stream().flatMap(List::stream).mapToInt(String::length).max().orElse(0);
    StringBuilder text = new StringBuilder(view.shape());
    for (List<String> row : cells) {
      text.append('\n');
      row.forEach(cell -> text.repeat(' ', 2 + width - cell.length()).append(cell));
    }
    return text.toString();
  }

  /** Returns the indices to show, with -1 for a gap. */
  private static IntStream shown(int count) {
    return count <= 2 * SHOWN + 2
        ? IntStream.range(0, count)
        : IntStream.rangeClosed(0, 2 * SHOWN)
            .map(i -> i < SHOWN ? i : i == SHOWN ? -1 : count - 1 - 2 * SHOWN + i);
  }

  private static String text(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
    return Math.abs(value) < 1e6 && rounded.scale() < 0
        ? rounded.toPlainString()
        : rounded.toString();
  }
}

package io.lowspan.formats;

import io.lowspan.formats.internal.array.ArrayReader;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.text.LabelLines;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * The class labels, targets or weights in a file of their own: an IDX or {@code .npy} array, or
 * text with one label on each line, gzipped or not. Immutable, and on the heap.
 */
public final class LabelFile {
  private final List<double[]> numbers;
  private final List<String> text;

  private LabelFile(List<double[]> numbers, List<String> text) {
    this.numbers = numbers;
    this.text = text;
  }

  /**
   * Reads a whole file.
   *
   * @throws IOException if it is damaged, or a value is missing, NaN or infinite
   */
  public static LabelFile read(Path file) throws IOException {
    try (Source source = Source.open(file)) {
      if (ArrayReader.matches(source)) {
        return new LabelFile(readArray(source), List.of());
      }
      List<String> lines = LabelLines.read(source);
      return LabelLines.asNumbers(lines, source)
          .map(values -> new LabelFile(List.of(values), List.of()))
          .orElseGet(() -> new LabelFile(List.of(), List.copyOf(lines)));
    }
  }

  private static List<double[]> readArray(Source source) throws IOException {
    ArrayReader reader = new ArrayReader(source);
    try (Table table =
        new Table(reader.read(ReadOptions.defaults().withPrecision(Precision.F64)))) {
      MatrixView values = table.features();
      double[][] columns = new double[values.columns()][values.rows()];
      for (int row = 0; row < values.rows(); row++) {
        for (int column = 0; column < columns.length; column++) {
          columns[column][row] = values.get(row, column);
          // Rounding could merge two classes.
          if (reader.holdsLongs() && Math.abs(columns[column][row]) >= 0x1p53) {
            throw source.error("row " + (row + 1) + " holds an integer too large to keep exactly");
          }
        }
      }
      return List.of(columns);
    }
  }

  /** Returns the number of rows. */
  public int rows() {
    return isText() ? text.size() : numbers.getFirst().length;
  }

  /** Returns the number of values in each row, which is 1 for text. */
  public int columns() {
    return isText() ? 1 : numbers.size();
  }

  /** Returns whether the labels are words rather than numbers. */
  public boolean isText() {
    return numbers.isEmpty();
  }

  /**
   * Returns the labels that are words.
   *
   * @throws IllegalStateException unless {@link #isText}
   */
  public List<String> text() {
    if (!isText()) {
      throw new IllegalStateException("the labels are numbers");
    }
    return text;
  }

  /**
   * Returns a copy of one column of numbers, counted from 0.
   *
   * @throws IllegalStateException if {@link #isText}
   */
  public double[] numbers(int column) {
    if (isText()) {
      throw new IllegalStateException("the labels are text");
    }
    return numbers.get(column).clone();
  }
}

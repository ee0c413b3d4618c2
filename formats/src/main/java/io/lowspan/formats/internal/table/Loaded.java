package io.lowspan.formats.internal.table;

import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Rows that have been read. One of {@code dense} and {@code sparse} is set.
 *
 * @param side each target's column and then any weights, copied to the heap when asked for
 * @param classes what the target's values count, if it holds words
 * @param dropped among the rows read
 * @param release frees the memory
 */
public record Loaded(
    @Nullable MatrixView dense,
    @Nullable CsrView sparse,
    IntFunction<double[]> side,
    List<String> classes,
    BitSet dropped,
    Schema schema,
    Runnable release) {

  public int rows() {
    return dense != null ? dense.rows() : Objects.requireNonNull(sparse).rows();
  }

  /** Returns the columns of a matrix, as {@link #side} gives them. */
  static IntFunction<double[]> columnsOf(MatrixView matrix) {
    return column -> {
      double[] values = new double[matrix.rows()];
      Arrays.setAll(values, row -> matrix.get(row, column));
      return values;
    };
  }
}

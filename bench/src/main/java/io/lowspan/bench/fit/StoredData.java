package io.lowspan.bench.fit;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cached data set, mapped and read a row at a time. Sparse rows all have the same number of
 * entries, so their values and their columns are two dense arrays.
 */
final class StoredData implements AutoCloseable {
  static final String VALUES = "values.npy";
  static final String COLUMNS = "columns.npy";
  static final String LABELS = "labels.npy";

  /** A cursor for one thread. Entry i of the row is {@code values[i]} in {@code columns[i]}. */
  final class Row {
    final double[] values = new double[storedValues.columns()];
    final int[] columns = IntStream.range(0, values.length).toArray();

    void moveTo(int row) {
      if (storedColumns != null) {
        copyRow(storedColumns, row, values);
        Arrays.setAll(columns, i -> (int) values[i]);
      }
      copyRow(storedValues, row, values);
    }
  }

  private final Matrix storedValues;
  private final @Nullable Matrix storedColumns;
  private final double[] labels;

  StoredData(DataSpec spec, Path folder) throws IOException {
    labels = Npy.readRows(folder.resolve(LABELS))[0];
    storedValues = Matrix.map(folder.resolve(VALUES));
    storedColumns = spec.isSparse() ? Matrix.map(folder.resolve(COLUMNS)) : null;
  }

  Row newRow() {
    return new Row();
  }

  int label(int row) {
    return (int) labels[row];
  }

  /** Returns +1 if the row has this label, and otherwise -1. */
  double target(int row, int label) {
    return label(row) == label ? 1 : -1;
  }

  static void copyRow(MatrixView matrix, int row, double[] out) {
    MemorySegment from = matrix.row(row).segment();
    if (matrix.precision() == Precision.F64) {
      MemorySegment.copy(from, JAVA_DOUBLE_UNALIGNED, 0, out, 0, out.length);
    } else {
      for (int i = 0; i < out.length; i++) {
        out[i] = from.getAtIndex(JAVA_FLOAT_UNALIGNED, i);
      }
    }
  }

  @Override
  public void close() {
    storedValues.close();
    if (storedColumns != null) {
      storedColumns.close();
    }
  }
}

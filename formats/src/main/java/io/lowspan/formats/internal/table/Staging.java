package io.lowspan.formats.internal.table;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Rows of cells off the heap, as they were read: a number, a category's code, or NaN where a value
 * is missing. If no column holds words, this memory becomes the features.
 */
final class Staging implements AutoCloseable {
  private final Workspace memory;
  private final MatrixView features;
  private final MatrixView side;
  private final double[] doubles;
  private final float[] floats;
  private int rows;

  Staging(Precision precision, int capacity, int width, int sideWidth, MemoryBudget budget) {
    this.memory = Workspace.shared(budget);
    try {
      this.features = memory.matrix(precision, capacity, width);
      this.side = memory.matrix(Precision.F64, capacity, sideWidth);
    } catch (RuntimeException e) {
      memory.close();
      throw e;
    }
    this.doubles = new double[width];
    this.floats = new float[width];
  }

  /** Appends the features and then the side columns. */
  void add(double[] values) {
    int width = doubles.length;
    long at = offsetOf(rows);
    if (features.precision() == Precision.F64) {
      MemorySegment.copy(values, 0, features.segment(), JAVA_DOUBLE, at, width);
    } else {
      for (int k = 0; k < width; k++) {
        floats[k] = (float) values[k];
      }
      MemorySegment.copy(floats, 0, features.segment(), JAVA_FLOAT, at, width);
    }
    for (int k = width; k < values.length; k++) {
      side.set(rows, k - width, values[k]);
    }
    rows++;
  }

  /** Returns a row's features, in an array that is used again. */
  double[] row(int row) {
    long at = offsetOf(row);
    if (features.precision() == Precision.F64) {
      MemorySegment.copy(features.segment(), JAVA_DOUBLE, at, doubles, 0, doubles.length);
    } else {
      MemorySegment.copy(features.segment(), JAVA_FLOAT, at, floats, 0, floats.length);
      Arrays.setAll(doubles, k -> floats[k]);
    }
    return doubles;
  }

  private long offsetOf(int row) {
    return doubles.length == 0 ? 0 : row * features.rowStride() * features.precision().bytes();
  }

  /** Returns whether a column, counted as in {@link #add}, has any value. */
  boolean hasValues(int k) {
    MatrixView column =
        k < doubles.length ? features().column(k) : side().column(k - doubles.length);
    return IntStream.range(0, rows).anyMatch(row -> !Double.isNaN(column.get(row, 0)));
  }

  int rows() {
    return rows;
  }

  MatrixView features() {
    return features.block(0, 0, rows, features.columns());
  }

  MatrixView side() {
    return side.block(0, 0, rows, side.columns());
  }

  @Override
  public void close() {
    memory.close();
  }
}

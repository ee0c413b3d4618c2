package io.lowspan.solver.internal.file;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.kernel.CompactRows;
import io.lowspan.solver.internal.vector.Checks;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The rows of a kernel machine that are F32 or sparse, as its file holds them. */
final class RawRowsFile {
  private static final String PRECISION = "kernel.rows.precision";
  private static final String ENTRIES = "kernel.rows.entries";
  private static final String VALUES = "kernel_values.npy";
  private static final String STARTS = "kernel_starts.npy";
  private static final String INDICES = "kernel_indices.npy";

  private RawRowsFile() {}

  static boolean isIn(ModelProperties properties) {
    return properties.has(PRECISION);
  }

  static void describe(CompactRows rows, Map<String, Object> values) {
    values.put(PRECISION, Checks.word(rows.values().precision()));
    if (rows.isSparse()) {
      values.put(ENTRIES, rows.indices().length);
    }
  }

  static void write(CompactRows rows, ArchiveWriter archive) throws IOException {
    archive.array(VALUES, List.of(rows.values()), rows.values().rows());
    if (rows.isSparse()) {
      archive.indices(STARTS, rows.starts());
      archive.indices(INDICES, rows.indices());
    }
  }

  static CompactRows read(int rows, int columns, ModelProperties properties, ArchiveReader archive)
      throws IOException {
    Precision precision = properties.constant(PRECISION, Precision.values());
    boolean sparse = properties.has(ENTRIES);
    long count = sparse ? properties.whole(ENTRIES, 0) : (long) rows * columns;
    archive.requireRoom(VALUES, precision, count);
    MatrixView values = CompactRows.zeros(precision, (int) count);
    archive.array(VALUES, List.of(values), values.rows());
    int[] starts = sparse ? archive.indices(STARTS, rows + 1L, count) : new int[0];
    int[] indices = sparse ? archive.indices(INDICES, count, columns - 1) : new int[0];
    return new CompactRows(rows, columns, values, starts, indices);
  }
}

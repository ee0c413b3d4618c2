package io.lowspan.formats.internal.table;

import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import java.io.IOException;

/** A format that lists each row's entries. */
public non-sealed interface SparseReader extends FormatReader {
  /** The rows, and a number of entries that they cannot exceed. */
  record Size(int rows, long entries) {}

  Size size() throws IOException;

  default Precision precision() {
    return Precision.F64;
  }

  /** Returns the index of the first column, if the file does not declare its width; else -1. */
  default int indexBase() throws IOException {
    return -1;
  }

  /** Returns whether an index beyond a model's columns is normal, as the file has no width. */
  default boolean isOpenEnded() {
    return false;
  }

  /**
   * Starts to read the rows, once.
   *
   * @param indexBase for an open-ended file, unless the user chose one
   */
  SparseRows rows(int indexBase, MemoryBudget budget) throws IOException;
}

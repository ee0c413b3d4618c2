package io.lowspan.formats.internal.table;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;

/** One format's reader of a source. A new format implements one of the two kinds. */
public sealed interface FormatReader permits CellReader, SparseReader {
  String format();

  int columns() throws IOException;

  /** Returns every column's name, or none. */
  default List<String> names() {
    return List.of();
  }

  /** Returns the shape of the features in a row, last axis fastest, if the file gives one. */
  default List<Integer> featureAxes() {
    return List.of();
  }

  /** Returns the column that the format sets aside for labels. */
  default OptionalInt labelColumn() {
    return OptionalInt.empty();
  }

  /** Returns the column that would be the target, unless the file {@link #hasLabels}. */
  default int usualTarget() throws IOException {
    return labelColumn().orElse(columns() - 1);
  }

  /** Returns whether the file holds labels apart from its columns. */
  default boolean hasLabels() {
    return false;
  }
}

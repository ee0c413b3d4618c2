package io.lowspan.formats.internal.io;

import io.lowspan.formats.ReadOptions;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import java.io.IOException;
import java.util.Map;

/** One format's reader of a source whose header it has read. A new format implements this. */
public interface TableReader {
  /** What was read: {@code features} is {@code owner} or a view of it. */
  record Contents(
      Matrix owner, MatrixView features, Map<Integer, double[]> separated, int rowsInFile) {}

  String format();

  int columns();

  /** Reads the data, once. Frees what it allocated if it fails. */
  Contents read(ReadOptions options) throws IOException;
}

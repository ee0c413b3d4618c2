package io.lowspan.formats.internal.io;

import io.lowspan.formats.ReadOptions;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** One format's reader of a source whose header it has read. A new format implements this. */
public interface TableReader {
  /** What was read: {@code features} is {@code owner} or a view of it. */
  record Contents(
      Matrix owner, MatrixView features, Map<Integer, double[]> separated, int rowsInFile) {}

  String format();

  int columns();

  /** Returns the shape of the features in a row, last axis fastest. */
  List<Integer> featureAxes();

  /** Returns the column that the format sets aside for labels. */
  OptionalInt labelColumn();

  /** Reads the data, once. Frees what it allocated if it fails. */
  Contents read(ReadOptions options) throws IOException;
}

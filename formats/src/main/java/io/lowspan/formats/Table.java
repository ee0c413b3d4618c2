package io.lowspan.formats;

import io.lowspan.formats.internal.io.TableReader;
import io.lowspan.memory.MatrixView;

/** The finite numbers read from a {@link DataFile}. Owns their memory or mapping until closed. */
public final class Table implements AutoCloseable {
  private final TableReader.Contents contents;

  Table(TableReader.Contents contents) {
    this.contents = contents;
  }

  /**
   * Returns the columns that were neither separated nor ignored, in the file's order. The view may
   * be read-only, and is stored by columns if the file is.
   */
  public MatrixView features() {
    return contents.features();
  }

  /**
   * Returns a copy of one of the {@linkplain ReadOptions#withSeparateColumns separate columns}.
   *
   * @param column its place in the file, from 0
   * @throws IllegalArgumentException if it was not asked for
   */
  public double[] column(int column) {
    double[] values = contents.separated().get(column);
    if (values == null) {
      throw new IllegalArgumentException("column " + column + " was not read separately");
    }
    return values.clone();
  }

  /** Returns how many rows the file has, those past the row limit included. */
  public int rowsInFile() {
    return contents.rowsInFile();
  }

  /** Frees the features. A second call does nothing. */
  @Override
  public void close() {
    contents.owner().close();
  }
}

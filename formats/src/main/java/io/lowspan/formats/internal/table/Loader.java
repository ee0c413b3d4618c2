package io.lowspan.formats.internal.table;

import java.io.IOException;
import java.util.List;

/** Turns a reader's rows into matrices, all at once or a block at a time. */
public interface Loader {
  /** Returns a number of rows that the file cannot exceed, or the limit if that is less. */
  int mostRows(int limit) throws IOException;

  /** Returns how many rows make a block of a few megabytes. */
  int blockRows();

  /** Reads up to this many more rows; fewer only at the end. Frees its memory if it fails. */
  Loaded next(int rows) throws IOException;

  /** Records what the user should know of all the rows read. */
  void finish() throws IOException;

  /** Returns the copied cells of each row that the last block read. */
  default List<List<String>> copies() {
    return List.of();
  }
}

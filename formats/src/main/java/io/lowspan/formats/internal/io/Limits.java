package io.lowspan.formats.internal.io;

import java.io.IOException;

/** The most that a file may ask of a reader. Each is far above real use; the manual lists them. */
public final class Limits {
  public static final int LINE_CHARACTERS = 16 << 20;
  public static final int FIELD_CHARACTERS = 1 << 20;
  public static final int TABLE_COLUMNS = 200_000;
  public static final int SPARSE_COLUMNS = 1 << 26;
  public static final int SPARSE_ROW_ENTRIES = 1 << 22;

  /** Empty rows cost memory and no bytes of a sparse file, so only this many may be implied. */
  public static final int SPARSE_ROWS_BEYOND_ENTRIES = 1 << 22;

  public static final int CLASSES = 10_000;
  public static final int CATEGORIES = 100_000;

  /** The heap that all the categories of one file may take. */
  public static final long CATEGORY_BYTES = 64 << 20;

  private static final int INFLATION = 500;
  private static final long FREELY_INFLATED_BYTES = 256 << 20;

  private Limits() {}

  /** Each column that is read cell by cell costs some heap. */
  public static void checkCellColumns(int columns, Source source) throws IOException {
    if (columns > TABLE_COLUMNS) {
      throw source.error(
          "has %s columns; the limit is %s, unless it is an array of finite numbers to train on or to score"
              .formatted(columns, TABLE_COLUMNS));
    }
  }

  /** Refuses compressed data that grows as only filler does. */
  public static void checkInflation(long packed, long inflated, Source source) throws IOException {
    if (inflated > FREELY_INFLATED_BYTES && inflated / INFLATION > packed) {
      throw source.error(
          "inflates to more than %s times its size, which is the limit; if that is meant, store it uncompressed"
              .formatted(INFLATION));
    }
  }
}

package io.lowspan.formats.internal.table;

import java.io.IOException;
import java.util.Arrays;

/** A cursor over sparse rows. Values are finite; columns may come in any order, and repeat. */
public abstract class SparseRows {
  private int[] columns = new int[64];
  private double[] values = new double[64];
  private int count;

  /** Moves to the next row. */
  public final boolean next() throws IOException {
    count = 0;
    return read();
  }

  /** Adds the next row's entries. */
  protected abstract boolean read() throws IOException;

  /** Returns the row's label, if the file has labels. */
  public double label() {
    return Double.NaN;
  }

  protected final void add(int column, double value) {
    if (count == columns.length) {
      columns = Arrays.copyOf(columns, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    columns[count] = column;
    values[count++] = value;
  }

  public final int count() {
    return count;
  }

  /** Returns the entries' columns, from 0, in an array that the caller may overwrite. */
  public final int[] columns() {
    return columns;
  }

  public final double[] values() {
    return values;
  }
}

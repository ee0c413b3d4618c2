package io.lowspan.formats.internal.table;

import io.lowspan.memory.MatrixView;

/** The cells of a matrix, for formats that are stored by columns and so must be read whole. */
public final class MatrixCells extends Cells {
  private final MatrixView matrix;
  private int row = -1;

  public MatrixCells(MatrixView matrix, Want[] wants) {
    super(wants);
    this.matrix = matrix;
  }

  @Override
  public boolean next() {
    if (row + 1 == matrix.rows()) {
      return false;
    }
    row++;
    for (int column = 0; column < wants.length; column++) {
      setNumber(column, matrix.get(row, column));
    }
    return true;
  }

  @Override
  public String place() {
    return "row " + (row + 1);
  }
}

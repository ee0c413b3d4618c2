package io.lowspan.solver;

/** The features, labels or weights cannot be used. The message names the cause and the place. */
public final class InvalidDataException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final String problem;
  private final int row;
  private final int column;

  /** Describes a problem at a row and column, counted from 0; -1 stands for no particular one. */
  public InvalidDataException(String problem, int row, int column) {
    super(problem + place(row, column));
    this.problem = problem;
    this.row = row;
    this.column = column;
  }

  InvalidDataException(String problem) {
    this(problem, -1, -1);
  }

  /** Returns the message without the place. */
  public String problem() {
    return problem;
  }

  /** Returns the row, or -1. */
  public int row() {
    return row;
  }

  /** Returns the column, or -1. */
  public int column() {
    return column;
  }

  private static String place(int row, int column) {
    if (row < 0) {
      return column < 0 ? "" : " in column " + column + " (counting from 0)";
    }
    return " at row " + row + (column < 0 ? "" : ", column " + column) + " (counting from 0)";
  }
}

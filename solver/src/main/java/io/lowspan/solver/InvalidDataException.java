package io.lowspan.solver;

import java.util.Optional;

/** The features, labels or weights cannot be used. The message names the cause and the place. */
public final class InvalidDataException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final String problem;
  private final int row;
  private final int column;
  private final String field;

  /** Describes a problem at a row and column, counted from 0; -1 stands for no particular one. */
  public InvalidDataException(String problem, int row, int column) {
    super(problem + place(row, column));
    this.problem = problem;
    this.row = row;
    this.column = column;
    this.field = "";
  }

  /**
   * Describes a problem with a named field of a raw row, such as "has no value"; the row may be -1.
   */
  public InvalidDataException(String field, String problem, int row) {
    super("the field '" + field + "' " + problem + place(row, -1));
    this.problem = problem;
    this.row = row;
    this.column = -1;
    this.field = field;
  }

  /** Returns the name of the field at fault, if the problem is with one. */
  public Optional<String> field() {
    return field.isEmpty() ? Optional.empty() : Optional.of(field);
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

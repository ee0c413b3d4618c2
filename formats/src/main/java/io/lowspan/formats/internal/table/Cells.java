package io.lowspan.formats.internal.table;

import io.lowspan.formats.internal.text.Numerals;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A cursor over rows of cells. A cell is a number, a word, or missing, which is neither. */
public abstract class Cells {
  /** What the reader is to make of a column's cells. */
  public enum Want {
    NOTHING,
    /** A number, or else the word that stands in its place. */
    NUMBER,
    WORD
  }

  protected final Want[] wants;
  private final double[] numbers;
  private final @Nullable String[] words;

  protected Cells(Want[] wants) {
    this.wants = wants;
    this.numbers = new double[wants.length];
    this.words = new String[wants.length];
  }

  /** Moves to the next row. */
  public abstract boolean next() throws IOException;

  /** Returns where the row is, such as {@code line 7}. */
  public abstract String place();

  /** Returns whether a word would have been read as a number, had one been wanted. */
  public boolean isNumber(String word) {
    return !Double.isNaN(Numerals.plain(word));
  }

  /** Refuses, once all the rows have been read, a last one that should not be trained on. */
  public void checkLastRow() throws IOException {}

  /** Returns what else might explain a word among numbers, to follow the usual advice. */
  public String adviceOn(String word) {
    return "";
  }

  /** Returns the row's numbers, with NaN for any other cell. */
  public final double[] numbers() {
    return numbers;
  }

  /** Returns the word in a cell that is no number; null if it is missing. */
  public final @Nullable String word(int column) {
    return words[column];
  }

  protected final void setWord(int column, @Nullable String word) {
    numbers[column] = Double.NaN;
    words[column] = word;
  }

  /** Sets a cell of a typed format, where NaN stands for a missing value. */
  protected final void setNumber(int column, double value) {
    if (Double.isNaN(value)) {
      setWord(column, null);
    } else if (wants[column] == Want.WORD) {
      setWord(column, Numerals.format(value));
    } else {
      numbers[column] = value;
    }
  }
}

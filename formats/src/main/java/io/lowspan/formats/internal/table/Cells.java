package io.lowspan.formats.internal.table;

import io.lowspan.formats.internal.text.Numerals;
import io.lowspan.solver.internal.schema.Markers;
import io.lowspan.solver.internal.schema.Words;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A cursor over rows of cells. A cell is a number, a word, or missing, which is neither. */
public abstract class Cells {
  /** What the reader is to make of a column's cells. */
  public enum Want {
    NOTHING,
    /** A number, or else the word that stands in its place. */
    NUMBER,
    /** As {@link #NUMBER}, but a number also has its spelling as its word. */
    LABEL,
    WORD
  }

  /** Whether a row has anything in it. The cells of an empty one are not set. */
  public enum Row {
    FILLED,
    EMPTY,
    /** Empty, as are all that follow. */
    TRAILING
  }

  protected final Want[] wants;
  private final double[] numbers;
  private final @Nullable String[] words;
  private final @Nullable String[] markers;
  private final char[] units;

  /** The text of the columns that are copied, if the format has one; null for the others. */
  protected final @Nullable String[] copies;

  protected Cells(Want[] wants) {
    this.wants = wants;
    this.numbers = new double[wants.length];
    this.words = new String[wants.length];
    this.markers = new String[wants.length];
    this.units = new char[wants.length];
    this.copies = new String[wants.length];
  }

  /** Moves to the next row. */
  public abstract boolean next() throws IOException;

  /** Returns where the row is, such as {@code line 7}. */
  public abstract String place();

  public Row row() {
    return Row.FILLED;
  }

  /** Returns whether a word would have been read as a number, had one been wanted. */
  public boolean isNumber(String word) {
    return !Double.isNaN(Numerals.plain(word));
  }

  /** Returns whether a word is a number that the file's own notation or unit rules out. */
  public boolean hasRefused(String word) {
    return false;
  }

  /** Returns whether a word has lost a character to bytes that could not be decoded. */
  public boolean isDamaged(String word) {
    return false;
  }

  /** Refuses, once all the rows have been read, a last one that is no example to learn or test. */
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

  /**
   * Returns the marker such as NA in a cell that is no number. If the cell has a {@link #word} too,
   * the file sets it apart as one, and it is missing only among numbers.
   */
  public final @Nullable String marker(int column) {
    return markers[column];
  }

  /** Asks for a column's {@link #text} in every row. */
  public void copy(int column) {
    wants[column] = wants[column] == Want.NOTHING ? Want.WORD : wants[column];
  }

  /** Returns a copied cell as it was written, or else as it would be. */
  public final String text(int column) {
    String written = copies[column] != null ? copies[column] : words[column];
    return !Double.isNaN(numbers[column]) && copies[column] == null && wants[column] == Want.NUMBER
        ? Numerals.format(numbers[column])
        : Objects.toString(written, "");
  }

  /** Returns the currency or per cent sign of a column's numbers, or 0. */
  public final char unit(int column) {
    return units[column];
  }

  public final void setUnit(int column, char unit) {
    units[column] = unit;
  }

  /** Makes the cells of this row missing that hold one of the user's own markers. */
  public final void apply(Markers own) {
    for (int column = 0; own.hasOwn() && row() == Row.FILLED && column < wants.length; column++) {
      String word = words[column];
      if (Double.isNaN(numbers[column])
          ? word != null && own.isOwn(word)
          : own.isOwn(numbers[column])) {
        setWord(column, null);
      }
    }
  }

  protected final void setWord(int column, @Nullable String word) {
    numbers[column] = Double.NaN;
    words[column] = word;
    markers[column] = null;
  }

  protected final void setMarker(int column, String marker, boolean setApart) {
    setWord(column, setApart ? marker : null);
    markers[column] = marker;
  }

  /** Sets a number whose spelling is known. */
  protected final void setSpelled(int column, double value, String spelling) {
    setWord(column, spelling);
    if (wants[column] != Want.WORD) {
      numbers[column] = value;
    }
  }

  private boolean wantsSpelling(int column) {
    return wants[column] == Want.WORD || wants[column] == Want.LABEL;
  }

  /** Sets a cell of a typed format, where NaN stands for a missing value. */
  protected final void setNumber(int column, double value) {
    if (Double.isNaN(value)) {
      setWord(column, null);
    } else if (wantsSpelling(column)) {
      setSpelled(column, value, Numerals.format(value));
    } else {
      numbers[column] = value;
    }
  }

  /** As {@link #setNumber}, but spelled with the digits that a float has. */
  protected final void setFloat(int column, float value) {
    if (wantsSpelling(column) && !Float.isNaN(value)) {
      setSpelled(column, value, Numerals.format(Double.parseDouble(Float.toString(value))));
    } else {
      setNumber(column, value);
    }
  }

  /** Sets a string of a typed format, as a CSV file of the same table would be read. */
  protected final void setText(int column, String text) {
    String word = Words.tidy(text);
    if (word.isEmpty()) {
      setWord(column, null);
    } else {
      setSpelled(column, wants[column] == Want.WORD ? Double.NaN : Numerals.plain(word), word);
    }
  }
}

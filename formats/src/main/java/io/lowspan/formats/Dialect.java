package io.lowspan.formats;

import io.lowspan.solver.Column;
import io.lowspan.solver.Schema;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a file is written, for where its content does not tell. Immutable. Refusals name each setting
 * by its option in the {@code lowspan} command, which is given here.
 */
public final class Dialect {
  private static final String DETECTED = "detected";

  private @Nullable Character separator;
  private @Nullable Character decimalMark;
  private @Nullable Boolean header;
  private int skippedLines;
  private @Nullable Charset charset;
  private Set<String> missingWords = Set.of();
  private Set<String> realWords = Set.of();
  private boolean exactWords;
  private boolean quotes = true;
  private Column.@Nullable DateOrder dateOrder;
  private @Nullable Schema schema;
  private int indexBase = -1;
  private @Nullable String array;

  private Dialect() {}

  /** Returns the dialect that leaves everything to the file. */
  public static Dialect detected() {
    return new Dialect();
  }

  private Dialect with(Consumer<Dialect> change) {
    Dialect copy = new Dialect();
    copy.separator = separator;
    copy.decimalMark = decimalMark;
    copy.header = header;
    copy.skippedLines = skippedLines;
    copy.charset = charset;
    copy.missingWords = missingWords;
    copy.realWords = realWords;
    copy.exactWords = exactWords;
    copy.quotes = quotes;
    copy.dateOrder = dateOrder;
    copy.schema = schema;
    copy.indexBase = indexBase;
    copy.array = array;
    change.accept(copy);
    return copy;
  }

  /** {@code --separator}: an ASCII character. A space stands for any run of spaces and tabs. */
  public Dialect withSeparator(char separator) {
    if (separator > '~' || "\"\r\n".indexOf(separator) >= 0) {
      throw new IllegalArgumentException("a separator is ASCII, and no quote or line break");
    }
    return with(copy -> copy.separator = separator);
  }

  /** {@code --decimal}: a point or a comma. The other one may then separate thousands. */
  public Dialect withDecimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException("the decimal mark is '.' or ',', not '" + mark + "'");
    }
    return with(copy -> copy.decimalMark = mark);
  }

  /** {@code --header}: whether the first line that is not skipped names the columns. */
  public Dialect withHeader(boolean header) {
    return with(copy -> copy.header = header);
  }

  /** {@code --skip}: how many lines stand above a table. */
  public Dialect withSkippedLines(int lines) {
    if (lines < 0) {
      throw new IllegalArgumentException("cannot skip " + lines + " lines");
    }
    return with(copy -> copy.skippedLines = lines);
  }

  /** {@code --encoding}: for text with no byte order mark that is not UTF-8. */
  public Dialect withCharset(Charset charset) {
    Objects.requireNonNull(charset, "charset");
    return with(copy -> copy.charset = charset);
  }

  /** {@code --na}: more words or numbers that stand for a missing value. */
  public Dialect withMissingWords(Collection<String> words) {
    return with(copy -> copy.missingWords = Set.copyOf(words));
  }

  /** {@code --not-na}: usual markers of a missing value, such as NA, that are real words here. */
  public Dialect withRealWords(Collection<String> words) {
    return with(copy -> copy.realWords = Set.copyOf(words));
  }

  /** {@code --exact-words}: whether labels and categories differ whenever their spellings do. */
  public Dialect withExactWords(boolean exact) {
    return with(copy -> copy.exactWords = exact);
  }

  /** {@code --no-quotes}, if false: double quotes are ordinary characters. */
  public Dialect withQuotes(boolean quotes) {
    return with(copy -> copy.quotes = quotes);
  }

  /** {@code --date-order}: how a date such as 01/02/03 is to be read. */
  public Dialect withDateOrder(Column.DateOrder order) {
    Objects.requireNonNull(order, "order");
    return with(copy -> copy.dateOrder = order);
  }

  /** Says that the file is for a model, whose schema settles what the file leaves open. */
  public Dialect withSchema(Schema schema) {
    Objects.requireNonNull(schema, "schema");
    return with(copy -> copy.schema = schema);
  }

  /** {@code --index-base}: says that the file is LIBSVM text whose indices start at 0, or at 1. */
  public Dialect withIndexBase(int base) {
    if (base != 0 && base != 1) {
      throw new IllegalArgumentException("the index base is 0 or 1, not " + base);
    }
    return with(copy -> copy.indexBase = base);
  }

  /**
   * {@code --array}: the member of an {@code .npz} file that holds the data; a comma may add the
   * labels'.
   */
  public Dialect withArray(String name) {
    Objects.requireNonNull(name, "name");
    return with(copy -> copy.array = name);
  }

  /** Returns the separator, if one was chosen. */
  public Optional<Character> separator() {
    return Optional.ofNullable(separator);
  }

  /** Returns the decimal mark, if one was chosen. */
  public Optional<Character> decimalMark() {
    return Optional.ofNullable(decimalMark);
  }

  /** Returns whether there is a header, if that was said. */
  public Optional<Boolean> header() {
    return Optional.ofNullable(header);
  }

  /** Returns the number of lines to skip. */
  public int skippedLines() {
    return skippedLines;
  }

  /** Returns the encoding of text, if one was chosen. */
  public Optional<Charset> charset() {
    return Optional.ofNullable(charset);
  }

  /** Returns the words that mean a missing value, beside the usual ones. */
  public Set<String> missingWords() {
    return missingWords;
  }

  /** Returns the usual markers that are real words. */
  public Set<String> realWords() {
    return realWords;
  }

  /** Returns whether every spelling is a value of its own. */
  public boolean hasExactWords() {
    return exactWords;
  }

  /** Returns whether double quotes enclose fields. */
  public boolean hasQuotes() {
    return quotes;
  }

  /** Returns the order of dates, if one was chosen. */
  public Optional<Column.DateOrder> dateOrder() {
    return Optional.ofNullable(dateOrder);
  }

  /** Returns the schema of the model that the file is for, if one was given. */
  public Optional<Schema> schema() {
    return Optional.ofNullable(schema);
  }

  /** Returns the index base, if one was chosen. */
  public OptionalInt indexBase() {
    return indexBase < 0 ? OptionalInt.empty() : OptionalInt.of(indexBase);
  }

  /** Returns the array's name, if one was chosen. */
  public Optional<String> array() {
    return Optional.ofNullable(array);
  }

  /** Lists the choices; one that the file is left to show reads "detected". */
  @Override
  public String toString() {
    return "separator %s, decimal mark %s, header %s, skipped lines %d, encoding %s, missing words %s, real words %s, exact words %s, quotes %s, date order %s"
        .formatted(
            Objects.toString(separator, DETECTED),
            Objects.toString(decimalMark, DETECTED),
            Objects.toString(header, DETECTED),
            skippedLines,
            Objects.toString(charset, DETECTED),
            new TreeSet<>(missingWords),
            new TreeSet<>(realWords),
            exactWords,
            quotes,
            Objects.toString(dateOrder, DETECTED));
  }
}

package io.lowspan.solver.internal.schema;

import io.lowspan.solver.Column;
import io.lowspan.solver.Schema;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns the cells of one row into a schema's features, for training and for scoring alike. Cells
 * are counted among the schema's feature columns, and added in that order. For one thread.
 */
public final class RowEncoder {
  /** What became of a word. */
  public enum Outcome {
    READ,
    /** It is none of the column's categories, so it sets no feature. */
    UNKNOWN,
    /** It is not the number, boolean or date that the column holds. Nothing was added. */
    UNREADABLE,
    /** It is a date only in another order, or in several. Nothing was added. */
    OUT_OF_ORDER
  }

  public static final double SECONDS_IN_A_YEAR = 365.2425 * 86_400;

  /** The places of a date's features after its trend. */
  public static final int MONDAY = 1;

  public static final int JANUARY = MONDAY + 7;
  public static final int MIDNIGHT = JANUARY + 12;

  /** Dates repeat, and are slow to read. */
  private static final int MOST_DATES_KEPT = 1 << 14;

  private final List<Column> columns;
  private final int[] firstFeature;
  private final @Nullable Vocabulary[] vocabularies;
  private final double[] @Nullable [] termWeights;
  private final Column.@Nullable DateOrder[] orders;
  private final char decimalMark;
  private final Map<String, @Nullable WrittenDate> dates = new HashMap<>();
  private final Terms terms = new Terms();
  private int[] indices = new int[64];
  private double[] values = new double[64];
  private int count;

  public RowEncoder(Schema schema) {
    this.columns =
        Arrays.stream(schema.columnsOf(Column.Role.FEATURE))
            .mapToObj(schema.columns()::get)
            .toList();
    this.firstFeature = new int[columns.size()];
    this.vocabularies = new Vocabulary[columns.size()];
    this.termWeights = new double[columns.size()][];
    this.orders = new Column.DateOrder[columns.size()];
    this.decimalMark = schema.decimalMark().orElse('.');
    for (int k = 0, next = 0; k < columns.size(); k++) {
      Column column = columns.get(k);
      firstFeature[k] = next;
      next += column.features();
      orders[k] = column.dateOrder().orElse(null);
      if (column.type() == Column.Type.CATEGORY) {
        vocabularies[k] = new Vocabulary(column.categories());
      } else if (column.type() == Column.Type.TEXT) {
        termWeights[k] = column.termWeights();
      }
    }
  }

  /** Makes an encoder for another thread, which shares all that does not change. */
  public RowEncoder(RowEncoder other) {
    this.columns = other.columns;
    this.firstFeature = other.firstFeature;
    this.vocabularies = other.vocabularies;
    this.termWeights = other.termWeights;
    this.orders = other.orders.clone();
    this.decimalMark = other.decimalMark;
  }

  /** Returns the column that a feature comes from. */
  public int columnOf(int feature) {
    int found = Arrays.binarySearch(firstFeature, feature);
    return found >= 0 ? found : -found - 2;
  }

  public int firstFeature(int k) {
    return firstFeature[k];
  }

  /**
   * Adds a word that is one of a column's categories just as it is spelled, and returns false for
   * any other.
   */
  boolean addIfExact(int k, String word) {
    Vocabulary vocabulary = vocabularies[k];
    int place = vocabulary == null ? -1 : vocabulary.findExactly(word);
    if (place >= 0) {
      add(firstFeature[k] + place, 1);
    }
    return place >= 0;
  }

  /** Returns the schema's feature columns. */
  public List<Column> columns() {
    return columns;
  }

  /** Reads a column's dates in this order, whatever that of the training data was. */
  public void useOrder(int k, Column.DateOrder order) {
    orders[k] = order;
  }

  /** Returns whether a word is one of a column's categories. The empty one is a missing value. */
  public boolean knows(int k, String word) {
    Vocabulary vocabulary = vocabularies[k];
    return vocabulary != null && vocabulary.find(word) >= 0;
  }

  /** Starts a row. */
  public void clear() {
    count = 0;
  }

  /** Adds the finite value of a column of numbers or booleans, or a {@link #compactDate}. */
  public void addNumber(int k, double value) {
    if (columns.get(k).type() == Column.Type.DATE) {
      addDate(k, Objects.requireNonNull(compactDate(value)));
    } else {
      add(firstFeature[k], value);
    }
  }

  /** Returns the date that a number such as 20240131 spells, or null. */
  public static @Nullable LocalDateTime compactDate(double value) {
    int digits = (int) value;
    int month = digits / 100 % 100;
    boolean valid =
        digits == value
            && digits >= 1900_00_00
            && digits < 2100_00_00
            && month >= 1
            && month <= 12
            && YearMonth.of(digits / 10_000, month).isValidDay(digits % 100);
    return valid ? LocalDateTime.of(digits / 10_000, month, digits % 100, 0, 0) : null;
  }

  /**
   * Adds what fills a missing value, and returns false if the schema has nothing to fill it with.
   */
  public boolean addMissing(int k) {
    Column column = columns.get(k);
    switch (column.type()) {
      case NUMBER, BOOLEAN -> {
        if (column.fill().isEmpty()) {
          return false;
        }
        addNumber(k, column.fill().getAsDouble());
      }
      case CATEGORY -> addCategory(k, "");
      case DATE, TEXT -> {} // The mean date on no weekday, or no words.
    }
    return true;
  }

  /** Adds a cell that is text, and not missing. */
  public Outcome addWord(int k, String word) {
    return switch (columns.get(k).type()) {
      case NUMBER -> addWrittenNumber(k, word, Truths.ofPlain(word));
      case BOOLEAN -> addWrittenNumber(k, word, Truths.of(word));
      case CATEGORY -> addCategory(k, word);
      case DATE -> addWrittenDate(k, word);
      case TEXT -> addText(k, word);
    };
  }

  private Outcome addWrittenNumber(int k, String word, int truth) {
    double value = truth >= 0 ? truth : WrittenNumbers.read(word, decimalMark);
    char unit = WrittenNumbers.unitOf(word);
    if (!Double.isFinite(value) || (unit != 0 && unit != columns.get(k).unit().orElse(unit))) {
      return Outcome.UNREADABLE;
    }
    addNumber(k, value);
    return Outcome.READ;
  }

  private Outcome addCategory(int k, String word) {
    int place = Objects.requireNonNull(vocabularies[k]).find(word);
    if (place < 0) {
      return Outcome.UNKNOWN;
    }
    add(firstFeature[k] + place, 1);
    return Outcome.READ;
  }

  private Outcome addWrittenDate(int k, String word) {
    if (dates.size() == MOST_DATES_KEPT) {
      dates.clear();
    }
    WrittenDate written = dates.computeIfAbsent(word, WrittenDate::of);
    LocalDateTime date = written == null ? null : written.in(orders[k]);
    if (date == null) {
      return written == null ? Outcome.UNREADABLE : Outcome.OUT_OF_ORDER;
    }
    addDate(k, date);
    return Outcome.READ;
  }

  /** Adds the value of a column of dates. */
  public void addDate(int k, LocalDateTime date) {
    addDate(k, date.toLocalDate(), date.toLocalTime());
  }

  void addDate(int k, LocalDate date, LocalTime time) {
    Column column = columns.get(k);
    double seconds =
        (double) date.toEpochSecond(time, ZoneOffset.UTC) - column.fill().orElseThrow();
    add(firstFeature[k], seconds / SECONDS_IN_A_YEAR);
    add(firstFeature[k] + MONDAY + date.getDayOfWeek().getValue() - 1, 1);
    add(firstFeature[k] + JANUARY + date.getMonthValue() - 1, 1);
    if (column.hasHours()) {
      add(firstFeature[k] + MIDNIGHT + time.getHour(), 1);
    }
  }

  /** A bucket gets its weight times 1 + log(its terms), and then the cell gets the length 1. */
  private Outcome addText(int k, String text) {
    double[] weights = Objects.requireNonNull(termWeights[k]);
    terms.hash(text, weights.length);
    int first = count;
    double squares = 0;
    for (int i = 0; i < terms.count(); i = terms.endOfRun(i)) {
      double value = weights[terms.bucket(i)] * (1 + StrictMath.log(terms.endOfRun(i) - i));
      if (value != 0) {
        add(firstFeature[k] + terms.bucket(i), value);
        squares += value * value;
      }
    }
    for (int i = first; i < count; i++) {
      values[i] /= Math.sqrt(squares);
    }
    return Outcome.READ;
  }

  private void add(int feature, double value) {
    if (count == indices.length) {
      indices = Arrays.copyOf(indices, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    indices[count] = feature;
    values[count++] = value;
  }

  /** Returns how many of {@link #indices} and {@link #values} the row has. The indices rise. */
  public int count() {
    return count;
  }

  public int[] indices() {
    return indices;
  }

  public double[] values() {
    return values;
  }
}

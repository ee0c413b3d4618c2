package io.lowspan.solver.internal.schema;

import io.lowspan.solver.Column;
import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.Schema;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of one raw row, which become features as a file's cells do. They are the schema's
 * feature columns, and then any exposure. For one thread.
 */
public final class RawRow {
  /** Stands for a field that was given a primitive number, and for one that was given nothing. */
  private static final Object NUMBER = new Object();

  private static final Object UNSET = new Object();

  public final RowEncoder encoder;
  public final List<String> names;
  private final NameIndex index;
  private final Markers markers;
  private final boolean fills;
  private final char decimalMark;
  private final Column[] columns;
  private final @Nullable Object[] values;
  private final double[] numbers;

  /** By field, the word that the last row had and training had not. */
  private final @Nullable String[] unknown;

  private int unknownCount;
  private double exposure;

  public RawRow(Schema schema) {
    this(
        new RowEncoder(schema),
        Stream.of(Column.Role.FEATURE, Column.Role.EXPOSURE)
            .flatMapToInt(role -> Arrays.stream(schema.columnsOf(role)))
            .mapToObj(schema::columnName)
            .toList(),
        null,
        new Markers(schema.missingMarkers(), schema.realWords()),
        schema.gaps() == Schema.Gaps.FILL,
        schema.decimalMark().orElse('.'));
  }

  private RawRow(
      RowEncoder encoder,
      List<String> names,
      @Nullable NameIndex index,
      Markers markers,
      boolean fills,
      char decimalMark) {
    this.encoder = encoder;
    this.names = names;
    this.index = index != null ? index : new NameIndex(names);
    this.markers = markers;
    this.fills = fills;
    this.decimalMark = decimalMark;
    this.columns = encoder.columns().toArray(Column[]::new);
    this.values = new Object[names.size()];
    this.numbers = new double[names.size()];
    this.unknown = new String[names.size()];
    clear();
  }

  /** Returns a row for another thread. */
  public RawRow another() {
    return new RawRow(new RowEncoder(encoder), names, index, markers, fills, decimalMark);
  }

  /** Returns a field's number, or -1. */
  public int find(String name) {
    return index.find(name);
  }

  public void clear() {
    Arrays.fill(values, UNSET);
  }

  public void set(int field, double number) {
    values[field] = NUMBER;
    numbers[field] = number;
  }

  public void set(int field, @Nullable Object value) {
    values[field] = value;
  }

  /**
   * Sets the fields that the map has, by their exact names or else by the one key that can mean
   * them.
   */
  public void setAll(Map<String, ?> fields) {
    for (int field = 0; field < values.length; field++) {
      Object value = fields.get(names.get(field));
      values[field] =
          value != null || fields.containsKey(names.get(field)) ? value : loosely(field, fields);
    }
  }

  private @Nullable Object loosely(int field, Map<String, ?> fields) {
    List<String> keys =
        fields.keySet().stream().filter(key -> key != null && find(key) == field).toList();
    return keys.size() == 1 ? fields.get(keys.getFirst()) : UNSET;
  }

  /** Puts the row's features in the encoder. */
  public void encode() {
    encoder.clear();
    if (unknownCount > 0) {
      Arrays.fill(unknown, null);
    }
    unknownCount = 0;
    exposure = 1;
    for (int k = 0; k < values.length; k++) {
      Object value = values[k];
      if (UNSET.equals(value)) {
        throw refusal(k, "is absent");
      } else if (k == columns.length) {
        readExposure(k, NUMBER.equals(value) ? Double.valueOf(numbers[k]) : value);
      } else if (value == null) {
        addMissing(k);
      } else if (NUMBER.equals(value)) {
        addNumber(k, numbers[k]);
      } else {
        add(k, value);
      }
    }
  }

  private void readExposure(int k, @Nullable Object value) {
    exposure =
        value instanceof Number number
            ? number.doubleValue()
            : value instanceof CharSequence text
                ? WrittenNumbers.read(Words.tidy(text.toString()), decimalMark)
                : Double.NaN;
    if (!(exposure >= 0 && exposure < Double.POSITIVE_INFINITY) || markers.isOwn(exposure)) {
      throw refusal(
          k,
          value == null
              ? "has no value"
              : "is " + Values.shown(value) + ", but an exposure is a number from 0 up");
    }
  }

  private void add(int k, Object value) {
    Column.Type type = columns[k].type();
    boolean numeric = type == Column.Type.NUMBER || type == Column.Type.BOOLEAN;
    if (value instanceof Number number
        && ((type != Column.Type.CATEGORY && type != Column.Type.TEXT)
            || Double.isNaN(number.doubleValue()))) {
      addNumber(k, number.doubleValue());
    } else if (numeric && value instanceof Boolean truth) {
      encoder.addNumber(k, truth ? 1 : 0);
    } else if (type == Column.Type.DATE) {
      addDate(k, value);
    } else if (!(value instanceof String word
        && !word.isEmpty()
        && !markers.isUsual(word)
        && encoder.addIfExact(k, word))) {
      addWord(k, value);
    }
  }

  private void addDate(int k, Object value) {
    if (value instanceof LocalDate date) {
      encoder.addDate(k, date, LocalTime.MIDNIGHT);
      return;
    }
    LocalDateTime moment = Values.moment(value);
    if (moment == null) {
      addWord(k, value);
    } else {
      encoder.addDate(k, moment);
    }
  }

  private void addNumber(int k, double number) {
    Column.Type type = columns[k].type();
    if (Double.isNaN(number) || markers.isOwn(number)) {
      addMissing(k);
    } else if (type == Column.Type.CATEGORY || type == Column.Type.TEXT) {
      addWord(k, number == (long) number ? Long.toString((long) number) : Double.toString(number));
    } else if (Double.isInfinite(number)
        || (type == Column.Type.DATE && RowEncoder.compactDate(number) == null)) {
      throw mistyped(k, number);
    } else {
      encoder.addNumber(k, number);
    }
  }

  private void addWord(int k, Object value) {
    String word = Values.spelling(value);
    if (word == null) {
      throw mistyped(k, value);
    }
    // NA is what it was in training, and missing if it was both.
    boolean real = markers.isUsual(word) && encoder.knows(k, word) && !encoder.knows(k, "");
    if (markers.isMissing(word) && !real) {
      addMissing(k);
      return;
    }
    switch (encoder.addWord(k, word)) {
      case READ -> {}
      case UNKNOWN -> {
        unknown[k] = word;
        unknownCount++;
      }
      case UNREADABLE -> throw mistyped(k, value);
      case OUT_OF_ORDER ->
          throw refusal(
              k,
              "is "
                  + Values.shown(value)
                  + ", whose order of day and month is open or not that of training; write it as 2024-01-31");
    }
  }

  private void addMissing(int k) {
    if (!((fills || columns[k].type() == Column.Type.TEXT) && encoder.addMissing(k))) {
      throw refusal(k, "has no value, and the model was not trained to fill one");
    }
  }

  private InvalidDataException mistyped(int k, Object value) {
    String wanted =
        switch (columns[k].type()) {
          case NUMBER ->
              "a finite number" + columns[k].unit().map(unit -> ", in " + unit).orElse("");
          case BOOLEAN -> "true or false";
          case CATEGORY -> "a word";
          case DATE -> "a date";
          case TEXT -> "text";
        };
    return refusal(k, "is " + Values.shown(value) + ", but must be " + wanted);
  }

  private InvalidDataException refusal(int field, String problem) {
    return new InvalidDataException(names.get(field), problem, -1);
  }

  /** Returns the last row's exposure, or 1 if the schema has none. */
  public double exposure() {
    return exposure;
  }

  public int unknownCount() {
    return unknownCount;
  }

  /** Returns the last row's unknown words, by field. */
  public Map<String, String> unknownWords() {
    if (unknownCount == 0) {
      return Map.of();
    }
    Map<String, String> words = new LinkedHashMap<>();
    for (int k = 0; k < unknown.length; k++) {
      String word = unknown[k];
      if (word != null) {
        words.put(names.get(k), word);
      }
    }
    return Collections.unmodifiableMap(words);
  }
}

package io.lowspan.solver;

import io.lowspan.solver.Column.Role;
import io.lowspan.solver.internal.vector.Checks;
import java.util.AbstractList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the columns of the training data meant, and how their values were written. A model keeps it,
 * so that other data is read in the same way. Immutable. Columns count from 0.
 */
public final class Schema {
  /** What becomes of a row that lacks a value. */
  public enum Gaps {
    REFUSE,
    /** A number takes its column's {@link Column#fill}, and a word the empty category. */
    FILL,
    DROP
  }

  private static final Column PLAIN = Column.number("");

  private final int width;

  /** The others are {@link #PLAIN}, so that millions of sparse columns cost nothing. */
  private final SortedMap<Integer, Column> described;

  /** The column after each described one, by its first feature. */
  private final TreeMap<Integer, Integer> starts = new TreeMap<>();

  private final List<Integer> targets;
  private final int features;
  private final Gaps gaps;
  private final List<String> missingMarkers;
  private final List<String> realWords;
  private final @Nullable Character separator;
  private final @Nullable Character decimalMark;
  private final int indexBase;

  private Schema(Builder builder) {
    this.width = builder.width;
    this.described = new TreeMap<>(builder.described);
    this.targets =
        builder.described.entrySet().stream()
            .filter(entry -> entry.getValue().role() == Role.TARGET)
            .map(Map.Entry::getKey)
            .toList();
    this.gaps = builder.gaps;
    this.missingMarkers = builder.missingMarkers;
    this.realWords = builder.realWords;
    this.separator = builder.separator;
    this.decimalMark = builder.decimalMark;
    this.indexBase = builder.indexBase;
    long extra = 0;
    starts.put(0, 0);
    for (Map.Entry<Integer, Column> entry : described.entrySet()) {
      extra += entry.getValue().features() - 1;
      starts.put((int) (entry.getKey() + 1 + extra), entry.getKey() + 1);
    }
    if (width + extra > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("the columns become more than 2147483647 features");
    }
    this.features = (int) (width + extra);
  }

  /** Starts a schema of so many columns, which are unnamed features of numbers until described. */
  public static Builder builder(int width) {
    return new Builder(Checks.atLeast("the number of columns", 0, width));
  }

  /** Returns every column, whatever its role. */
  public List<Column> columns() {
    return new AbstractList<>() {
      @Override
      public Column get(int index) {
        return described.getOrDefault(Objects.checkIndex(index, width), PLAIN);
      }

      @Override
      public int size() {
        return width;
      }
    };
  }

  /** Returns the columns that have a role, in order; the targets in that of a model's outputs. */
  public int[] columnsOf(Role role) {
    if (role == Role.TARGET) {
      return targets.stream().mapToInt(Integer::intValue).toArray();
    }
    IntStream candidates =
        role == Role.FEATURE
            ? IntStream.range(0, width)
            : described.keySet().stream().mapToInt(Integer::intValue);
    return candidates.filter(j -> described.getOrDefault(j, PLAIN).role() == role).toArray();
  }

  /** Returns the feature columns of a type, in order. */
  public int[] columnsOf(Column.Type type) {
    IntStream candidates =
        type == Column.Type.NUMBER
            ? IntStream.range(0, width)
            : described.keySet().stream().mapToInt(Integer::intValue);
    List<Column> columns = columns();
    return candidates
        .filter(j -> columns.get(j).role() == Role.FEATURE && columns.get(j).type() == type)
        .toArray();
  }

  /** Returns whether the columns have names. */
  public boolean hasNames() {
    return !described.getOrDefault(0, PLAIN).name().isEmpty();
  }

  /** Returns whether every feature is a column of numbers or booleans, as it stands. */
  public boolean isNumeric() {
    return described.values().stream()
        .filter(column -> column.role() == Role.FEATURE)
        .map(Column::type)
        .allMatch(type -> type == Column.Type.NUMBER || type == Column.Type.BOOLEAN);
  }

  /** Returns a column's name, or else its number as the file counts it, as in {@code column 3}. */
  public String columnName(int column) {
    String name = columns().get(column).name();
    if (!name.isEmpty()) {
      return name;
    }
    return indexBase < 0 ? "column " + (column + 1) : "index " + (column + indexBase);
  }

  /** Returns the number of features that a row becomes. */
  public int features() {
    return features;
  }

  /** Returns a feature's name, such as {@code area}, {@code town=Ely} or {@code sold:month=may}. */
  public String featureName(int feature) {
    int start = Objects.requireNonNull(starts.floorKey(Objects.checkIndex(feature, features)));
    int first = Objects.requireNonNull(starts.get(start));
    // Plain columns follow, a feature each, and then perhaps a described one.
    SortedMap<Integer, Column> later = described.tailMap(first);
    int column = Math.min(first + feature - start, later.isEmpty() ? width : later.firstKey());
    return columnName(column) + columns().get(column).suffix(feature - start - (column - first));
  }

  /** Returns what becomes of a row that lacks a value. */
  public Gaps gaps() {
    return gaps;
  }

  /** Returns the words and numbers that mean a missing value, beside the usual ones such as NA. */
  public List<String> missingMarkers() {
    return missingMarkers;
  }

  /** Returns those of the usual missing markers that are real words in this data. */
  public List<String> realWords() {
    return realWords;
  }

  /** Returns what stood between the fields, if the data was text in columns. */
  public Optional<Character> separator() {
    return Optional.ofNullable(separator);
  }

  /** Returns the decimal mark, if the data was text that showed one. */
  public Optional<Character> decimalMark() {
    return Optional.ofNullable(decimalMark);
  }

  /** Returns the index of the first column, if the data was LIBSVM text. */
  public OptionalInt indexBase() {
    return indexBase < 0 ? OptionalInt.empty() : OptionalInt.of(indexBase);
  }

  /** Returns the first columns. */
  @Override
  public String toString() {
    return width
        + " columns"
        + (hasNames()
            ? columns().stream()
                .limit(20)
                .map(Column::toString)
                .collect(Collectors.joining(", ", " (", width > 20 ? ", ...)" : ")"))
            : "");
  }

  /** Collects a schema's parts. */
  public static final class Builder {
    private final int width;
    private final Map<Integer, Column> described = new LinkedHashMap<>();
    private Gaps gaps = Gaps.REFUSE;
    private List<String> missingMarkers = List.of();
    private List<String> realWords = List.of();
    private @Nullable Character separator;
    private @Nullable Character decimalMark;
    private int indexBase = -1;

    private Builder(int width) {
      this.width = width;
    }

    /** Describes a column. Several targets are a model's outputs in the order of these calls. */
    public Builder column(int index, Column column) {
      if (index < 0 || index >= width) {
        throw new IllegalArgumentException("column " + index + " is not among " + width);
      }
      if (column.role() == Role.FEATURE && column.features() == 0) {
        throw new IllegalArgumentException("column " + index + " would become no feature");
      }
      described.remove(index);
      described.put(index, column);
      return this;
    }

    /** Sets {@link Schema#gaps}; they are refused by default. */
    public Builder gaps(Gaps gaps) {
      this.gaps = Objects.requireNonNull(gaps, "gaps");
      return this;
    }

    /** Sets {@link Schema#missingMarkers}. */
    public Builder missingMarkers(Collection<String> markers) {
      this.missingMarkers = markers.stream().sorted().toList();
      return this;
    }

    /** Sets {@link Schema#realWords}. */
    public Builder realWords(Collection<String> words) {
      this.realWords = words.stream().sorted().toList();
      return this;
    }

    /** Sets {@link Schema#separator}: an ASCII character, and no quote or line break. */
    public Builder separator(char separator) {
      if (separator > '~' || "\"\r\n".indexOf(separator) >= 0) {
        throw new IllegalArgumentException("a separator is ASCII, and no quote or line break");
      }
      this.separator = separator;
      return this;
    }

    /** Sets {@link Schema#decimalMark}: a point or a comma. */
    public Builder decimalMark(char mark) {
      if (mark != '.' && mark != ',') {
        throw new IllegalArgumentException("the decimal mark is '.' or ',', not '" + mark + "'");
      }
      this.decimalMark = mark;
      return this;
    }

    /** Sets {@link Schema#indexBase}: 0 or 1. */
    public Builder indexBase(int base) {
      if (base != 0 && base != 1) {
        throw new IllegalArgumentException("the index base is 0 or 1, not " + base);
      }
      this.indexBase = base;
      return this;
    }

    /**
     * Returns the schema.
     *
     * @throws IllegalArgumentException if only some columns have names
     */
    public Schema build() {
      long named = described.values().stream().filter(column -> !column.name().isEmpty()).count();
      if (named != 0 && named != width) {
        throw new IllegalArgumentException("some columns have no name");
      }
      return new Schema(this);
    }
  }
}

package io.lowspan.formats.internal.table;

import io.lowspan.formats.Missing;
import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.internal.io.Limits;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.Column.Kind;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads rows of cells in one pass, and learns their encoding or applies a model's. */
public final class CellLoader implements Loader {
  private static final int BLOCK_CELLS = 1 << 19;
  private static final int MOST_BLOCK_ROWS = 4096;

  private final CellReader reader;
  private final Source source;
  private final Roles roles;
  private final ReadOptions options;
  private final @Nullable Schema trained;
  private final Missing missing;
  private final Precision precision;

  /** The features, then the targets, then any weights. */
  private final List<Column> columns = new ArrayList<>();

  private final int features;
  private final int[] places;
  private final Cells.Want[] wants;
  private final double[] values;
  private final int[] unusual;
  private @Nullable Cells cells;
  private long filled;
  private long dropped;
  private String firstDropped = "";
  private long categoryBytes;

  /** Without a trained schema, all the rows must be read in one call. */
  public CellLoader(
      CellReader reader, Source source, Roles roles, ReadOptions options, @Nullable Schema trained)
      throws IOException {
    this.reader = reader;
    this.source = source;
    this.roles = roles;
    this.options = options;
    this.trained = trained;
    this.missing = options.missing().orElse(trained == null ? Missing.REFUSE : trained.missing());
    int[] featureColumns = roles.features();
    this.features = featureColumns.length;
    if (missing == Missing.MEAN && trained != null && trained.means().isEmpty() && features > 0) {
      throw source.error("its missing values cannot be filled, as the model holds no means");
    }
    this.precision = options.precision().orElse(reader.precision(featureColumns));
    addColumns(featureColumns);
    this.places = columns.stream().mapToInt(Column::index).toArray();
    this.wants = new Cells.Want[roles.width()];
    Arrays.fill(wants, Cells.Want.NOTHING);
    columns.forEach(column -> wants[column.index()] = column.want());
    this.values = new double[places.length];
    this.unusual = new int[places.length];
  }

  private void addColumns(int[] featureColumns) {
    int[] trainedColumns = trained == null ? featureColumns : trained.roles().features();
    for (int k = 0; k < featureColumns.length; k++) {
      List<String> known =
          trained == null
              ? List.of()
              : trained.categories().getOrDefault(trainedColumns[k], List.of());
      Kind given = known.isEmpty() ? Kind.NUMBERS : Kind.KNOWN;
      add(featureColumns[k], false, trained == null ? guess(featureColumns[k]) : given, known);
    }
    for (int column : roles.targets()) {
      Kind kind = trained != null && trained.wordTargets() ? Kind.CATEGORIES : guess(column);
      add(column, true, roles.targets().size() == 1 ? kind : Kind.NUMBERS, List.of());
    }
    roles.weights().forEach(column -> add(column, false, Kind.NUMBERS, List.of()));
  }

  private Kind guess(int column) {
    if (options.categoricalColumns().contains(column)) {
      return Kind.CATEGORIES;
    }
    return reader.holdsWords(column) ? Kind.WORDS : Kind.UNDECIDED;
  }

  private void add(int index, boolean target, Kind kind, List<String> known) {
    String label = Names.describe(reader.names(), index);
    columns.add(new Column(index, target, kind, known, label, source));
  }

  @Override
  public int mostRows(int limit) throws IOException {
    return reader.mostRows(limit);
  }

  @Override
  public int blockRows() {
    return Math.clamp(BLOCK_CELLS / Math.max(1, places.length), 1, MOST_BLOCK_ROWS);
  }

  @Override
  public Loaded next(int rows) throws IOException {
    if (cells == null) {
      cells = reader.cells(wants, options.memoryBudget());
    }
    Staging staged =
        new Staging(precision, rows, features, places.length - features, options.memoryBudget());
    try {
      long filledBefore = filled;
      BitSet left = new BitSet();
      for (int row = 0; row < rows && cells.next(); row++) {
        if (convert(cells, staged)) {
          staged.add(values);
        } else {
          left.set(row);
        }
      }
      if (trained == null && staged.rows() + dropped < options.rowLimit()) {
        cells.checkLastRow();
      }
      Schema schema = trained != null ? trained : learn(staged);
      List<String> classes =
          roles.targets().isEmpty() ? List.of() : columns.get(features).categories().words();
      return new OneHot(schema, columns.subList(0, features))
          .encode(staged, filled > filledBefore, classes, left, options.memoryBudget());
    } catch (IOException | RuntimeException | Error e) {
      staged.close();
      throw e;
    }
  }

  /** Leaves the row in {@code values}, unless it is to be dropped. */
  private boolean convert(Cells row, Staging staged) throws IOException {
    double[] numbers = row.numbers();
    double largest = precision == Precision.F32 ? Float.MAX_VALUE : Double.MAX_VALUE;
    int count = 0;
    for (int k = 0; k < places.length; k++) {
      values[k] = numbers[places[k]];
      if (!(Math.abs(values[k]) <= largest) && wants[places[k]] != Cells.Want.NOTHING) {
        unusual[count++] = k;
      }
    }
    // A row that is dropped must leave no category behind.
    for (int i = 0; i < count; i++) {
      int k = unusual[i];
      if (Double.isNaN(values[k]) && row.word(places[k]) == null && dropsRow(k, row)) {
        firstDropped = dropped++ == 0 ? row.place() + ", " + columns.get(k) : firstDropped;
        return false;
      }
    }
    for (int i = 0; i < count; i++) {
      values[unusual[i]] = valueOf(unusual[i], row, staged);
    }
    return true;
  }

  private boolean dropsRow(int k, Cells row) throws IOException {
    if (missing == Missing.REFUSE) {
      throw columns
          .get(k)
          .error(
              row,
              (reader.isTable() ? "has no value" : "is NaN")
                  + "; --missing mean fills such cells, and --missing drop leaves their rows out");
    }
    return missing == Missing.DROP || k >= features;
  }

  private double valueOf(int k, Cells row, Staging staged) throws IOException {
    Column column = columns.get(k);
    if (!Double.isNaN(values[k])) {
      if (k < features || Double.isInfinite(values[k])) {
        throw column.error(
            row, Double.isInfinite(values[k]) ? "is infinite" : "is too large for f32");
      }
      return values[k];
    }
    String word = row.word(places[k]);
    if (word == null) {
      filled++;
      return column.holdsWords() ? column.missingCode() : Double.NaN;
    }
    double truth = column.truthOf(word);
    if (!Double.isNaN(truth)) {
      return truth;
    }
    if (column.kind() == Kind.UNDECIDED) {
      column.decide(staged.hasValues(k));
      if (column.holdsWords() && staged.rows() > 0) {
        column.missingCode();
      }
    }
    return column.kind() == Kind.IDENTIFIERS ? 0 : code(column, word, row);
  }

  private int code(Column column, String word, Cells row) throws IOException {
    categoryBytes -= column.categories().bytes();
    int code = column.codeOf(word, row);
    categoryBytes += column.categories().bytes();
    wants[column.index()] = column.want();
    if (categoryBytes > Limits.CATEGORY_BYTES) {
      Column largest =
          Collections.max(columns, Comparator.comparingLong(other -> other.categories().bytes()));
      categoryBytes -= largest.categories().bytes();
      largest.overflow();
      wants[largest.index()] = largest.want();
    }
    return code;
  }

  private Schema learn(Staging staged) throws IOException {
    if (staged.rows() == 0 && dropped > 0) {
      throw source.error("every row lacks a value, first at " + firstDropped);
    }
    List<Double> allMeans = ColumnMeans.of(staged, !roles.weights().isEmpty());
    List<Integer> identifiers = new ArrayList<>();
    Map<Integer, List<String>> categories = new TreeMap<>();
    List<Double> means = new ArrayList<>();
    for (int k = 0; k < features; k++) {
      Column column = columns.get(k);
      column.settle();
      if (column.kind() == Kind.IDENTIFIERS) {
        identifiers.add(column.index());
      } else if (column.holdsWords() && !column.categories().words().isEmpty()) {
        categories.put(column.index(), column.categories().words().stream().sorted().toList());
        means.add(0.0);
      } else {
        means.add(allMeans.get(k));
        noticeRowNumbers(k, staged);
      }
    }
    boolean wordTargets = !roles.targets().isEmpty() && columns.get(features).holdsWords();
    return new Schema(
        roles.ignoring(identifiers),
        reader.names(),
        categories,
        means,
        wordTargets,
        missing,
        reader.missingWords(),
        -1);
  }

  /** Numbers may mean something, so they are kept. */
  private void noticeRowNumbers(int k, Staging staged) {
    if (reader.names().isEmpty() || staged.rows() < 5) {
      return;
    }
    MatrixView cells = staged.features();
    boolean named = reader.names().get(places[k]).matches("(?i:(.*[_ .])?id)|.*[a-z]I[dD]");
    if (named
        || IntStream.range(1, cells.rows()).allMatch(i -> cells.get(i, k) == cells.get(0, k) + i)) {
      source.notice(
          columns.get(k)
              + " looks like an identifier, but is used as a number; --ignore leaves it out");
    }
  }

  @Override
  public void finish() throws IOException {
    for (Column column : columns) {
      column.settle();
    }
    if (filled > 0) {
      source.notice("missing values that were filled: " + filled);
    }
    if (dropped > 0) {
      source.notice(
          "rows left out for a missing value: %s, first at %s".formatted(dropped, firstDropped));
    }
  }
}

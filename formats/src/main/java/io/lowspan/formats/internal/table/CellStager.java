package io.lowspan.formats.internal.table;

import io.lowspan.formats.Missing;
import io.lowspan.formats.internal.io.Limits;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.StagedColumn.Gap;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.schema.Markers;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Stages rows of cells, and then refuses or drops those that lack a value. That waits until the
 * columns are settled, as one that is left out may lack any.
 */
final class CellStager {
  /** What the user should know of the rows of a file, which may take many blocks. */
  static final class Tally {
    private long filled;
    private long dropped;
    private long empty;
    private String firstDropped = "";
    private String firstEmpty = "";

    void report(Source source) {
      if (filled > 0) {
        source.notice("missing values that were filled: " + filled);
      }
      if (dropped > 0) {
        source.notice(
            "rows left out for a missing value: %s, first at %s".formatted(dropped, firstDropped));
      }
      if (empty > 0) {
        source.notice("empty rows left out: %s, first at %s".formatted(empty, firstEmpty));
      }
    }

    void requireRows(Staging staged, Source source) throws IOException {
      if (staged.rows() == 0 && dropped > 0) {
        throw source.error("every row lacks a value, first at " + firstDropped);
      }
    }
  }

  /**
   * What is the same for every block of a file.
   *
   * @param wants by the file's columns; shared with the cells
   */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  record Reading(
      Cells cells,
      Cells.Want[] wants,
      Markers markers,
      Missing missing,
      boolean isTable,
      Tally tally) {}

  private final Reading reading;
  private final Cells cells;
  private final Staging staged;

  /** The features, then the targets, then any weights. */
  private final List<? extends StagedColumn> columns;

  private final int features;
  private final int[] places;
  private final double[] values;
  private final @Nullable LabelColumn label;
  private final EmptyRows empty = new EmptyRows();
  private final BitSet left = new BitSet();
  private long pooledBytes;
  private int rowsRead;

  CellStager(Reading reading, Staging staged, List<? extends StagedColumn> columns) {
    this.reading = reading;
    this.cells = reading.cells();
    this.staged = staged;
    this.columns = columns;
    this.features = staged.features().columns();
    this.places = columns.stream().mapToInt(column -> column.origin.index()).toArray();
    this.values = new double[places.length];
    this.label =
        features < columns.size() && columns.get(features) instanceof LabelColumn one ? one : null;
  }

  /** Reads until the staging is full. Empty rows at the end are a spreadsheet's, unless kept. */
  void read(boolean keepsTrailing, Runnable onRow) throws IOException {
    boolean fills = reading.missing() == Missing.MEAN && features == columns.size();
    for (; rowsRead < staged.capacity() && cells.next(); rowsRead++) {
      onRow.run();
      if (cells.row() == Cells.Row.FILLED) {
        cells.apply(reading.markers());
        convert();
        staged.add(values);
        continue;
      }
      empty.add(rowsRead, cells.row());
      if (fills && (keepsTrailing || cells.row() == Cells.Row.EMPTY)) {
        Arrays.setAll(values, k -> columns.get(k).takeNothing(cells));
        staged.add(values);
      } else {
        left.set(rowsRead);
        if (reading.tally().empty++ == 0) {
          reading.tally().firstEmpty = cells.place();
        }
      }
    }
  }

  private void convert() throws IOException {
    double[] numbers = cells.numbers();
    double largest = staged.precision() == Precision.F32 ? Float.MAX_VALUE : Double.MAX_VALUE;
    for (int k = 0; k < places.length; k++) {
      values[k] = numbers[places[k]];
      if (!(Math.abs(values[k]) <= largest)) {
        values[k] = reading.wants()[places[k]] == Cells.Want.NOTHING ? 0 : unusual(k);
      }
    }
    for (int k = features; k < places.length; k++) {
      if (values[k] < 0 && columns.get(k) instanceof NumberColumn column && column.isExposure) {
        throw column.error(cells.place(), "is a negative exposure");
      }
    }
    if (label != null
        && reading.wants()[places[features]] == Cells.Want.LABEL
        && !Double.isNaN(values[features])) {
      label.spell(values[features], cells);
      reading.wants()[places[features]] = label.want();
    }
  }

  private double unusual(int k) throws IOException {
    StagedColumn column = columns.get(k);
    if (!Double.isNaN(values[k])) {
      if (k < features || Double.isInfinite(values[k])) {
        throw column.error(
            cells.place(), Double.isInfinite(values[k]) ? "is infinite" : "is too large for f32");
      }
      return values[k];
    }
    long before = column.pool.growingBytes();
    double value = column.take(cells);
    reading.wants()[places[k]] = column.want();
    if (reading.missing() == Missing.REFUSE && cells.word(places[k]) == null) {
      refuseGapOf(column);
    }
    if (column instanceof GuessedColumn) {
      pooledBytes += column.pool.growingBytes() - before;
      if (pooledBytes > Limits.CATEGORY_BYTES) {
        shrinkPools();
      }
    }
    return value;
  }

  private void shrinkPools() throws IOException {
    StagedColumn largest =
        columns.subList(0, features).stream()
            .max(Comparator.comparingLong(column -> column.pool.growingBytes()))
            .orElseThrow();
    pooledBytes -= largest.pool.growingBytes();
    ((GuessedColumn) largest).overflow();
    reading.wants()[largest.origin.index()] = largest.want();
  }

  private void refuseGapOf(StagedColumn column) throws IOException {
    Gap gap = column.firstGap();
    if (gap != null && column.needsValues()) {
      cells.checkLastRow(); // A row of totals has gaps too.
      throw column.error(
          gap.place(),
          (reading.isTable() ? "has no value" : "is NaN")
              + "; --missing mean fills such cells, and --missing drop leaves their rows out"
              + adviceOn(gap, column));
    }
  }

  private static String adviceOn(Gap gap, StagedColumn column) {
    return gap.marker() == null || !column.holdsWords()
        ? ""
        : "; if %s is a real word, give --not-na %s"
            .formatted(Source.quote(gap.marker()), gap.marker());
  }

  /** Refuses or removes the rows that lack a value of a settled column, and counts the rest. */
  void removeIncomplete() throws IOException {
    List<Integer> lacking =
        IntStream.range(0, columns.size())
            .filter(k -> columns.get(k).firstGap() != null && columns.get(k).needsValues())
            .boxed()
            .sorted(Comparator.comparingInt(k -> firstGap(k).row()))
            .toList();
    if (lacking.isEmpty()) {
      return;
    }
    if (reading.missing() == Missing.REFUSE) {
      refuseGapOf(columns.get(lacking.getFirst()));
    }
    List<Integer> dropping =
        lacking.stream().filter(k -> reading.missing() == Missing.DROP || k >= features).toList();
    Tally tally = reading.tally();
    if (tally.dropped == 0 && !dropping.isEmpty()) {
      Gap first = firstGap(dropping.getFirst());
      StagedColumn column = columns.get(dropping.getFirst());
      tally.firstDropped = first.place() + ", " + column + adviceOn(first, column);
    }
    int kept = 0;
    for (int row = 0, read = -1; row < staged.rows(); row++) {
      read = left.nextClearBit(read + 1);
      if (gapsIn(row, dropping) > 0) {
        left.set(read);
        tally.dropped++;
      } else {
        tally.filled += gapsIn(row, lacking);
        move(row, kept++);
      }
    }
    staged.truncate(kept);
  }

  private Gap firstGap(int k) {
    return Objects.requireNonNull(columns.get(k).firstGap());
  }

  private int gapsIn(int row, List<Integer> among) {
    int gaps = 0;
    for (int i = 0; i < among.size(); i++) {
      gaps += columns.get(among.get(i)).isMissing(row, among.get(i)) ? 1 : 0;
    }
    return gaps;
  }

  private void move(int from, int to) {
    if (from != to) {
      staged.move(from, to);
      for (StagedColumn column : columns) {
        column.pool.move(from, to);
      }
    }
  }

  int rowsRead() {
    return rowsRead;
  }

  /** Returns the rows as they now are, with their targets and weights. */
  StagedRows rows() throws IOException {
    List<String> labels = label == null ? List.of() : label.labels();
    return new StagedRows(staged, labels, label != null && label.holdsWords(), left, empty);
  }
}

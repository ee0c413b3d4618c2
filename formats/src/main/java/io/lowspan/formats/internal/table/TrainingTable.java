package io.lowspan.formats.internal.table;

import io.lowspan.formats.Missing;
import io.lowspan.formats.internal.table.GuessedColumn.Start;
import io.lowspan.formats.internal.table.StagedRows.Used;
import io.lowspan.formats.internal.text.Spellings;
import io.lowspan.solver.Column;
import io.lowspan.solver.Column.Role;
import io.lowspan.solver.Schema;
import io.lowspan.solver.internal.schema.RowEncoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The cells of a training file. All its rows decide what each column holds; any of them can then
 * give the means, categories and weights of terms.
 */
public final class TrainingTable implements AutoCloseable {
  private final CellSource file;
  private final Staging staged;
  private final Missing missing;
  private final Cells cells;
  private final List<Used> used = new ArrayList<>();
  private final StagedRows rows;

  private TrainingTable(CellSource file, Staging staged, int[] features) throws IOException {
    this.file = file;
    this.staged = staged;
    this.missing = file.options().missing().orElse(Missing.REFUSE);
    List<GuessedColumn> guessed = Arrays.stream(features).mapToObj(this::guess).toList();
    List<StagedColumn> columns = new ArrayList<>(guessed);
    columns.addAll(
        file.sideColumns(
            staged,
            file.roles().targets().stream()
                .anyMatch(j -> file.options().columnTypes().get(j) == Column.Type.CATEGORY)));
    CellStager.Reading reading = file.start(columns, missing);
    this.cells = reading.cells();
    CellStager stager = new CellStager(reading, staged, columns);
    stager.read(false, () -> {});
    if (stager.rowsRead() < file.options().rowLimit()) {
      cells.checkLastRow();
    }
    for (StagedColumn column : columns) {
      column.settle();
    }
    for (int k = 0; k < features.length; k++) {
      if (!guessed.get(k).isLeftOut()) {
        used.add(new Used(guessed.get(k), k));
      }
    }
    settleDates();
    stager.removeIncomplete();
    reading.tally().requireRows(staged, file.source());
    if (staged.rows() == 0) {
      throw file.source().error("has no rows");
    }
    this.rows = stager.rows();
    for (Used one : used) {
      judge((GuessedColumn) one.column(), one.k());
    }
    reading.tally().report(file.source());
  }

  /** Reads all the rows. */
  public static TrainingTable read(CellSource file) throws IOException {
    int[] features = file.roles().features();
    Staging staged = file.staging(file.reader().mostRows(file.options().rowLimit()), features);
    try {
      return new TrainingTable(file, staged, features);
    } catch (IOException | RuntimeException | Error e) {
      staged.close();
      throw e;
    }
  }

  private GuessedColumn guess(int column) {
    CellReader reader = file.reader();
    Column.Type declared =
        switch (reader.declared(column)) {
          case CATEGORY -> Column.Type.CATEGORY;
          case DATE -> Column.Type.DATE;
          default -> null;
        };
    Start start =
        reader.declared(column) == CellReader.Declared.WORDS
            ? Start.WORDS
            : reader.holdsWords(column) ? Start.LIKELY_WORDS : Start.UNDECIDED;
    Column.Type chosen = file.options().columnTypes().get(column);
    return new GuessedColumn(
        file.origin(column),
        staged,
        start,
        chosen != null ? chosen : declared,
        file.dialect(),
        reader.isTable() && chosen == null);
  }

  /** One column may show the order of day and month for the others. */
  private void settleDates() throws IOException {
    List<GuessedColumn> dates =
        used.stream()
            .map(one -> (GuessedColumn) one.column())
            .filter(column -> column.type() == Column.Type.DATE)
            .toList();
    Set<Column.DateOrder> shown =
        dates.stream()
            .flatMap(column -> column.dates().order().stream())
            .collect(Collectors.toSet());
    for (GuessedColumn column : dates) {
      if (shown.size() == 1) {
        column.dates().follow(shown.iterator().next());
      }
      DateEvidence.Fault fault = column.dates().fault().orElse(null);
      if (fault != null) {
        throw column.error(fault.place(), fault.problem());
      }
    }
  }

  /** Tells of doubtful spellings, and of numbers that may not be quantities. */
  private void judge(GuessedColumn column, int k) throws IOException {
    if (column.type() == Column.Type.CATEGORY) {
      new Spellings(column.pool.words(), column.pool.counts(), file.dialect().hasExactWords())
          .report(file.source(), word -> column.pool.placeOf(word) + ", " + column, false);
    }
    List<String> names = file.reader().names();
    if (column.type() != Column.Type.NUMBER || names.isEmpty() || staged.rows() < 5) {
      return;
    }
    if (column.isGuessed() && holdsCompactDates(k)) {
      column.readNumbersAsDates();
      file.source().notice(column + " is read as dates, yyyymmdd; --numeric keeps it as numbers");
    } else if (isNamedAsIdentifier(names.get(column.origin.index()))
        || IntStream.range(1, staged.rows())
            .allMatch(i -> staged.get(i, k) == staged.get(0, k) + i)) {
      file.source()
          .notice(
              column
                  + " looks like an identifier, but is used as a number; --ignore leaves it out");
    }
  }

  private static boolean isNamedAsIdentifier(String name) {
    return name.regionMatches(true, name.length() - 2, "id", 0, 2)
        && name.matches("(?i:(.*[_ .])?id)|.*[a-z]I[dD]");
  }

  /** Serial numbers such as 20240101 and 20240102 stay within a month. */
  private boolean holdsCompactDates(int k) {
    double firstMonth = Double.NaN;
    boolean months = false;
    for (int row = 0; row < staged.rows(); row++) {
      double value = staged.get(row, k);
      if (!Double.isNaN(value)) {
        if (RowEncoder.compactDate(value) == null) {
          return false;
        }
        firstMonth = Double.isNaN(firstMonth) ? Math.floor(value / 100) : firstMonth;
        months |= Math.floor(value / 100) != firstMonth;
      }
    }
    return months;
  }

  /** Returns whether other rows could give the same features other values. */
  public boolean hasLearntValues() {
    return used.stream()
        .anyMatch(one ->
            switch (((GuessedColumn) one.column()).type()) {
              case NUMBER, BOOLEAN -> missing == Missing.MEAN && one.column().firstGap() != null;
              case TEXT -> true;
              case CATEGORY, DATE -> false;
            });
  }

  /** Returns whether other rows could give other features at all. */
  public boolean hasLearntFeatures() {
    return hasLearntValues()
        || used.stream()
            .map(one -> ((GuessedColumn) one.column()).type())
            .anyMatch(type -> type == Column.Type.CATEGORY || type == Column.Type.DATE);
  }

  /** As {@link #encode(double[])}, by the file's own weights. */
  public Loaded encode() {
    double[] weights = new double[staged.rows()];
    int last = staged.features().columns() + staged.side().columns() - 1;
    Arrays.setAll(weights, row -> file.roles().weights().isEmpty() ? 1 : staged.get(row, last));
    return encode(weights);
  }

  /** Learns a schema from the rows of positive weight, and makes features of all the rows. */
  public Loaded encode(double[] weights) {
    Schema.Builder schema = describeRoles();
    for (int column : file.roles().features()) {
      schema.column(column, Column.number(nameOf(column)).withRole(Role.IGNORED));
    }
    ColumnLearner learner = new ColumnLearner(staged, weights, file.dialect().hasExactWords());
    for (Used one : used) {
      int index = one.column().origin.index();
      Column learnt = learner.learn((GuessedColumn) one.column(), one.k(), nameOf(index));
      schema.column(index, withUnit(learnt, index));
    }
    schema
        .missingMarkers(file.dialect().missingWords())
        .realWords(file.dialect().realWords())
        .gaps(
            switch (missing) {
              case REFUSE -> Schema.Gaps.REFUSE;
              case MEAN -> Schema.Gaps.FILL;
              case DROP -> Schema.Gaps.DROP;
            });
    file.reader().describeNotation(schema);
    Schema learnt = schema.build();
    return rows.encode(learnt, new RowEncoder(learnt), used, file.options().memoryBudget());
  }

  private Schema.Builder describeRoles() {
    Schema.Builder schema = file.roles().describe(this::nameOf);
    for (int target : file.roles().targets()) {
      Column column =
          rows.wordLabels()
              ? Column.category(nameOf(target), List.of())
              : withUnit(Column.number(nameOf(target)), target);
      schema.column(target, column.withRole(Role.TARGET));
    }
    return schema;
  }

  private Column withUnit(Column column, int index) {
    return cells.unit(index) == 0 ? column : column.withUnit(cells.unit(index));
  }

  private String nameOf(int column) {
    return file.reader().names().isEmpty() ? "" : file.reader().names().get(column);
  }

  @Override
  public void close() {
    staged.close();
  }
}

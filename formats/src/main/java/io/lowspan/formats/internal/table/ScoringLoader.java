package io.lowspan.formats.internal.table;

import io.lowspan.formats.Missing;
import io.lowspan.solver.Column;
import io.lowspan.solver.Schema;
import io.lowspan.solver.internal.schema.RowEncoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads rows of cells as a model's schema says. */
public final class ScoringLoader implements Loader {
  private static final int BLOCK_CELLS = 1 << 19;
  private static final int MOST_BLOCK_ROWS = 4096;

  private final CellSource file;
  private final Schema schema;
  private final RowEncoder encoder;
  private final Missing missing;
  private final boolean whole;
  private final int[] features;
  private final List<KnownColumn.Unknown> unknown;
  private final List<StagedColumn.Origin> origins;
  private CellStager.@Nullable Reading reading;
  private List<List<String>> copies = List.of();

  /**
   * If {@code whole}, the rows are examples that are read in one call; otherwise each is scored.
   */
  public ScoringLoader(CellSource file, Schema schema, boolean whole) throws IOException {
    this.file = file;
    this.schema = schema;
    this.whole = whole;
    this.encoder = new RowEncoder(schema);
    this.missing = file.options().missing().orElse(missingOf(schema));
    this.features = file.roles().features();
    this.unknown =
        encoder.columns().stream()
            .map(column -> new KnownColumn.Unknown(column, file.dialect().hasExactWords()))
            .toList();
    this.origins = Arrays.stream(features).mapToObj(file::origin).toList();
    for (int k = 0; k < features.length; k++) {
      if (missing == Missing.MEAN && !encoder.addMissing(k)) {
        throw file.source()
            .error("its missing values cannot be filled, as the model holds no means");
      }
      if (encoder.columns().get(k).type() == Column.Type.DATE) {
        chooseOrder(k);
      }
    }
  }

  /** Returns what training did with missing values. */
  public static Missing missingOf(Schema schema) {
    return switch (schema.gaps()) {
      case REFUSE -> Missing.REFUSE;
      case FILL -> Missing.MEAN;
      case DROP -> Missing.DROP;
    };
  }

  /** Only where training's dates needed no order can the file's first ones show theirs. */
  private void chooseOrder(int k) {
    Optional<Column.DateOrder> order = file.dialect().dateOrder();
    if (order.isEmpty() && encoder.columns().get(k).dateOrder().isEmpty()) {
      DateEvidence evidence = new DateEvidence(Optional.empty());
      file.reader().firstWords(features[k]).forEach(word -> evidence.add(word, () -> ""));
      order = evidence.order();
    }
    order.ifPresent(chosen -> encoder.useOrder(k, chosen));
  }

  @Override
  public int mostRows(int limit) throws IOException {
    return file.reader().mostRows(limit);
  }

  @Override
  public int blockRows() {
    return Math.clamp(BLOCK_CELLS / Math.max(1, features.length), 1, MOST_BLOCK_ROWS);
  }

  @Override
  public Loaded next(int rows) throws IOException {
    Staging staged = file.staging(rows, features);
    try {
      List<StagedColumn> columns = new ArrayList<>();
      for (int k = 0; k < features.length; k++) {
        columns.add(new KnownColumn(origins.get(k), staged, encoder, k, unknown.get(k)));
      }
      columns.addAll(file.sideColumns(staged, hasWordTarget()));
      if (reading == null) {
        reading = file.start(columns, missing);
        for (int k = 0; k < features.length; k++) {
          reading.cells().setUnit(features[k], encoder.columns().get(k).unit().orElse('\0'));
        }
        int[] targets = schema.columnsOf(Column.Role.TARGET);
        for (int t = 0; t < Math.min(targets.length, file.roles().targets().size()); t++) {
          char unit = schema.columns().get(targets[t]).unit().orElse('\0');
          reading.cells().setUnit(file.roles().targets().get(t), unit);
        }
      }
      CellStager stager = new CellStager(reading, staged, columns);
      Cells cells = reading.cells();
      List<Integer> copied = file.options().copiedColumns();
      copied.forEach(cells::copy);
      copies = new ArrayList<>();
      stager.read(
          !whole,
          () -> {
            if (!copied.isEmpty()) {
              copies.add(
                  copied.stream()
                      .map(column -> cells.row() == Cells.Row.FILLED ? cells.text(column) : "")
                      .toList());
            }
          });
      if (whole && stager.rowsRead() < file.options().rowLimit()) {
        reading.cells().checkLastRow();
      }
      for (StagedColumn column : columns) {
        column.settle();
      }
      stager.removeIncomplete();
      List<StagedRows.Used> used =
          IntStream.range(0, features.length)
              .mapToObj(k -> new StagedRows.Used(columns.get(k), k))
              .toList();
      return stager
          .rows()
          .encode(schema, encoder, used, file.options().memoryBudget())
          .owning(staged::close);
    } catch (IOException | RuntimeException | Error e) {
      staged.close();
      throw e;
    }
  }

  @Override
  public List<List<String>> copies() {
    return copies;
  }

  private boolean hasWordTarget() {
    return Arrays.stream(schema.columnsOf(Column.Role.TARGET))
        .anyMatch(j -> schema.columns().get(j).type() == Column.Type.CATEGORY);
  }

  @Override
  public void finish() {
    for (int k = 0; k < features.length; k++) {
      unknown.get(k).notice(origins.get(k).label()).ifPresent(file.source()::notice);
    }
    if (reading != null) {
      reading.tally().report(file.source());
    }
  }
}

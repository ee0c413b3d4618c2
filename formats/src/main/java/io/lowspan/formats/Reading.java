package io.lowspan.formats;

import io.lowspan.formats.internal.array.ArrayReader;
import io.lowspan.formats.internal.io.Limits;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.CellReader;
import io.lowspan.formats.internal.table.CellSource;
import io.lowspan.formats.internal.table.FormatReader;
import io.lowspan.formats.internal.table.Loaded;
import io.lowspan.formats.internal.table.Loader;
import io.lowspan.formats.internal.table.Roles;
import io.lowspan.formats.internal.table.ScoringLoader;
import io.lowspan.formats.internal.table.SparseLoader;
import io.lowspan.formats.internal.table.SparseReader;
import io.lowspan.formats.internal.table.TrainingTable;
import io.lowspan.solver.Schema;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One read of a file: chooses how its rows are loaded, and makes tables of them. */
final class Reading {
  private final Source source;
  private final FormatReader reader;
  private final Dialect dialect;
  private final Roles roles;
  private final ReadOptions options;
  private final @Nullable ColumnEncoding trained;

  Reading(
      Source source,
      FormatReader reader,
      Dialect dialect,
      Roles roles,
      ReadOptions options,
      @Nullable ColumnEncoding trained) {
    this.source = source;
    this.reader = reader;
    this.dialect = dialect;
    this.roles = roles;
    this.options = options;
    this.trained = trained;
  }

  Table whole() throws IOException {
    Labels apart =
        reader instanceof ArrayReader array
                && reader.hasLabels()
                && roles.targets().isEmpty()
                && options.wantsTargets()
            ? Labels.of(array.labels().orElseThrow(), dialect, source)
            : null;
    if (reader instanceof ArrayReader array && needsNoEncoding()) {
      return table(array.read(roles, options), apart);
    }
    if (trained == null && reader instanceof CellReader cells) {
      return learn(cells, apart);
    }
    Loader loader = loader(true);
    Table table =
        table(loader.next(loader.mostRows(options.rowLimit())), apart).withCopies(loader.copies());
    try {
      if (table.rows() == 0) {
        throw source.error(table.rowsRead() == 0 ? "has no rows" : "every row lacks a value");
      }
      loader.finish();
      return table;
    } catch (IOException e) {
      table.close();
      throw e;
    }
  }

  void inBlocks(DataFile.BlockHandler handler) throws IOException {
    if (reader instanceof ArrayReader array
        && needsNoEncoding()
        && (array.isBestReadWhole(roles, options) || roles.width() > Limits.TABLE_COLUMNS)) {
      try (Table table = whole()) {
        handler.accept(table);
      }
      return;
    }
    Loader loader = loader(false);
    long left = options.rowLimit() == Integer.MAX_VALUE ? Long.MAX_VALUE : options.rowLimit();
    while (left > 0) {
      int wanted = (int) Math.min(left, loader.blockRows());
      try (Table block = table(loader.next(wanted), null).withCopies(loader.copies())) {
        left = block.rowsRead() < wanted ? 0 : left - wanted;
        if (block.rowsRead() > 0) {
          handler.accept(block);
        }
      }
    }
    loader.finish();
  }

  private Table learn(CellReader cells, @Nullable Labels apart) throws IOException {
    TrainingTable staged = TrainingTable.read(cellsOf(cells));
    try {
      Loaded rows = staged.encode().owning(staged::close);
      return new Table(
          rows, new ColumnEncoding(rows.schema()), roles.targets().size(), roles, apart, staged);
    } catch (RuntimeException | Error e) {
      staged.close();
      throw e;
    }
  }

  private boolean needsNoEncoding() {
    Missing usual = trained == null ? Missing.REFUSE : ScoringLoader.missingOf(trained.schema());
    return options.missing().orElse(usual) == Missing.REFUSE
        && options.columnTypes().isEmpty()
        && options.copiedColumns().isEmpty()
        && !CellSource.markersOf(dialect).hasOwn()
        && (trained == null || trained.schema().isNumeric());
  }

  private CellSource cellsOf(CellReader cells) throws IOException {
    Limits.checkCellColumns(roles.width(), source);
    return new CellSource(cells, source, dialect, roles, options);
  }

  private Loader loader(boolean whole) throws IOException {
    Schema schema = trained == null ? null : trained.schema();
    return switch (reader) {
      case CellReader cells ->
          new ScoringLoader(cellsOf(cells), Objects.requireNonNull(schema), whole);
      case SparseReader sparse -> new SparseLoader(sparse, source, roles, options, schema);
    };
  }

  private Table table(Loaded rows, @Nullable Labels apart) {
    boolean labelled = reader instanceof SparseReader && reader.hasLabels();
    return new Table(
        rows,
        trained != null ? trained : new ColumnEncoding(rows.schema()),
        Math.max(roles.targets().size(), labelled ? 1 : 0),
        roles,
        apart,
        null);
  }
}

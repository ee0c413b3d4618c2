package io.lowspan.formats.internal.table;

import io.lowspan.formats.Dialect;
import io.lowspan.formats.Missing;
import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.CellReader.Declared;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Column;
import io.lowspan.solver.internal.schema.Markers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A file of cells and what is asked of it, which training and scoring start from alike. */
public record CellSource(
    CellReader reader, Source source, Dialect dialect, Roles roles, ReadOptions options) {

  /** Returns the markers of a dialect, with those of the schema that it is read for. */
  public static Markers markersOf(Dialect dialect) {
    List<String> own = new ArrayList<>(dialect.missingWords());
    List<String> real = new ArrayList<>(dialect.realWords());
    dialect
        .schema()
        .ifPresent(schema -> {
          own.addAll(schema.missingMarkers());
          real.addAll(schema.realWords());
        });
    return new Markers(own, real);
  }

  Staging staging(int rows, int[] features) {
    Precision precision = options.precision().orElseGet(() -> reader.precision(features));
    return new Staging(
        precision, rows, features.length, roles.side().size(), options.memoryBudget());
  }

  StagedColumn.Origin origin(int column) {
    return new StagedColumn.Origin(column, Names.describe(reader.names(), column), source);
  }

  /**
   * Returns the targets and then any weights. {@code words} says that a lone target holds words.
   */
  List<StagedColumn> sideColumns(Staging staged, boolean words) {
    List<StagedColumn> columns = new ArrayList<>();
    for (int column : roles.side()) {
      if (columns.isEmpty() && roles.targets().size() == 1) {
        Declared declared = reader.declared(column);
        boolean classes =
            options.columnTypes().get(column) != Column.Type.NUMBER
                && (words || declared != Declared.NONE);
        columns.add(new LabelColumn(origin(column), staged, classes, dialect.hasExactWords()));
      } else {
        columns.add(new NumberColumn(origin(column), staged, roles.exposure().contains(column)));
      }
    }
    return columns;
  }

  /** Starts to read the cells that these columns want. */
  CellStager.Reading start(List<? extends StagedColumn> columns, Missing missing)
      throws IOException {
    Cells.Want[] wants = new Cells.Want[roles.width()];
    Arrays.fill(wants, Cells.Want.NOTHING);
    columns.forEach(column -> wants[column.origin.index()] = column.want());
    return new CellStager.Reading(
        reader.cells(wants, options.memoryBudget()),
        wants,
        markersOf(dialect),
        missing,
        reader.isTable(),
        new CellStager.Tally());
  }
}

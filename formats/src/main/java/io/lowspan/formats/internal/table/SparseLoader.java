package io.lowspan.formats.internal.table;

import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Column;
import io.lowspan.solver.Schema;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects sparse rows in a CSR matrix, with their targets and weights apart. */
public final class SparseLoader implements Loader {
  private static final int BLOCK_ROWS = 4096;

  private final SparseReader reader;
  private final Source source;
  private final Roles roles;
  private final ReadOptions options;
  private final Schema schema;
  private final Precision precision;
  private final int[] leftOut;
  private final List<Integer> sideColumns;
  private final int labels;
  private @Nullable SparseRows rows;
  private long entriesToReserve;
  private long rowsRead;
  private long beyond;

  public SparseLoader(
      SparseReader reader,
      Source source,
      Roles roles,
      ReadOptions options,
      @Nullable Schema trained)
      throws IOException {
    if (options.columnTypes().values().stream().anyMatch(type -> type != Column.Type.NUMBER)) {
      throw source.error("is sparse, so --categorical and --text do not apply to it");
    }
    if (!options.copiedColumns().isEmpty()) {
      throw source.error("is sparse, so --keep does not apply to it");
    }
    this.reader = reader;
    this.source = source;
    this.roles = roles;
    this.options = options;
    this.schema = trained != null ? trained : describe(roles, reader.indexBase());
    this.precision = options.precision().orElse(reader.precision());
    this.leftOut = roles.leftOut();
    this.sideColumns = roles.side();
    this.labels = reader.hasLabels() && roles.targets().isEmpty() ? 1 : 0;
  }

  private static Schema describe(Roles roles, int indexBase) {
    Schema.Builder schema = roles.describe(_ -> "");
    return (indexBase < 0 ? schema : schema.indexBase(indexBase)).build();
  }

  @Override
  public int mostRows(int limit) throws IOException {
    SparseReader.Size size = reader.size();
    entriesToReserve = size.rows() <= limit ? size.entries() : 0;
    return Math.min(size.rows(), limit);
  }

  @Override
  public int blockRows() {
    return BLOCK_ROWS;
  }

  @Override
  public Loaded next(int capacity) throws IOException {
    MemoryBudget budget = options.memoryBudget();
    if (rows == null) {
      rows = reader.rows(schema.indexBase().orElse(1), budget);
    }
    Matrix side = Matrix.allocate(Precision.F64, capacity, labels + sideColumns.size(), budget);
    try (CsrMatrix.Builder builder = CsrMatrix.builder(precision, roles.featureCount(), budget)) {
      builder.reserve(capacity, entriesToReserve);
      int row = 0;
      for (; row < capacity && rows.next(); row++) {
        rowsRead++;
        if (labels > 0) {
          side.set(row, 0, rows.label());
        }
        builder.addRow(rows.columns(), rows.values(), keepFeatures(rows, side, row));
      }
      CsrMatrix features = builder.build();
      return new Loaded(
          null,
          features,
          Loaded.columnsOf(side.block(0, 0, row, side.columns())),
          schema,
          () -> {
            features.close();
            side.close();
          });
    } catch (IOException | RuntimeException | Error e) {
      side.close();
      throw e;
    }
  }

  /** Moves the features to the front of the row's arrays, renumbered, and returns their number. */
  private int keepFeatures(SparseRows entries, MatrixView side, int row) throws IOException {
    int[] columns = entries.columns();
    double[] values = entries.values();
    int kept = 0;
    for (int i = 0; i < entries.count(); i++) {
      int found = Arrays.binarySearch(leftOut, columns[i]);
      if (columns[i] >= roles.width()) {
        beyond++;
      } else if (found < 0) {
        if (precision == Precision.F32 && Math.abs(values[i]) > Float.MAX_VALUE) {
          throw source.error("row " + rowsRead + " has a value that is too large for f32");
        }
        columns[kept] = columns[i] + found + 1;
        values[kept++] = values[i];
      } else if (sideColumns.contains(columns[i])) {
        int k = labels + sideColumns.indexOf(columns[i]);
        side.set(row, k, side.get(row, k) + values[i]);
      }
    }
    return kept;
  }

  @Override
  public void finish() {
    if (beyond > 0) {
      source.notice(
          "ignored %s %s beyond the model's %s columns"
              .formatted(beyond, beyond == 1 ? "index" : "indices", roles.width()));
    }
  }
}

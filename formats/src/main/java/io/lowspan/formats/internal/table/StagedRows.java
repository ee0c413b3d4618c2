package io.lowspan.formats.internal.table;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.Column;
import io.lowspan.solver.Schema;
import io.lowspan.solver.internal.schema.RowEncoder;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Staged rows that are complete, and ready to become features.
 *
 * @param labels each row's as it is spelled, or none
 * @param dropped among the rows read
 */
record StagedRows(
    Staging staged, List<String> labels, boolean wordLabels, BitSet dropped, EmptyRows empty) {
  /** Wider or larger than this, and mostly zeros, the features are sparse. */
  private static final int WIDEST_DENSE = 256;

  private static final long MOST_DENSE_VALUES = 1 << 24;

  /** A column that becomes features, and its place among the staged ones. */
  record Used(StagedColumn column, int k) {}

  /**
   * Returns the features. Its {@code release} leaves the staging, which holds them itself if they
   * are the staged numbers.
   */
  Loaded encode(Schema schema, RowEncoder encoder, List<Used> used, MemoryBudget budget) {
    int width = schema.features();
    IntFunction<double[]> side = Loaded.columnsOf(staged.side());
    Loaded.Targets targets = new Loaded.Targets(side, labels, wordLabels);
    if (width == staged.features().columns()
        && used.size() == width
        && used.stream().noneMatch(one -> one.column().holdsWords())) {
      Map<Integer, Double> fills = new HashMap<>();
      for (Used one : used) {
        if (one.column().firstGap() != null) {
          fills.put(one.k(), encoder.columns().get(one.k()).fill().orElse(0));
        }
      }
      if (fills.isEmpty() || !staged.isLent()) {
        return new Loaded(staged.lend(fills), null, targets, dropped, empty, schema, () -> {});
      }
    }
    Used[] columns = used.toArray(Used[]::new);
    boolean text = encoder.columns().stream().anyMatch(column -> column.type() == Column.Type.TEXT);
    boolean large = width > WIDEST_DENSE || (long) width * staged.rows() > MOST_DENSE_VALUES;
    if (text || (large && width > 4L * used.size())) {
      try (CsrMatrix.Builder out = CsrMatrix.builder(staged.precision(), width, budget)) {
        out.reserve(staged.rows(), (long) staged.rows() * used.size());
        for (int row = 0; row < staged.rows(); row++) {
          encode(row, columns, encoder);
          out.addRow(encoder.indices(), encoder.values(), encoder.count());
        }
        CsrMatrix sparse = out.build();
        return new Loaded(null, sparse, targets, dropped, empty, schema, sparse::close);
      }
    }
    Matrix dense = Matrix.allocate(staged.precision(), staged.rows(), width, budget);
    for (int row = 0; row < staged.rows(); row++) {
      encode(row, columns, encoder);
      for (int i = 0; i < encoder.count(); i++) {
        dense.set(row, encoder.indices()[i], encoder.values()[i]);
      }
    }
    return new Loaded(dense, null, targets, dropped, empty, schema, dense::close);
  }

  private void encode(int row, Used[] used, RowEncoder encoder) {
    double[] numbers = staged.row(row);
    encoder.clear();
    for (int i = 0; i < used.length; i++) {
      StagedColumn column = used[i].column();
      double number = numbers[used[i].k()];
      if (column.holdsWords() ? !column.pool.has(row) : Double.isNaN(number)) {
        encoder.addMissing(i);
      } else if (column.holdsWords()) {
        encoder.addWord(i, column.pool.word(row));
      } else {
        encoder.addNumber(i, number);
      }
    }
  }
}

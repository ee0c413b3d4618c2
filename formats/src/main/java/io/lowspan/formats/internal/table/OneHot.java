package io.lowspan.formats.internal.table;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes features of staged rows: fills what is missing, and gives each category a column. */
final class OneHot {
  /** Wider than this, and mostly zeros, the features are sparse. */
  private static final int WIDEST_DENSE = 256;

  private final Schema schema;
  private final int width;

  /** For each feature column: its place among the staged ones, and its first feature. */
  private final int[] staged;

  private final int[] firstFeature;

  /** For each column of words: from its codes to the schema's order. */
  private final int[] @Nullable [] ranks;

  private final double[] fills;
  private final int[] indices;
  private final double[] values;

  OneHot(Schema schema, List<Column> columns) {
    this.schema = schema;
    this.width = (int) schema.features();
    this.staged =
        IntStream.range(0, columns.size())
            .filter(k -> columns.get(k).kind() != Column.Kind.IDENTIFIERS)
            .toArray();
    this.firstFeature = new int[staged.length];
    this.ranks = new int[staged.length][];
    this.fills = new double[staged.length];
    this.indices = new int[staged.length];
    this.values = new double[staged.length];
    int[] trained = schema.roles().features();
    for (int k = 0, next = 0; k < staged.length; k++) {
      List<String> words = schema.categories().get(trained[k]);
      firstFeature[k] = next;
      next += words == null ? 1 : words.size();
      fills[k] = schema.means().isEmpty() ? 0 : schema.means().get(k);
      if (words != null) {
        Categories seen = columns.get(staged[k]).categories();
        int[] rank = new int[seen.words().size()];
        for (int w = 0; w < words.size(); w++) {
          rank[seen.find(words.get(w))] = w;
        }
        ranks[k] = rank;
        fills[k] = seen.find(Categories.MISSING);
      }
    }
  }

  /** Takes over the staged rows. */
  Loaded encode(
      Staging rows, boolean hasGaps, List<String> classes, BitSet dropped, MemoryBudget budget) {
    MatrixView cells = rows.features();
    IntFunction<double[]> side = Loaded.columnsOf(rows.side());
    if (schema.categories().isEmpty() && width == cells.columns()) {
      for (int row = 0; hasGaps && row < rows.rows(); row++) {
        write(rows, row, cells);
      }
      return new Loaded(cells, null, side, classes, dropped, schema, rows::close);
    }
    // The staged rows are freed at once, so the few columns beside them move to the heap.
    List<double[]> kept = IntStream.range(0, rows.side().columns()).mapToObj(side).toList();
    IntFunction<double[]> copies = column -> kept.get(column).clone();
    try (rows) {
      if (width > Math.max(WIDEST_DENSE, 4L * staged.length)) {
        CsrMatrix sparse = sparse(rows, budget);
        return new Loaded(null, sparse, copies, classes, dropped, schema, sparse::close);
      }
      Matrix dense = Matrix.allocate(cells.precision(), rows.rows(), width, budget);
      for (int row = 0; row < rows.rows(); row++) {
        write(rows, row, dense);
      }
      return new Loaded(dense, null, copies, classes, dropped, schema, dense::close);
    }
  }

  private CsrMatrix sparse(Staging rows, MemoryBudget budget) {
    try (CsrMatrix.Builder out = CsrMatrix.builder(rows.features().precision(), width, budget)) {
      out.reserve(rows.rows(), (long) rows.rows() * staged.length);
      for (int row = 0; row < rows.rows(); row++) {
        out.addRow(indices, values, gather(rows.row(row)));
      }
      return out.build();
    }
  }

  private void write(Staging rows, int row, MatrixView out) {
    int count = gather(rows.row(row));
    for (int i = 0; i < count; i++) {
      out.set(row, indices[i], values[i]);
    }
  }

  /** Leaves a row's entries in {@code indices} and {@code values}, and returns their number. */
  private int gather(double[] cells) {
    int count = 0;
    for (int k = 0; k < staged.length; k++) {
      double cell = Double.isNaN(cells[staged[k]]) ? fills[k] : cells[staged[k]];
      int[] rank = ranks[k];
      if (rank == null || cell != Column.UNKNOWN) {
        indices[count] = firstFeature[k] + (rank == null ? 0 : rank[(int) cell]);
        values[count++] = rank == null ? cell : 1;
      }
    }
    return count;
  }
}

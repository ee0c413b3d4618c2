package io.lowspan.formats.internal.table;

import io.lowspan.memory.MatrixView;
import java.util.List;
import java.util.stream.IntStream;

/** The weighted means of the values that staged columns have. */
final class ColumnMeans {
  private ColumnMeans() {}

  /** A column with no value of positive weight gets 0. */
  static List<Double> of(Staging staged, boolean weighted) {
    MatrixView side = staged.side();
    double[] means = new double[staged.features().columns()];
    double[] totals = new double[means.length];
    for (int row = 0; row < staged.rows(); row++) {
      double weight = weighted ? side.get(row, side.columns() - 1) : 1;
      double[] values = staged.row(row);
      for (int k = 0; weight > 0 && k < means.length; k++) {
        if (!Double.isNaN(values[k])) {
          totals[k] += weight;
          means[k] += weight * values[k];
        }
      }
    }
    return IntStream.range(0, means.length)
        .mapToObj(k -> Double.isFinite(means[k] / totals[k]) ? means[k] / totals[k] : 0)
        .toList();
  }
}

package io.lowspan.solver.internal.data;

import io.lowspan.solver.internal.run.Vectors;
import java.util.Arrays;

/** Running sums for {@link ColumnMoments}, taken about a shift so that large means lose nothing. */
final class MomentSums {
  private final double[] shift;
  private final double[] first;
  private final double[] second;
  private final double[] largest;

  MomentSums(double[] shift) {
    this.shift = shift;
    this.first = new double[shift.length];
    this.second = new double[shift.length];
    this.largest = new double[shift.length];
  }

  /** Returns the row to take the shift from: the heaviest, so it lies near the weighted mean. */
  static int heaviestRow(double[] weights) {
    int heaviest = 0;
    for (int i = 1; i < weights.length; i++) {
      if (weights[i] > weights[heaviest]) {
        heaviest = i;
      }
    }
    return heaviest;
  }

  void addRow(double weight, double[] row) {
    for (int j = 0; j < row.length; j++) {
      add(weight, j, row[j]);
    }
  }

  void add(double weight, int column, double value) {
    double deviation = value - shift[column];
    first[column] += weight * deviation;
    second[column] += weight * deviation * deviation;
    largest[column] = Math.max(largest[column], Math.abs(value));
  }

  void merge(MomentSums other) {
    Vectors.add(1, other.first, first);
    Vectors.add(1, other.second, second);
    Arrays.setAll(largest, j -> Math.max(largest[j], other.largest[j]));
  }

  ColumnMoments finish(double totalWeight, boolean exact, RowBlock source) {
    double[] mean = new double[shift.length];
    double[] variance = new double[shift.length];
    double overall = 0;
    for (int j = 0; j < shift.length; j++) {
      double offset = first[j] / totalWeight;
      mean[j] = shift[j] + offset;
      variance[j] = Math.max(0, second[j] / totalWeight - offset * offset);
      overall = Math.max(overall, largest[j]);
    }
    if (!Double.isFinite(Vectors.sum(variance) + overall * overall)) {
      source.explainOverflow();
    }
    return new ColumnMoments(mean, variance, overall, exact);
  }
}

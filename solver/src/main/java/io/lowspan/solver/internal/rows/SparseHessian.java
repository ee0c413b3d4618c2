package io.lowspan.solver.internal.rows;

import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.data.SparseBlock;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Sums the Hessian in some entries over sparse rows, a pair of stored values at a time. */
final class SparseHessian {
  /** Parts of the rows that threads share; fixed, so that sums do not depend on the threads. */
  private static final int LANES = 4;

  private static final long MOST_LANE_SUMS = 1 << 20;

  private final Entries entries;
  private final int width;
  private final Curvatures curvatures;

  /** The entries that have a value in every row: intercepts, and shifted columns. */
  private final int[] full;

  /** Each column's first entry and each entry's next of that column, counted from 1. */
  private int[] firstOfColumn = {};

  private int[] next = {};

  /** For each lane, the sums of each pair of entries, in either of its two places. */
  private double[][] sums = {};

  SparseHessian(Entries entries, int width, Curvatures curvatures) {
    this.entries = entries;
    this.width = width;
    this.curvatures = curvatures;
    this.full =
        IntStream.range(0, entries.count())
            .filter(k -> entries.columns()[k] < 0 || entries.shifts()[k] != 0)
            .toArray();
  }

  void add(int first, SparseBlock block, Engine engine) {
    if (sums.length == 0) {
      prepare();
    }
    engine.forEach(
        sums.length,
        (lane, _) -> {
          int[] places = Arrays.copyOf(full, entries.count());
          double[] values = new double[places.length];
          int end = (int) ((long) block.rows() * (lane + 1) / sums.length);
          for (int i = (int) ((long) block.rows() * lane / sums.length); i < end; i++) {
            addRow(first + i, list(block, i, places, values), places, values, sums[lane]);
          }
        });
  }

  private void prepare() {
    int count = entries.count();
    sums = new double[(long) count * count <= MOST_LANE_SUMS ? LANES : 1][count * count];
    firstOfColumn = new int[width];
    next = new int[count];
    for (int k = 0; k < count; k++) {
      if (entries.columns()[k] >= 0) {
        next[k] = firstOfColumn[entries.columns()[k]];
        firstOfColumn[entries.columns()[k]] = k + 1;
      }
    }
  }

  /** Lists a row's entries and their values, the full ones first, and returns their number. */
  private int list(SparseBlock block, int row, int[] places, double[] values) {
    double[] shifts = entries.shifts();
    double[] scales = entries.scales();
    for (int f = 0; f < full.length; f++) {
      values[f] = entries.columns()[full[f]] < 0 ? 1 : -shifts[full[f]] * scales[full[f]];
    }
    int count = full.length;
    for (long at = block.start(row), end = block.start(row + 1); at < end; at++) {
      for (int k = firstOfColumn[block.column(at)] - 1; k >= 0; k = next[k] - 1) {
        int place = shifts[k] == 0 ? count++ : Arrays.binarySearch(full, k);
        places[place] = k;
        values[place] = (block.value(at) - shifts[k]) * scales[k];
      }
    }
    return count;
  }

  private void addRow(int row, int count, int[] places, double[] values, double[] pairs) {
    int[] outputs = entries.outputs();
    for (int a = 0; a < count; a++) {
      int start = places[a] * next.length;
      if (curvatures.isCoupled()) {
        for (int b = 0; b <= a; b++) {
          pairs[start + places[b]] +=
              values[a] * values[b] * curvatures.at(row, outputs[places[a]], outputs[places[b]]);
        }
      } else {
        double factor = values[a] * curvatures.own()[0][row];
        for (int b = 0; b <= a; b++) {
          pairs[start + places[b]] += factor * values[b];
        }
      }
    }
  }

  /** Adds the rows from {@code from} on, as far as the diagonal. */
  void addTo(int from, MatrixView out) {
    int count = next.length;
    for (double[] pairs : sums) {
      for (int a = from; a < count; a++) {
        for (int b = 0; b <= a; b++) {
          out.set(
              a - from,
              b,
              out.get(a - from, b) + pairs[a * count + b] + (a == b ? 0 : pairs[b * count + a]));
        }
      }
    }
  }
}

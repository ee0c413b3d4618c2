package io.lowspan.solver.internal.kernel;

import io.lowspan.kernels.Blas;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.data.RowSource;
import io.lowspan.solver.internal.data.SparseBlock;
import io.lowspan.solver.internal.run.Heap;
import io.lowspan.solver.internal.run.Run;
import java.util.Arrays;

/**
 * Raw rows on the heap, in their own precision, and without their zeros if that is smaller.
 *
 * @param values the array, as one column
 * @param starts where each row's values start, and then their count; empty for dense rows
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record CompactRows(
    int rows, int columns, Object array, MatrixView values, int[] starts, int[] indices) {
  public CompactRows(int rows, int columns, MatrixView values, int[] starts, int[] indices) {
    this(rows, columns, values.segment().heapBase().orElseThrow(), values, starts, indices);
  }

  /** Copies the rows, and charges them to the run's budget. */
  public static CompactRows of(RowSource source, Run run) {
    int bytes = source.precision().bytes();
    boolean sparse =
        source.isSparse() && bytes(source) < (double) source.rows() * source.columns() * bytes;
    String what = "a kernel's rows";
    int count =
        Heap.elements(
            what,
            sparse ? source.entries() : source.rows(),
            sparse ? 1 : source.columns(),
            bytes,
            "use fewer of them, a feature map");
    double copied = KernelPoints.copyBytes(source.rows(), source.columns(), source.precision());
    run.memory().growHeap(bytes(source) + copied, what);
    CompactRows copy =
        new CompactRows(
            source.rows(),
            source.columns(),
            zeros(source.precision(), count),
            new int[sparse ? source.rows() + 1 : 0],
            new int[sparse ? count : 0]);
    double[] row = new double[source.columns()];
    source.visit(
        source.rowsPerVisit(),
        run,
        (first, block) -> {
          for (int i = 0; i < block.rows(); i++) {
            if (sparse) {
              copy.append(first + i, (SparseBlock) block, i);
            } else {
              block.readRow(i, row);
              Blas.copy(
                  MatrixView.of(row),
                  copy.values.block((first + i) * row.length, 0, row.length, 1),
                  run.engine());
            }
          }
        });
    return copy;
  }

  public static double bytes(RowSource source) {
    int bytes = source.precision().bytes();
    double dense = (double) source.rows() * source.columns() * bytes;
    return source.isSparse()
        ? Math.min(dense, (bytes + 4.0) * (double) source.entries() + 4.0 * source.rows())
        : dense;
  }

  public static MatrixView zeros(Precision precision, int count) {
    return precision == Precision.F32
        ? MatrixView.of(new float[count])
        : MatrixView.of(new double[count]);
  }

  public boolean isSparse() {
    return starts.length > 0;
  }

  public RowBlock asDense() {
    return new DenseBlock(MatrixView.of(values.segment(), values.precision(), rows, columns));
  }

  void read(int row, double[] out) {
    if (isSparse()) {
      Arrays.fill(out, 0, columns, 0);
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        out[indices[entry]] = values.get(entry, 0);
      }
    } else if (array instanceof float[] floats) {
      for (int j = 0; j < columns; j++) {
        out[j] = floats[row * columns + j];
      }
    } else {
      System.arraycopy(array, row * columns, out, 0, columns);
    }
  }

  private void append(int row, SparseBlock block, int own) {
    int at = starts[row];
    for (long entry = block.start(own); entry < block.start(own + 1); entry++) {
      indices[at] = block.column(entry);
      values.set(at++, 0, block.value(entry));
    }
    starts[row + 1] = at;
  }
}

package io.lowspan.bench.kernels;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Triangle;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Makes the operands of one precision. Rows have no padding, as in a caller's own arrays. */
final class Inputs implements AutoCloseable {
  static final int DATA_ROWS = 20_000;
  static final int DATA_COLUMNS = 10_000;

  final Precision precision;
  final Context context;
  final boolean javaPeers;
  private final Workspace lasting = Workspace.shared(MemoryBudget.process());
  private Workspace current = Workspace.shared(MemoryBudget.process());
  private @Nullable MatrixView data;
  private long seed;

  Inputs(Precision precision, Context context, boolean javaPeers) {
    this.precision = precision;
    this.context = context;
    this.javaPeers = javaPeers;
  }

  MatrixView zeros(int rows, int columns) {
    return zeros(current, rows, columns);
  }

  MemorySegment bytes(long count) {
    return current.allocate(count, "a benchmark");
  }

  MatrixView random(int rows, int columns) {
    return randomised(zeros(rows, columns));
  }

  MatrixView onHeap(int rows, int columns) {
    return randomised(
        precision == Precision.F32
            ? MatrixView.of(new float[rows * columns], rows, columns)
            : MatrixView.of(new double[rows * columns], rows, columns));
  }

  /** Returns the same matrix stored by columns. */
  MatrixView byColumns(MatrixView matrix) {
    MatrixView copy =
        zeros(/* rows= */ matrix.columns(), /* columns= */ matrix.rows()).transposed();
    Blas.copy(matrix, copy, context);
    return copy;
  }

  /** Returns a Wishart matrix, whose eigenvalues are spread out, so that few of them deflate. */
  MatrixView positiveDefinite(int n) {
    MatrixView gram = zeros(n, n);
    MatrixView rows = random(2 * n, n);
    Blas.syrk(Triangle.LOWER, 1, rows, 0, gram, context);
    Blas.syrk(Triangle.UPPER, 1, rows, 0, gram, context);
    return gram;
  }

  /** Returns the large matrix that all the skinny products read. */
  MatrixView data() {
    if (data == null) {
      data = randomised(zeros(lasting, DATA_ROWS, DATA_COLUMNS));
    }
    return data;
  }

  /** Frees the last row's operands. */
  void nextRow() {
    current.close();
    current = Workspace.shared(MemoryBudget.process());
  }

  @Override
  public void close() {
    current.close();
    lasting.close();
  }

  private MatrixView zeros(Workspace memory, int rows, int columns) {
    return MatrixView.of(
        memory.allocate((long) rows * columns * precision.bytes(), "a benchmark"),
        precision,
        rows,
        columns);
  }

  private MatrixView randomised(MatrixView matrix) {
    Gaussian.fill(matrix, ++seed, context);
    return matrix;
  }
}

package io.lowspan.solver.internal.rows;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import io.lowspan.kernels.Blas;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.BlockSource;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.vector.CompensatedSum;
import io.lowspan.solver.internal.vector.Vectors;
import java.lang.foreign.MemorySegment;

/**
 * Multiplies a matrix, extended by a column of ones, with many heap vectors in one read. The
 * vectors pass through native row-major buffers, which is the form the kernels are fastest on.
 */
public final class Products {
  /** Smaller numbers count as 0 in F32, where their products would be slow subnormals. */
  private static final double SMALLEST_F32 = 1e-30;

  /** The most rows in a part of {@link #multiplyTransposedInParts}. */
  private static final int PART_ROWS = 1 << 15;

  private static final int OPERAND = 0;
  private static final int RESULT = 1;
  private static final int GATHERED = 2;

  private static final int PART = 3;
  private static final int GATHERED_AT_ONCE = 256;
  private static final int BAND_ROWS = 256;
  private static final int BAND_VALUES = 1 << 13;

  private final Run run;
  private final MemorySegment[] buffers = {
    MemorySegment.NULL, MemorySegment.NULL, MemorySegment.NULL, MemorySegment.NULL
  };

  public Products(Run run) {
    this.run = run;
  }

  /** Sets {@code out[c] = A x[c] + b[c]}, where b[c] follows x[c] in its array. */
  public void multiply(BlockSource a, Precision precision, double[][] x, double[][] out) {
    multiply(a, precision, x, 0, out);
  }

  /**
   * As {@link #multiply(BlockSource, Precision, double[][], double[][])}, plus {@code beta * out}.
   */
  public void multiply(
      BlockSource a, Precision precision, double[][] x, double beta, double[][] out) {
    int count = x.length;
    int columns = a.columns();
    if (columns == 0) {
      run.forChunks(
          count,
          a.rows(),
          (c, from, to, worker) -> {
            double[] result = out[c];
            double constant = x[c][0];
            for (int i = from; i < to; i++) {
              result[i] = beta * result[i] + constant;
            }
          });
      return;
    }
    MatrixView input = stage(x, columns, precision);
    MatrixView product = result(precision, a.rows(), count);
    a.visit(
        a.rowsPerVisit(),
        run,
        (first, block) ->
            block.multiply(input, product.block(first, 0, block.rows(), count), run.engine()));
    inBands(
        a.rows(),
        count,
        (from, to) -> {
          for (int c = 0; c < count; c++) {
            unstage(product, c, x[c][columns], beta, out[c], from, to);
          }
        });
  }

  /** Returns {@code A^T g[c]} followed by the sum of g[c], for each c. */
  public double[][] multiplyTransposed(BlockSource a, Precision precision, double[][] g) {
    int count = g.length;
    int columns = a.columns();
    double[][] out = new double[count][columns + 1];
    double[][] sums =
        run.sumChunks(
            count, a.rows(), (c, from, to, worker) -> new double[] {Vectors.sum(g[c], from, to)});
    for (int c = 0; c < count; c++) {
      out[c][columns] = sums[c][0];
    }
    if (columns > 0) {
      MatrixView input = stage(g, a.rows(), precision);
      MatrixView product = result(precision, columns, count);
      a.visit(
          a.rowsPerVisit(),
          run,
          (first, block) ->
              block.multiplyTransposed(
                  input.block(first, 0, block.rows(), count),
                  first == 0 ? 0 : 1,
                  product,
                  run.engine()));
      run.forChunks(
          count, columns, (c, from, to, worker) -> unstage(product, c, 0, 0, out[c], from, to));
    }
    return out;
  }

  /**
   * Returns how many roundings a term of {@link #multiplyTransposedInParts} can pass through. No
   * source splits its rows into parts of under 128 on average.
   */
  public static double roundingsInParts(double rows) {
    return Math.min(rows, PART_ROWS + rows / 128.0) + 4;
  }

  /**
   * As {@link #multiplyTransposed} in F64, for an error bound. Parts of the rows are summed apart,
   * so that the worst rounding error hardly grows with n, and g itself is summed with compensation.
   */
  double[][] multiplyTransposedInParts(BlockSource a, double[][] g) {
    int count = g.length;
    int columns = a.columns();
    double[][] out = new double[count][columns + 1];
    if (columns > 0) {
      MatrixView input = stage(g, a.rows(), Precision.F64);
      MatrixView total = result(Precision.F64, columns, count);
      MatrixView part = buffer(PART, Precision.F64, columns, count);
      a.visit(
          Math.min(PART_ROWS, a.rowsPerVisit()),
          run,
          (first, block) -> {
            MatrixView slopes = input.block(first, 0, block.rows(), count);
            block.multiplyTransposed(slopes, 0, first == 0 ? total : part, run.engine());
            if (first > 0) {
              Blas.axpy(1, part, total, run.engine());
            }
          });
      run.forChunks(
          count, columns, (c, from, to, worker) -> unstage(total, c, 0, 0, out[c], from, to));
    }
    for (int c = 0; c < count; c++) {
      out[c][columns] = CompensatedSum.of(g[c]);
    }
    return out;
  }

  /** Returns the vectors' first entries as the columns of a matrix, valid until the next call. */
  MatrixView stage(double[][] vectors, int length, Precision precision) {
    int count = vectors.length;
    MatrixView staged = buffer(OPERAND, precision, length, count);
    MemorySegment memory = staged.segment();
    inBands(
        length,
        count,
        (from, to) -> {
          for (int c = 0; c < count; c++) {
            double[] vector = vectors[c];
            if (precision == Precision.F64) {
              for (int i = from; i < to; i++) {
                memory.setAtIndex(JAVA_DOUBLE, (long) i * count + c, vector[i]);
              }
            } else {
              for (int i = from; i < to; i++) {
                float value = Math.abs(vector[i]) < SMALLEST_F32 ? 0 : (float) vector[i];
                memory.setAtIndex(JAVA_FLOAT, (long) i * count + c, value);
              }
            }
          }
        });
    return staged;
  }

  /** Returns a copy of some rows of a matrix, valid until the next call. */
  MatrixView gather(MatrixView matrix, int[] rows) {
    MatrixView copy = buffer(GATHERED, matrix.precision(), rows.length, matrix.columns());
    long rowBytes = (long) matrix.columns() * matrix.precision().bytes();
    long stride = matrix.rowStride() * matrix.precision().bytes();
    if (rowBytes == 0) {
      return copy;
    }
    run.engine()
        .forEach(
            Math.ceilDiv(rows.length, GATHERED_AT_ONCE),
            (task, worker) -> {
              int end = Math.min(rows.length, (task + 1) * GATHERED_AT_ONCE);
              for (int i = task * GATHERED_AT_ONCE; i < end; i++) {
                if (matrix.columnStride() == 1) {
                  MemorySegment.copy(
                      matrix.segment(), rows[i] * stride, copy.segment(), i * rowBytes, rowBytes);
                } else {
                  Blas.copy(matrix.row(rows[i]), copy.row(i), worker);
                }
              }
            });
    return copy;
  }

  /** Returns room for a product, with arbitrary contents, valid until the next call. */
  MatrixView result(Precision precision, int rows, int columns) {
    return buffer(RESULT, precision, rows, columns);
  }

  private static void unstage(
      MatrixView staged, int column, double offset, double beta, double[] out, int from, int to) {
    MemorySegment memory = staged.segment();
    long count = staged.columns();
    if (staged.precision() == Precision.F64) {
      for (int i = from; i < to; i++) {
        out[i] = beta * out[i] + (memory.getAtIndex(JAVA_DOUBLE, i * count + column) + offset);
      }
    } else {
      for (int i = from; i < to; i++) {
        out[i] = beta * out[i] + (memory.getAtIndex(JAVA_FLOAT, i * count + column) + offset);
      }
    }
  }

  private MatrixView buffer(int which, Precision precision, int rows, int columns) {
    long bytes = (long) rows * columns * Double.BYTES;
    if (buffers[which].byteSize() < bytes) {
      run.memory().free(buffers[which]);
      // Samples vary a little in size, and should not each need a new buffer.
      bytes += which == GATHERED ? bytes / 4 : 0;
      buffers[which] = run.memory().bytes(bytes, columns + " vectors of " + rows + " numbers");
    }
    return MatrixView.of(buffers[which], precision, rows, columns);
  }

  private interface Band {
    void run(int from, int to);
  }

  /**
   * Goes through the rows of a buffer in bands that stay in the cache while each column is visited.
   */
  private void inBands(int rows, int columns, Band band) {
    int height = Math.max(BAND_ROWS, BAND_VALUES / Math.max(1, columns));
    run.engine()
        .forEach(
            Math.ceilDiv(rows, height),
            (task, _) -> band.run(task * height, (int) Math.min(rows, (task + 1L) * height)),
            (long) rows * columns >= 4L * BAND_VALUES);
  }
}

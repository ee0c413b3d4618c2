package io.lowspan.solver.internal.rows;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Triangle;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.data.BlockSource;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.data.SparseBlock;
import io.lowspan.solver.internal.run.Run;
import java.util.List;

/**
 * Sums the rows from {@code from} on of the Hessian in some entries, as far as its diagonal, from
 * the dense values of a few rows of data at a time.
 */
public final class EntryHessian implements AutoCloseable {
  private static final int CHUNK_VALUES = 1 << 17;
  private static final int FEWEST_ROWS = 256;

  private final int[] outputs;
  private final int from;
  private final Curvatures curvatures;
  private final MatrixView out;
  private final Run run;
  private final MatrixView values;
  private final MatrixView weighted;

  /** With coupled outputs, the sums that count only within an output. */
  private final MatrixView within;

  /** Adds to {@code out}, which has a column for each entry. */
  public EntryHessian(int[] outputs, int from, Curvatures curvatures, MatrixView out, Run run) {
    this.outputs = outputs;
    this.from = from;
    this.curvatures = curvatures;
    this.out = out;
    this.run = run;
    int rows =
        Math.min(curvatures.own()[0].length, Math.max(FEWEST_ROWS, CHUNK_VALUES / outputs.length));
    boolean symmetric = from == 0 && !curvatures.isCoupled();
    values = run.memory().passing(outputs.length, rows);
    weighted = run.memory().passing(symmetric ? 0 : out.rows(), rows);
    within = run.memory().passing(curvatures.isCoupled() ? out.rows() : 0, outputs.length);
    Blas.scale(0, within, run.engine());
  }

  /** Returns room for the values, with a row for each entry and a column for each row of data. */
  public MatrixView room() {
    return values;
  }

  /** Takes the values of so many rows of data. */
  public void add(int first, int count) {
    run.checkStop();
    MatrixView all = values.block(0, 0, outputs.length, count);
    if (weighted.rows() == 0) {
      Blas.syrk(
          Triangle.LOWER,
          1,
          all.transposed(),
          MatrixView.of(curvatures.own()[0], first, count, 1),
          1,
          out,
          run.engine());
      return;
    }
    double[] line = new double[count];
    for (int k = curvatures.isCoupled() ? 0 : from; k < outputs.length; k++) {
      double[] own = curvatures.own()[outputs[k]];
      all.row(k).copyTo(line);
      double[] product = line.clone();
      for (int i = 0; i < count; i++) {
        product[i] *= own[first + i];
      }
      if (curvatures.isCoupled()) {
        double[] coupling = curvatures.coupling()[outputs[k]];
        for (int i = 0; i < count; i++) {
          product[i] += line[i] * coupling[first + i] * coupling[first + i];
        }
      }
      if (k >= from) {
        weighted.block(k - from, 0, 1, count).copyFrom(product);
      }
    }
    Blas.gemm(
        1,
        weighted.block(0, 0, out.rows(), count),
        all.transposed(),
        1,
        curvatures.isCoupled() ? within : out,
        run.engine());
    if (curvatures.isCoupled()) {
      subtractCoupling(all, first, line);
    }
  }

  private void subtractCoupling(MatrixView all, int first, double[] line) {
    for (int k = 0; k < outputs.length; k++) {
      double[] coupling = curvatures.coupling()[outputs[k]];
      all.row(k).copyTo(line);
      for (int i = 0; i < line.length; i++) {
        line[i] *= coupling[first + i];
      }
      all.row(k).copyFrom(line);
    }
    Blas.gemm(
        -1, all.block(from, 0, out.rows(), line.length), all.transposed(), 1, out, run.engine());
  }

  /** Completes the sums. */
  @Override
  public void close() {
    for (int k = 0; k < within.rows(); k++) {
      for (int other = 0; other <= from + k; other++) {
        if (outputs[other] == outputs[from + k]) {
          out.set(k, other, out.get(k, other) + within.get(k, other));
        }
      }
    }
    List.of(values, weighted, within).forEach(run.memory()::free);
  }

  /** Adds the sums over all the rows of A. */
  static void addAll(
      BlockSource data, Entries entries, int from, Curvatures curvatures, MatrixView out, Run run) {
    try (EntryHessian dense = new EntryHessian(entries.outputs(), from, curvatures, out, run)) {
      SparseHessian sparse = new SparseHessian(entries, data.columns(), curvatures);
      data.visit(
          data.rowsPerVisit(),
          run,
          (first, block) -> {
            if (block instanceof SparseBlock rows) {
              sparse.add(first, rows, run.engine());
            } else {
              block.visit(
                  dense.values.columns(),
                  run,
                  (offset, part) -> {
                    gather((DenseBlock) part, entries, dense.values, run.engine());
                    dense.add(first + offset, part.rows());
                  });
            }
          });
      sparse.addTo(from, out);
    }
  }

  /** Writes each entry's values in a block to a row of {@code out}. */
  public static void gather(DenseBlock block, Entries entries, MatrixView out, Engine engine) {
    MatrixView matrix = block.matrix();
    int height = 32;
    engine.forEach(
        Math.ceilDiv(block.rows(), height),
        (task, _) -> {
          int end = Math.min(block.rows(), (task + 1) * height);
          for (int k = 0; k < entries.count(); k++) {
            int j = entries.columns()[k];
            for (int i = task * height; i < end; i++) {
              out.set(
                  k, i, j < 0 ? 1 : (matrix.get(i, j) - entries.shifts()[k]) * entries.scales()[k]);
            }
          }
        },
        (long) entries.count() * block.rows() > 1 << 15);
  }
}

package io.lowspan.solver.internal.rows;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Signs;
import io.lowspan.kernels.Uniform;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Vectors;
import java.util.function.DoubleUnaryOperator;

/** Builds and holds B for rows that this process can read. */
public final class LocalSketchRows implements SketchRows {
  /** Rows per step of the wide products, which bounds their buffers and the time to a stop. */
  private static final int WIDE_ROWS = 4096;

  private final RowBlock data;
  private final double[] weights;
  private final Run run;
  private Precision precision;
  private MatrixView projected;

  /**
   * Starts from an existing B, which is borrowed and may have no columns.
   *
   * @param weights the sample weights, in any scale
   */
  public LocalSketchRows(RowBlock data, double[] weights, MatrixView projected, Run run) {
    this.data = data;
    this.weights = weights.clone();
    Vectors.scale(weights.length / Vectors.sum(weights), this.weights);
    this.projected = projected;
    this.precision = projected.precision();
    this.run = run;
  }

  RowBlock data() {
    return data;
  }

  /** Returns B. */
  public MatrixView projected() {
    return projected;
  }

  @Override
  public Precision precision() {
    return precision;
  }

  @Override
  public void useExactProducts() {
    precision = Precision.F64;
  }

  @Override
  public double[] sketch(TestMatrix test, MatrixView out) {
    if (test.kind() == TestMatrix.Kind.SPARSE) {
      return sumIntoBuckets(test, out);
    }
    return transposedProduct(
        out,
        (first, block, g) -> {
          Gaussian.fill(g, test.seed(), test.stream(), first, 0, run.engine());
          scaleRows(g, first, Math::sqrt);
        });
  }

  @Override
  public double[] powerStep(MatrixView x, double[] offsets, MatrixView out) {
    MatrixView operand = inWorkingPrecision(x);
    double[] sums =
        transposedProduct(
            out,
            (first, block, g) -> {
              affineProduct(block, operand, offsets, g);
              scaleRows(g, first, weight -> weight);
            });
    run.memory().free(operand);
    run.countRead();
    return sums;
  }

  @Override
  public void project(int kept, MatrixView x, double[] offsets) {
    int n = data.rows();
    int added = x.columns();
    MatrixView wider = run.memory().matrix(precision, n, kept + added);
    Blas.copy(projected.block(0, 0, n, kept), wider.block(0, 0, n, kept), run.engine());
    run.memory().free(projected);
    projected = wider;
    if (added > 0) {
      MatrixView operand = inWorkingPrecision(x);
      run.countRead();
      data.visit(
          Math.min(WIDE_ROWS, data.rowsPerVisit()),
          run,
          (first, block) ->
              affineProduct(
                  block, operand, offsets, wider.block(first, kept, block.rows(), added)));
      run.memory().free(operand);
    }
  }

  /** Fills the rows of G that belong to a block of A. */
  private interface Factor {
    void fill(int first, RowBlock block, MatrixView g);
  }

  /** Forms {@code A^T G} a block at a time, so that G is never stored whole. */
  private double[] transposedProduct(MatrixView out, Factor factor) {
    int m = out.columns();
    int step = Math.min(data.rows(), data.isSparse() ? 16 * WIDE_ROWS : WIDE_ROWS);
    MatrixView buffer = run.memory().matrix(precision, step, m);
    MatrixView product = run.memory().matrix(precision, data.columns(), m);
    double[] sums = new double[m];
    run.countRead();
    data.visit(
        step,
        run,
        (first, block) -> {
          MatrixView g = buffer.block(0, 0, block.rows(), m);
          factor.fill(first, block, g);
          block.multiplyTransposed(g, 1, product, run.engine());
          Blas.gemm(1, g.transposed(), ones(g.rows()), 1, MatrixView.of(sums), run.engine());
        });
    deliver(product, out);
    run.memory().free(product);
    run.memory().free(buffer);
    return sums;
  }

  /**
   * Each run of m rows is dealt to the m buckets from a random start, so buckets fill evenly, and
   * with m = n the sketch spans all rows. A task owns a bucket and adds its rows in order.
   */
  private double[] sumIntoBuckets(TestMatrix test, MatrixView out) {
    int n = data.rows();
    int m = out.columns();
    double[] signs = new double[n];
    double[] starts = new double[Math.ceilDiv(n, m)];
    Signs.fill(MatrixView.of(signs, 1, n), test.seed(), test.stream(), 0, 0, run.engine());
    Uniform.fill(
        MatrixView.of(starts, 1, starts.length),
        test.seed(),
        test.stream() + 1,
        0,
        0,
        run.engine());
    MatrixView buckets = run.memory().matrix(precision, m, data.columns());
    double[] sums = new double[m];
    run.countRead();
    data.visit(
        (int) Math.min(n, Math.ceilDiv((long) data.rowsPerVisit(), m) * m),
        run,
        (first, block) ->
            run.engine()
                .forEach(
                    m,
                    (bucket, worker) -> {
                      MatrixView target = buckets.row(bucket);
                      for (long base = first; base < first + block.rows(); base += m) {
                        long i = base + (bucket + (int) (starts[(int) (base / m)] * m)) % m;
                        if (i < n) {
                          double factor = signs[(int) i] * Math.sqrt(weights[(int) i]);
                          data.addRow((int) i, factor, target, worker);
                          sums[bucket] += factor;
                        }
                      }
                    }));
    deliver(buckets.transposed(), out);
    run.memory().free(buckets);
    return sums;
  }

  private void deliver(MatrixView product, MatrixView out) {
    Blas.copy(product, out, run.engine());
    if (!Double.isFinite(Blas.norm(out, run.engine()))) {
      data.explainOverflow();
    }
  }

  private void affineProduct(RowBlock block, MatrixView x, double[] offsets, MatrixView out) {
    block.multiply(x, out, run.engine());
    if (Vectors.dot(offsets, offsets, 0, offsets.length) != 0) {
      MatrixView row = MatrixView.of(offsets, 1, offsets.length);
      Blas.gemm(1, ones(out.rows()), row, 1, out, run.engine());
    }
  }

  private void scaleRows(MatrixView g, int first, DoubleUnaryOperator ofWeight) {
    for (int i = 0; i < g.rows(); i++) {
      if (weights[first + i] != 1) {
        Blas.scale(ofWeight.applyAsDouble(weights[first + i]), g.row(i), run.engine());
      }
    }
  }

  private MatrixView inWorkingPrecision(MatrixView x) {
    MatrixView copy = run.memory().matrix(precision, x.rows(), x.columns());
    Blas.copy(x, copy, run.engine());
    return copy;
  }

  private static MatrixView ones(int rows) {
    return MatrixView.of(Vectors.filled(rows, 1));
  }
}

package io.lowspan.solver.internal.plan;

import io.lowspan.kernels.Backend;
import io.lowspan.memory.Precision;

/**
 * Estimated nanoseconds on one core for the solver's steps. The constants are fixed, not measured,
 * so that automatic choices, and with them the results, are the same on every run.
 */
final class CostModel {
  private static final double BYTES_PER_NANOSECOND = 22;

  /** In proportion to the width of a vector, on which the bits of a result depend anyway. */
  private static final double F64_FLOPS_PER_NANOSECOND =
      Math.max(32, Backend.current().vectorBits()) / 6.0;

  /** Factorisations and orthonormalisation run at this share of the speed of a product. */
  private static final double FACTORING_EFFICIENCY = 0.3;

  private static final double NANOSECONDS_PER_SPARSE_ENTRY = 0.8;
  private static final double NANOSECONDS_PER_SPARSE_ENTRY_AND_VECTOR = 0.2;

  /** A round's loss evaluations, per row and output. */
  private static final double NANOSECONDS_PER_MARGIN = 30;

  /** A round's L-BFGS recursion and other vector work, per column and output. */
  private static final double NANOSECONDS_PER_COEFFICIENT = 40;

  private static final int READS_OF_B_PER_ROUND = 6;
  private static final int READS_OF_Q_PER_ROUND = 12;

  /** What a reduction over a cluster takes before it does anything. */
  private static final double NANOSECONDS_PER_JOB = 1e8;

  private static final double NANOSECONDS_PER_NUMBER_SENT = 40;

  /** A cluster's sketch takes a power step, and so crosses the network four times. */
  private static final int JOBS_PER_GROWTH = 2;

  private static final int JOBS_PER_ROUND = 4;

  private final double n;
  private final double d;
  private final double entries;
  private final double flopsPerEntry;
  private final int workers;
  private final boolean sparse;
  private final Precision precision;

  /** {@code precision} is that of B and of the products with A. */
  CostModel(ProblemSize data, Precision precision) {
    this.n = (double) data.rows();
    this.d = data.columns();
    this.entries = data.entries();
    this.flopsPerEntry = data.flopsPerEntry();
    this.workers = data.workers();
    this.sparse = data.sparse();
    this.precision = precision;
  }

  double round(int m, int outputs) {
    return 2 * dataProduct(outputs)
        + READS_OF_B_PER_ROUND * denseProduct(n * m, outputs, precision)
        + READS_OF_Q_PER_ROUND * denseProduct(d * m, outputs, Precision.F64)
        + margins(outputs)
        + outputs * NANOSECONDS_PER_COEFFICIENT * d
        + waiting(
            JOBS_PER_ROUND,
            2 * d * outputs,
            READS_OF_Q_PER_ROUND * denseProduct(d * m, outputs, Precision.F64));
  }

  /** The line searches inside a subspace take about this long again. */
  double margins(int outputs) {
    return outputs * NANOSECONDS_PER_MARGIN * n;
  }

  double factoring(int m, int outputs, double sampleSize) {
    double cholesky = (double) m * m * m / 3 / (FACTORING_EFFICIENCY * F64_FLOPS_PER_NANOSECOND);
    return outputs * (denseProduct(Math.min(n, sampleSize) * m, m / 2.0, precision) + cholesky)
        + waiting(0, outputs * (m / 2.0) * m, outputs * cholesky);
  }

  /** A row adds to the Hessian once for each pair of its entries. */
  double sparseHessian(int m) {
    double perRow = entries / n * m / d;
    return n * perRow * perRow * NANOSECONDS_PER_SPARSE_ENTRY + factoring(m, 1, 0);
  }

  double growth(int from, int to) {
    int added = to - from;
    double orthonormalising =
        6 * d * to * added / (FACTORING_EFFICIENCY * F64_FLOPS_PER_NANOSECOND);
    return dataProduct(1)
        + dataProduct(added)
        + orthonormalising
        + waiting(JOBS_PER_GROWTH, 4 * d * added, 2 * orthonormalising);
  }

  /** Returns what a cluster's cores lose to jobs, to the network and to the driver's own work. */
  private double waiting(int jobs, double numbersSent, double onDriver) {
    return workers
        * (jobs * NANOSECONDS_PER_JOB + numbersSent * NANOSECONDS_PER_NUMBER_SENT + onDriver);
  }

  private double dataProduct(int vectors) {
    return sparse
        ? entries
            * (NANOSECONDS_PER_SPARSE_ENTRY + vectors * NANOSECONDS_PER_SPARSE_ENTRY_AND_VECTOR)
        : denseProduct(entries, vectors + flopsPerEntry / 2, precision);
  }

  private static double denseProduct(double entries, double vectors, Precision precision) {
    double flopsPerNanosecond = F64_FLOPS_PER_NANOSECOND * Double.BYTES / precision.bytes();
    return entries * (precision.bytes() / BYTES_PER_NANOSECOND + 2 * vectors / flopsPerNanosecond);
  }
}

package io.lowspan.solver.internal.features;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.kernel.ComputedKernel;
import io.lowspan.solver.internal.kernel.KernelFunction;
import io.lowspan.solver.internal.kernel.KernelPoints;
import io.lowspan.solver.internal.kernel.KernelRow;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;

/**
 * The kernel between {@code (row - shift) * scale} and each of the centres, which are held in that
 * form already. A kernel machine is linear in these features.
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record KernelFeatures(
    KernelFunction function, double[] shift, double[] scale, KernelPoints centres)
    implements Mapping {

  @Override
  public int count() {
    return centres.rows();
  }

  @Override
  public Precision precision(Precision rows) {
    return Precision.F64;
  }

  @Override
  public OfBlocks ofBlocks(Precision precision, Allocator memory, Engine engine) {
    return (block, out, _, worker) -> {
      KernelPoints points = new KernelPoints(block.rows(), shift.length);
      double[] row = new double[shift.length];
      for (int i = 0; i < block.rows(); i++) {
        block.readRow(i, row);
        standardise(row, row);
        points.set(i, row);
      }
      // An infinite distance would pass for a kernel value of 0.
      if (!Double.isFinite(Math.pow(Blas.norm(points.view(), worker), 2))) {
        return false;
      }
      ComputedKernel.between(function, points, centres, out, worker);
      return true;
    };
  }

  @Override
  public int fewestBlockRows() {
    return centres.isNarrow() && !function.prefersTiles() ? Integer.MAX_VALUE : 32;
  }

  @Override
  public OfRows ofRows() {
    double[] point = new double[shift.length];
    KernelRow values = new KernelRow(centres);
    return (row, out) -> {
      standardise(row, point);
      if (Double.isFinite(Vectors.dot(point, point, 0, point.length))) {
        function.row(point, values, out);
      } else {
        Arrays.fill(out, Double.NaN);
      }
    };
  }

  private void standardise(double[] row, double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = (row[j] - shift[j]) * scale[j];
    }
  }
}

package io.lowspan.solver.internal.features;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.SymmetricEigen;
import io.lowspan.kernels.internal.array.RowProducts;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.internal.kernel.ComputedKernel;
import io.lowspan.solver.internal.kernel.KernelMatrix;
import io.lowspan.solver.internal.kernel.KernelPoints;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.Heap;
import io.lowspan.solver.internal.run.Run;

/**
 * Coordinates in an orthonormal basis of the functions that some centres span. There are as many as
 * the centres' kernel matrix has rank.
 *
 * @param basis one row for each feature, which weighs the kernel at each centre
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record NystromFeatures(KernelFeatures kernel, double[] basis) implements Mapping {
  /** An eigenvalue counts if it exceeds this many epsilons of the largest, for each centre. */
  private static final double NOISE = 16;

  /** The rows whose kernel values are held at a time. */
  private static final int BLOCK_ROWS = 1024;

  public static NystromFeatures of(KernelFeatures kernel, Run run) {
    KernelPoints centres = kernel.centres();
    int m = centres.rows();
    Heap.elements("the Nystrom features' weights", m, m, Double.BYTES, "use fewer features");
    MatrixView gram = run.memory().matrix(Precision.F64, m, m);
    MatrixView axes = run.memory().matrix(Precision.F64, m, m);
    double[] values = new double[m];
    ComputedKernel.between(kernel.function(), centres, centres, gram, run.engine());
    if (!Double.isFinite(Blas.norm(gram, run.engine()))) {
      throw KernelMatrix.overflow();
    }
    SymmetricEigen.decompose(gram, MatrixView.of(values), axes, run.engine());
    double noise = NOISE * m * Precision.F64.epsilon() * values[m - 1];
    if (values[0] < -1e3 * noise) {
      throw KernelMatrix.indefinite();
    }
    int rank = 0;
    while (rank < m && values[m - 1 - rank] > noise) {
      rank++;
    }
    if (rank == 0) {
      throw new InvalidDataException("the kernel is 0 at every Nystrom centre", -1, -1);
    }
    NystromFeatures features = new NystromFeatures(kernel, new double[rank * m]);
    for (int f = 0; f < rank; f++) {
      double factor = 1 / Math.sqrt(values[m - 1 - f]);
      Blas.axpy(factor, axes.column(m - 1 - f), features.view().row(f), run.engine());
    }
    run.memory().free(gram);
    run.memory().free(axes);
    return features;
  }

  /** Returns the basis as a features x centres matrix. */
  public MatrixView view() {
    return MatrixView.of(basis, count(), kernel.count());
  }

  @Override
  public int count() {
    return basis.length / kernel.count();
  }

  @Override
  public OfBlocks ofBlocks(Precision precision, Allocator owner, Engine context) {
    OfBlocks values = kernel.ofBlocks(Precision.F64, owner, context);
    return (block, out, memory, engine) -> {
      // The basis magnifies errors in the kernel's values, so the product is F64 for any output.
      int height = Math.min(BLOCK_ROWS, block.rows());
      MatrixView buffer = memory.matrix(Precision.F64, height, kernel.count() + count());
      boolean finite = true;
      for (int first = 0; finite && first < block.rows(); first += height) {
        int rows = Math.min(height, block.rows() - first);
        MatrixView atCentres = buffer.block(0, 0, rows, kernel.count());
        MatrixView features = buffer.block(0, kernel.count(), rows, count());
        finite = values.apply(block.slice(first, rows), atCentres, memory, engine);
        Blas.gemm(1, atCentres, view().transposed(), 0, features, engine);
        Blas.copy(features, out.block(first, 0, rows, count()), engine);
      }
      memory.free(buffer);
      return finite && Double.isFinite(Blas.norm(out, engine));
    };
  }

  @Override
  public OfRows ofRows() {
    OfRows values = kernel.ofRows();
    double[] atCentres = new double[kernel.count()];
    RowProducts products = new RowProducts();
    return (row, out) -> {
      values.apply(row, atCentres);
      products.ofMatrix(basis, atCentres, out);
    };
  }
}

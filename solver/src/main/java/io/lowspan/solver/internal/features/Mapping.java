package io.lowspan.solver.internal.features;

import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.run.Allocator;

/** A drawn map from rows to features, as a model keeps it. Immutable, and on the heap. */
public sealed interface Mapping
    permits FourierFeatures, ConvolutionFeatures, NystromFeatures, KernelFeatures {
  /** Maps blocks of rows, for any number of threads at once. */
  @FunctionalInterface
  interface OfBlocks {
    /** Writes the features of a block, which may lack the last inputs; false if not all finite. */
    boolean apply(RowBlock block, MatrixView out, Allocator memory, Engine engine);

    /** Frees early what {@link Mapping#ofBlocks} allocated. */
    default void free(Allocator memory) {}
  }

  /** Maps single rows in F64, for one thread, and allocates nothing. */
  @FunctionalInterface
  interface OfRows {
    void apply(double[] row, double[] out);
  }

  /** Returns the number of features. */
  int count();

  /** Returns the precision of the features of rows that have the given one. */
  default Precision precision(Precision rows) {
    return rows;
  }

  /** Prepares to write features of the given precision. */
  OfBlocks ofBlocks(Precision precision, Allocator memory, Engine engine);

  OfRows ofRows();

  /** Returns the rows from which a block costs less than mapping them one by one. */
  default int fewestBlockRows() {
    return 128;
  }
}

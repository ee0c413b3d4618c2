import org.jspecify.annotations.NullMarked;

/** Products, factorisations, random streams and vector maths, on the Vector API. */
@NullMarked
module io.lowspan.kernels {
  requires transitive io.lowspan.memory;
  requires jdk.incubator.vector;
  requires jdk.management;
  requires static org.jspecify;

  exports io.lowspan.kernels;
  exports io.lowspan.kernels.internal.array to
      io.lowspan.solver;
  exports io.lowspan.kernels.internal.leaf to
      io.lowspan.solver;
  exports io.lowspan.kernels.internal.range to
      io.lowspan.solver;
  exports io.lowspan.kernels.internal.runtime to
      io.lowspan.solver;
}

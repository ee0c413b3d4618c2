import org.jspecify.annotations.NullMarked;

/** Solvers for regularised models, feature maps, scoring and the model file. */
@NullMarked
module io.lowspan.solver {
  requires transitive io.lowspan.kernels;
  requires transitive io.lowspan.memory;
  requires java.management;
  requires static jdk.jfr;
  requires static org.jspecify;

  exports io.lowspan.solver;
  exports io.lowspan.solver.internal.schema to
      io.lowspan.cli,
      io.lowspan.formats;
  exports io.lowspan.solver.internal.vector to
      io.lowspan.cli;
  exports io.lowspan.solver.internal.shard to
      io.lowspan.spark;
}

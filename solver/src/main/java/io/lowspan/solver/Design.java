package io.lowspan.solver;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.rows.HeldRows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Span;
import io.lowspan.solver.internal.sketch.Recipe;
import io.lowspan.solver.internal.solve.Extent;
import io.lowspan.solver.internal.solve.SketchPlan;
import io.lowspan.solver.internal.space.Basis;
import io.lowspan.solver.internal.space.Space;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The data as the solver sees it: columns, or a kernel. Immutable, so that fits can share it. */
sealed interface Design permits ColumnDesign, KernelDesign {
  /** The space of one weighting of the rows, and the total variance of its scaled features. */
  record Geometry(Space space, double variance) {}

  /** A sketch as one call works on it. */
  record Opened(HeldRows rows, Basis basis) {}

  /**
   * The weights and lambda shape the preconditioning, and any scaling ahead of a map or kernel.
   *
   * @param earlier a pipeline whose feature map is to be kept, in place of a new draw
   */
  static Design of(
      RowBlock input,
      @Nullable Pipeline earlier,
      double[] weights,
      double lambda,
      Settings settings,
      Run run) {
    try (Span _ = Span.of(Progress.Phase.FEATURES, input.rows())) {
      Pipeline mapped =
          earlier != null ? earlier.onlyMap() : Pipeline.drawMap(input, weights, settings, run);
      Kernel kernel = settings.kernel();
      return kernel == null
          ? new ColumnDesign(input, mapped, weights, lambda, settings, run)
          : new KernelDesign(input, mapped, kernel, weights, settings, run);
    }
  }

  /** Returns the user's features. */
  RowBlock input();

  Pipeline pipeline();

  double featureSeconds();

  Extent extent();

  /** Returns how much of a budget's limit is left for the solver. */
  long roomBytes(long limitBytes);

  Precision startingPrecision();

  /** Returns the size that the solver's own choice of sketch starts with. */
  int startingSize(SketchPlan plan, Loss loss, double lambda, int outputs, Run run);

  /** Starts from a Q and a B, which are borrowed and may have no columns. */
  Opened open(MatrixView q, MatrixView b, double[] weights, Recipe recipe, Session session);

  Geometry geometry(double[] sampleWeights, double lambda, Run run);

  /** Returns the number of a model's coefficients for each output. */
  int width();

  /** Returns the map from a raw vector to a model's coefficients; it does not hold the data. */
  UnaryOperator<double[]> expansion();

  /** Undoes {@link #expansion}. */
  double[] select(double[] coefficients, double intercept);
}

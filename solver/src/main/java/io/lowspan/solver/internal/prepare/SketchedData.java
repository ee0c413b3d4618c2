package io.lowspan.solver.internal.prepare;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Progress;
import io.lowspan.solver.internal.loss.DataTerm;
import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.plan.ProblemSize;
import io.lowspan.solver.internal.plan.SketchPlan;
import io.lowspan.solver.internal.rows.HeldRows;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Span;
import io.lowspan.solver.internal.sketch.Buckets;
import io.lowspan.solver.internal.sketch.Hadamard;
import io.lowspan.solver.internal.sketch.Hartley;
import io.lowspan.solver.internal.sketch.Independent;
import io.lowspan.solver.internal.sketch.Leverage;
import io.lowspan.solver.internal.sketch.Oblivious;
import io.lowspan.solver.internal.sketch.Recipe;
import io.lowspan.solver.internal.sketch.Selection;
import io.lowspan.solver.internal.sketch.SketchSpec;
import io.lowspan.solver.internal.sketch.TestMatrix;
import io.lowspan.solver.internal.space.Basis;
import io.lowspan.solver.internal.space.ColumnBasis;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** A design with its sketch, as one call works on it. Growth here is private to that call. */
public final class SketchedData {
  /** Leverage scores are exact if the data has no higher rank and no more entries than these. */
  private static final int EXACT_LEVERAGE_RANK = 1024;

  private static final int EXACT_LEVERAGE_ENTRIES = 1 << 22;

  /** A kept sketch is taken to serve this many fits, and so pays on problems that much easier. */
  private static final int KEPT_FITS = 10;

  private static final int KEPT_POWER = 2;

  /** With fewer rows, any method is quick. */
  private static final int FEWEST_NEWTON_ROWS = 10_000;

  private final PreparedData design;
  private final double[] weights;
  private final Run run;
  private final PreparedData.Opened opened;
  private final Basis basis;
  private final SketchPlan plan;
  private boolean newton;

  private SketchedData(
      PreparedData design,
      MatrixView q,
      MatrixView b,
      double[] weights,
      SketchSpec sketch,
      Settings settings,
      Run run) {
    this.design = design;
    this.weights = weights;
    this.run = run;
    boolean oblivious = sketch.kind() == SketchSpec.Kind.OBLIVIOUS;
    Recipe recipe =
        new Recipe(
            columns -> draw(sketch.kind(), columns), sketch.power(), settings.seed(), oblivious);
    this.opened = design.open(q, b, weights, recipe, run);
    this.basis = opened.basis();
    // Only a subspace that ignores the data can use more columns than there are rows.
    ProblemSize extent = oblivious ? design.extent().withRank(q.rows()) : design.extent();
    long room = design.roomBytes(settings.budget().limitBytes());
    this.plan = new SketchPlan(extent, b.precision(), q.columns(), sketch.size().isPresent(), room);
  }

  /**
   * Draws a new sketch, sized for the smallest lambda that it will serve. Each problem has {@code
   * coupled} of the outputs.
   */
  public static SketchedData draw(
      PreparedData design,
      double[] weights,
      double lambda,
      int outputs,
      int coupled,
      boolean exact,
      Settings settings,
      Run run) {
    SketchedData sketched = empty(design, weights, exact, settings.sketch(), settings, run);
    Smoothness shape = settings.loss().shape;
    sketched.newton =
        settings.leavesMethod()
            && (shape == Smoothness.SMOOTH || shape == Smoothness.QUADRATIC)
            && weights.length >= FEWEST_NEWTON_ROWS
            && sketched.plan.suitsNewton(coupled);
    OptionalInt fixed = sketched.newton ? OptionalInt.of(0) : settings.fixedSketchSize();
    int size =
        fixed.orElseGet(
            () -> design.startingSize(sketched.plan, settings.loss(), lambda, outputs, run));
    sketched.plan.grow(sketched.basis, size, run);
    return sketched;
  }

  /** Draws a sketch for many fits. They share its cost, so the solver's own choice is richer. */
  static SketchedData drawToKeep(
      PreparedData design, double[] weights, double lambda, Settings settings, Run run) {
    SketchSpec asked = settings.sketch();
    if (asked.kind() != SketchSpec.Kind.AUTO
        || asked.power() > 0
        || settings.fixedSketchSize().isPresent()) {
      return draw(design, weights, lambda, 1, 1, settings.needsF64(), settings, run);
    }
    SketchedData sketched =
        empty(
            design,
            weights,
            false,
            new SketchSpec(asked.kind(), asked.size(), KEPT_POWER),
            settings,
            run);
    int size = design.startingSize(sketched.plan, settings.loss(), lambda / KEPT_FITS, 1, run);
    sketched.plan.grow(sketched.basis, sketched.plan.sizeToKeep(size), run);
    return sketched;
  }

  private static SketchedData empty(
      PreparedData design,
      double[] weights,
      boolean exact,
      SketchSpec sketch,
      Settings settings,
      Run run) {
    Precision precision = exact ? Precision.F64 : design.startingPrecision();
    MatrixView q = run.memory().matrix(Precision.F64, design.extent().columns(), 0);
    MatrixView b = run.memory().matrix(precision, weights.length, 0);
    return new SketchedData(design, q, b, weights, sketch, settings, run);
  }

  /** Copies a basis of the same columns, and projects the design's rows onto it. */
  static SketchedData move(
      MatrixView earlier, PreparedData design, double[] weights, Settings settings, Run run) {
    try (Span _ = Span.of(Progress.Phase.SKETCH, weights.length)) {
      Precision precision = settings.needsF64() ? Precision.F64 : design.startingPrecision();
      MatrixView q = run.memory().matrix(Precision.F64, earlier.rows(), earlier.columns());
      Blas.copy(earlier, q, run.engine());
      MatrixView b = run.memory().matrix(precision, weights.length, 0);
      SketchedData sketched =
          new SketchedData(design, q, b, weights, settings.sketch(), settings, run);
      ((ColumnBasis) sketched.basis).project(0);
      return sketched;
    }
  }

  /** Works on a kept sketch without changing it. */
  public static SketchedData borrow(
      KeptSketch subspace, double[] weights, boolean exact, Settings settings, Run run) {
    SketchedData sketched =
        new SketchedData(
            subspace.design, subspace.q, subspace.b, weights, settings.sketch(), settings, run);
    if (exact && subspace.b.precision() == Precision.F32) {
      sketched.basis.makeExact();
    }
    return sketched;
  }

  /** Returns whether there is no sketch because Newton's method on all the columns costs less. */
  public boolean isLeftToNewton() {
    return newton;
  }

  public PreparedData design() {
    return design;
  }

  public HeldRows rows() {
    return opened.held().orElseThrow();
  }

  public RowSums pose(List<DataTerm> terms) {
    return opened.sums().apply(terms);
  }

  public Basis basis() {
    return basis;
  }

  public SketchPlan plan() {
    return plan;
  }

  private TestMatrix draw(SketchSpec.Kind kind, TestMatrix.Columns columns) {
    Context context = run.engine();
    return switch (kind) {
      case AUTO, SPARSE, NONE -> new Buckets(columns, context);
      case GAUSSIAN -> new Independent(columns, true);
      case RADEMACHER -> new Independent(columns, false);
      case SRHT -> new Hadamard(columns, context);
      case SRFT -> new Hartley(columns, context);
      case UNIFORM -> new Selection(columns, weights, context);
      case LEVERAGE -> new Selection(columns, leverageScores(columns), context);
      case OBLIVIOUS -> new Oblivious(columns);
    };
  }

  /** Scores the rows for half the sketch's rank, from a pilot sketch that is then thrown away. */
  private double[] leverageScores(TestMatrix.Columns columns) {
    ProblemSize extent = design.extent();
    int size = columns.first() + columns.count();
    boolean exact =
        extent.rank() <= EXACT_LEVERAGE_RANK && extent.entries() <= EXACT_LEVERAGE_ENTRIES;
    Recipe recipe =
        new Recipe(own -> draw(SketchSpec.Kind.SPARSE, own), exact ? 0 : 1, ~columns.seed(), false);
    MatrixView q = run.memory().matrix(Precision.F64, extent.columns(), 0);
    MatrixView b = run.memory().matrix(Precision.F64, extent.rowCount(), 0);
    PreparedData.Opened pilot = design.open(q, b, weights, recipe, run);
    pilot.basis().grow(exact ? extent.rank() : Math.min(extent.rank(), size));
    double[] scores =
        Leverage.scores(
            pilot.held().orElseThrow().projected(), weights, Math.ceilDiv(size, 2), run.engine());
    pilot.basis().free();
    run.memory().free(pilot.held().orElseThrow().projected());
    // A row with no leverage still comes before one with no weight.
    Arrays.setAll(scores, i -> weights[i] > 0 ? scores[i] + 1e-30 : 0);
    return scores;
  }
}

package io.lowspan.solver;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.rows.HeldRows;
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
import io.lowspan.solver.internal.sketch.TestMatrix;
import io.lowspan.solver.internal.solve.Extent;
import io.lowspan.solver.internal.solve.SketchPlan;
import io.lowspan.solver.internal.space.Basis;
import io.lowspan.solver.internal.space.ColumnBasis;
import java.util.Arrays;
import java.util.OptionalInt;

/** A design with its sketch, as one call works on it. Growth here is private to that call. */
final class Sketched {
  /** Leverage scores are exact if the data has no higher rank and no more entries than these. */
  private static final int EXACT_LEVERAGE_RANK = 1024;

  private static final int EXACT_LEVERAGE_ENTRIES = 1 << 22;

  /** A kept sketch is taken to serve this many fits, and so pays on problems that much easier. */
  private static final int KEPT_FITS = 10;

  private static final int KEPT_POWER = 2;

  private final Design design;
  private final double[] weights;
  private final Session session;
  private final HeldRows rows;
  private final Basis basis;
  private final SketchPlan plan;

  private Sketched(
      Design design,
      MatrixView q,
      MatrixView b,
      double[] weights,
      Sketch sketch,
      Settings settings,
      Session session) {
    this.design = design;
    this.weights = weights;
    this.session = session;
    boolean oblivious = sketch.kind() == Sketch.Kind.OBLIVIOUS;
    Recipe recipe =
        new Recipe(
            columns -> draw(sketch.kind(), columns), sketch.power(), settings.seed(), oblivious);
    Design.Opened opened = design.open(q, b, weights, recipe, session);
    this.rows = opened.rows();
    this.basis = opened.basis();
    // Only a subspace that ignores the data can use more columns than there are rows.
    Extent extent = oblivious ? design.extent().withRank(q.rows()) : design.extent();
    long room = design.roomBytes(settings.budget().limitBytes());
    this.plan = new SketchPlan(extent, b.precision(), q.columns(), sketch.size().isPresent(), room);
  }

  /** Draws a new sketch, sized for the smallest lambda that it will serve. */
  static Sketched draw(
      Design design,
      double[] weights,
      double lambda,
      int outputs,
      boolean exact,
      Settings settings,
      Session session) {
    Run run = session.run();
    Sketched sketched = empty(design, weights, exact, settings.sketch(), settings, session);
    OptionalInt fixed = settings.fixedSketchSize();
    int size =
        fixed.orElseGet(
            () -> design.startingSize(sketched.plan, settings.loss(), lambda, outputs, run));
    sketched.plan.grow(sketched.basis, size, run);
    return sketched;
  }

  /** Draws a sketch for many fits. They share its cost, so the solver's own choice is richer. */
  static Sketched drawToKeep(
      Design design, double[] weights, double lambda, Settings settings, Session session) {
    Sketch asked = settings.sketch();
    if (asked.kind() != Sketch.Kind.AUTO
        || asked.power() > 0
        || settings.fixedSketchSize().isPresent()) {
      return draw(design, weights, lambda, 1, settings.needsF64(), settings, session);
    }
    Run run = session.run();
    Sketched sketched =
        empty(design, weights, false, asked.withPower(KEPT_POWER), settings, session);
    int size = design.startingSize(sketched.plan, settings.loss(), lambda / KEPT_FITS, 1, run);
    sketched.plan.grow(sketched.basis, sketched.plan.sizeToKeep(size), run);
    return sketched;
  }

  private static Sketched empty(
      Design design,
      double[] weights,
      boolean exact,
      Sketch sketch,
      Settings settings,
      Session session) {
    Precision precision = exact ? Precision.F64 : design.startingPrecision();
    MatrixView q = session.run().memory().matrix(Precision.F64, design.extent().columns(), 0);
    MatrixView b = session.run().memory().matrix(precision, weights.length, 0);
    return new Sketched(design, q, b, weights, sketch, settings, session);
  }

  /** Copies a basis of the same columns, and projects the design's rows onto it. */
  static Sketched move(
      MatrixView earlier, Design design, double[] weights, Settings settings, Session session) {
    Run run = session.run();
    try (Span _ = Span.of(Progress.Phase.SKETCH, weights.length)) {
      Precision precision = settings.needsF64() ? Precision.F64 : design.startingPrecision();
      MatrixView q = run.memory().matrix(Precision.F64, earlier.rows(), earlier.columns());
      Blas.copy(earlier, q, run.engine());
      MatrixView b = run.memory().matrix(precision, weights.length, 0);
      Sketched sketched = new Sketched(design, q, b, weights, settings.sketch(), settings, session);
      ((ColumnBasis) sketched.basis).project(0);
      return sketched;
    }
  }

  /** Works on a kept sketch without changing it. */
  static Sketched borrow(
      Subspace subspace, double[] weights, boolean exact, Settings settings, Session session) {
    Sketched sketched =
        new Sketched(
            subspace.design(),
            subspace.q(),
            subspace.b(),
            weights,
            settings.sketch(),
            settings,
            session);
    if (exact && subspace.b().precision() == Precision.F32) {
      sketched.basis.makeExact();
    }
    return sketched;
  }

  Design design() {
    return design;
  }

  HeldRows rows() {
    return rows;
  }

  Basis basis() {
    return basis;
  }

  SketchPlan plan() {
    return plan;
  }

  private TestMatrix draw(Sketch.Kind kind, TestMatrix.Columns columns) {
    Context context = session.run().engine();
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
    Run run = session.run();
    Extent extent = design.extent();
    int size = columns.first() + columns.count();
    boolean exact =
        extent.rank() <= EXACT_LEVERAGE_RANK && extent.entries() <= EXACT_LEVERAGE_ENTRIES;
    Recipe recipe =
        new Recipe(own -> draw(Sketch.Kind.SPARSE, own), exact ? 0 : 1, ~columns.seed(), false);
    MatrixView q = run.memory().matrix(Precision.F64, extent.columns(), 0);
    MatrixView b = run.memory().matrix(Precision.F64, extent.rowCount(), 0);
    Design.Opened pilot = design.open(q, b, weights, recipe, session);
    pilot.basis().grow(exact ? extent.rank() : Math.min(extent.rank(), size));
    double[] scores =
        Leverage.scores(pilot.rows().projected(), weights, Math.ceilDiv(size, 2), run.engine());
    pilot.basis().free();
    run.memory().free(pilot.rows().projected());
    // A row with no leverage still comes before one with no weight.
    Arrays.setAll(scores, i -> weights[i] > 0 ? scores[i] + 1e-30 : 0);
    return scores;
  }
}

package io.lowspan.solver;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.rows.LocalSketchRows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.solve.SketchPlan;
import io.lowspan.solver.internal.space.Basis;

/** A design with its sketch, as one call works on it. Growth here is private to that call. */
final class Sketched {
  /** What the paper's methods take when no size is given. */
  private static final int PUBLISHED_SIZE = 256;

  private final Design design;
  private final LocalSketchRows rows;
  private final Basis basis;
  private final SketchPlan plan;

  private Sketched(
      Design design,
      MatrixView q,
      MatrixView b,
      double[] weights,
      Settings settings,
      Session session) {
    Run run = session.run();
    RowBlock data = design.data();
    this.design = design;
    this.rows = new LocalSketchRows(data, weights, b, run);
    Basis.Recipe recipe = settings.sketch().recipe(settings.seed());
    this.basis =
        new Basis(q, design.coordinates(), rows, data.rows(), recipe, session.products(), run);
    boolean fixed = settings.sketch().size().isPresent();
    long room = settings.budget().limitBytes() - design.featureBytes();
    this.plan = new SketchPlan(data, b.precision(), q.columns(), fixed, room);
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
    RowBlock data = design.data();
    Precision precision = exact ? Precision.F64 : design.startingPrecision();
    MatrixView q = run.memory().matrix(Precision.F64, data.columns(), 0);
    MatrixView b = run.memory().matrix(precision, data.rows(), 0);
    Sketched sketched = new Sketched(design, q, b, weights, settings, session);
    int size;
    if (settings.sketch().size().isPresent() || settings.method() != Method.REFINE) {
      size = settings.sketch().size().orElse(PUBLISHED_SIZE);
    } else {
      double curvature = settings.loss().name().equals(Loss.LOGISTIC) ? 0.25 : 1;
      size =
          sketched.plan.startingSize(
              design.coordinates(),
              settings.loss().shape(),
              curvature / lambda,
              outputs,
              run.engine());
    }
    sketched.plan.grow(sketched.basis, size);
    return sketched;
  }

  /** Works on a kept sketch without changing it. */
  static Sketched borrow(
      Subspace subspace, double[] weights, boolean exact, Settings settings, Session session) {
    Sketched sketched =
        new Sketched(subspace.design(), subspace.q(), subspace.b(), weights, settings, session);
    if (exact && subspace.b().precision() == Precision.F32) {
      sketched.basis.makeExact();
    }
    return sketched;
  }

  Design design() {
    return design;
  }

  LocalSketchRows rows() {
    return rows;
  }

  Basis basis() {
    return basis;
  }

  SketchPlan plan() {
    return plan;
  }
}

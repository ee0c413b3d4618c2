package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.plan.MemoryModel;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.vector.Vectors;
import io.lowspan.solver.internal.working.SparseColumns;
import io.lowspan.solver.internal.working.WorkingColumns;
import java.util.List;

/**
 * Minimises a {@link Restricted} problem: a step to the minimum of its quadratic model and its L1
 * part, and then a line search.
 */
final class ProximalNewton {
  private static final int MOST_STEPS = 60;

  /** It gives up after so many steps without a new least error. */
  private static final int PATIENCE = 6;

  /** A cluster must send its Hessian whole. */
  private static final int MOST_FACTORED_REMOTELY = 1000;

  /** The share of the diagonal that is always added, as columns may depend on each other. */
  private static final double LEAST_DAMPING = 1e-11;

  /** A step that is cut this short had too little curvature. */
  private static final double SHORT_STEP = 0.3;

  private static final double INNER_REDUCTION = 0.05;

  final ActiveSet active;
  private final RowSums rows;
  private final Run run;
  private double damping = LEAST_DAMPING;
  private boolean factored;

  ProximalNewton(RowSums rows, Coordinates coordinates, Run run) {
    this.rows = rows;
    this.run = run;
    this.active = new ActiveSet(coordinates, run);
  }

  /**
   * Steps until the error is a share of what the goal allows. The margins must be those of the
   * point.
   */
  void minimise(
      Restricted part, WorkingColumns columns, int[] placeOf, StoppingRule goal, double share) {
    double earlier = Double.POSITIVE_INFINITY;
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0, idle = 0; step < MOST_STEPS && idle < PATIENCE; step++) {
      run.checkStop();
      part.setGradient(columns.gradient(part.problem.number));
      double error = part.error();
      double allowed = share * part.allowedError(goal);
      active.noteRate(error / earlier);
      if (error <= allowed) {
        return;
      }
      idle = error < 0.99 * least ? 0 : idle + 1;
      least = Math.min(least, error);
      earlier = error;
      double length =
          search(
              part, aim(part, columns, placeOf, Math.max(0.8 * allowed, INNER_REDUCTION * error)));
      if (length >= SHORT_STEP) {
        damping = Math.max(LEAST_DAMPING, damping / 10);
      } else if (!factored || active.isFresh()) {
        damping = Math.clamp(30 * damping, 1e-8, 1);
      } else {
        active.clear();
      }
    }
  }

  /**
   * Returns a step, and makes it the rows' direction. An iterative one stops at the given error.
   */
  double[][] aim(Restricted part, WorkingColumns columns, int[] placeOf, double enough) {
    double[][] step =
        columns instanceof SparseColumns
            ? null
            : active.step(
                part,
                columns,
                placeOf,
                damping,
                rows.isRemote() ? MOST_FACTORED_REMOTELY : MemoryModel.MOST_FACTORED);
    factored = step != null;
    if (step == null) {
      step =
          columns instanceof SparseColumns sparse
              ? CoordinateStep.of(part, sparse, damping, enough, run)
              : ConjugateStep.of(part, columns, damping);
    }
    columns.setDirection(part.problem.number, step);
    return step;
  }

  /**
   * Moves along the step, and returns how far. The L1 part counts by its chord, so the way ends
   * where a coefficient has reached 0.
   */
  private double search(Restricted part, double[][] step) {
    double slope = 0;
    double curvature = 0;
    double limit = Double.POSITIVE_INFINITY;
    for (int c = 0; c < step.length; c++) {
      for (int p = 0; p < part.size(); p++) {
        double x = part.x[c][p];
        double change = step[c][p];
        boolean crosses = x * (x + change) < 0;
        slope +=
            part.ridges[p] * x * change
                + part.thresholds[p]
                    * (crosses || x == 0
                        ? Math.abs(x + change) - Math.abs(x)
                        : Math.signum(x) * change);
        curvature += part.ridges[p] * change * change;
        limit =
            x * change < 0 && part.thresholds[p] > 0
                ? Math.min(limit, Math.max(1, -x / change))
                : limit;
      }
    }
    int[] number = {part.problem.number};
    RowSums.Line line = rows.lines(number)[0];
    double start = line.slopes().first() + slope;
    LineSearch search = new LineSearch(start, line.slopes().second() + curvature, line.reach());
    double length = 0;
    // The whole step comes first, as only that gives exact zeros.
    if (start < 0) {
      RowSums.Slopes data =
          line.trials().stream()
              .filter(trial -> trial.step() == 1)
              .map(RowSums.Trial::slopes)
              .findFirst()
              .orElseGet(() -> rows.probe(number, new double[] {1})[0]);
      RowSums.Slopes whole = Lines.withPenalty(data, 1, slope, curvature);
      boolean fine = whole.first() <= -start / 8 && (limit == 1 || whole.first() >= start / 8);
      if (!fine) {
        search.anticipate(List.of(new RowSums.Trial(1, whole)));
      }
      while (!fine && !search.isDone()) {
        RowSums.Slopes there =
            Lines.withPenalty(
                rows.probe(number, new double[] {search.step()})[0],
                search.step(),
                slope,
                curvature);
        search.observe(there.first(), there.second());
      }
      length = fine ? 1 : Math.min(limit, search.step());
    }
    rows.advance(number, new double[] {length});
    Vectors.add(length, step, part.x);
    return length;
  }
}

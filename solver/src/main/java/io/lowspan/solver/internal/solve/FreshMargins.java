package io.lowspan.solver.internal.solve;

import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.loss.MarginError;
import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.rows.Evidence;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.rows.Scrutiny;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.vector.Points;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Recomputes margins for a proof, minimises the intercepts, and notes how exact the margins then
 * are.
 */
final class FreshMargins {
  private static final double EPSILON = Precision.F64.epsilon();

  private final RowSums rows;
  private final Coordinates coordinates;
  private final Consumer<List<Problem>> refresh;
  private final boolean forGap;
  private final Run run;
  private final IdentityHashMap<Problem, MarginError> marginErrors = new IdentityHashMap<>();

  /**
   * @param refresh recomputes the margins in F64
   * @param forGap whether even a smooth loss's proof is a duality gap
   */
  FreshMargins(
      RowSums rows,
      Coordinates coordinates,
      Consumer<List<Problem>> refresh,
      boolean forGap,
      Run run) {
    this.rows = rows;
    this.coordinates = coordinates;
    this.refresh = refresh;
    this.forGap = forGap;
    this.run = run;
  }

  /**
   * Returns what the rows say of each problem. A corrected look keeps the margins of the one
   * before.
   */
  Evidence[] evidence(List<Problem> problems, Scrutiny scrutiny) {
    if (scrutiny != Scrutiny.CORRECTED) {
      renew(problems, scrutiny);
    }
    MarginError[] errors =
        problems.stream()
            .map(problem -> Objects.requireNonNull(marginErrors.get(problem)))
            .toArray(MarginError[]::new);
    return rows.evidence(Problem.numbers(problems), errors, scrutiny);
  }

  private void renew(List<Problem> problems, Scrutiny scrutiny) {
    boolean plain = scrutiny == Scrutiny.PLAIN;
    if (plain) {
      refresh.accept(problems);
    }
    Points raw = Points.of(problems, problem -> coordinates.toRaw(problem.point));
    if (!plain) {
      rows.setCompensatedMargins(Problem.numbers(problems), raw);
    }
    Points starts = Points.of(problems, problem -> Vectors.copy(problem.point));
    int moves = Intercepts.minimise(rows, problems, run.engine());
    for (int p = 0; p < raw.size(); p++) {
      Problem problem = problems.get(p);
      Vectors.add(-1, problem.point, starts.get(p));
      double intercept = Vectors.lastMagnitudes(raw.get(p));
      double roundings = (problem.inner().length() + 4) * EPSILON;
      double ofSums =
          problem.rounding().marginError(problem.point, problem.penalty().norm(problem.point))
              + roundings * intercept;
      double absolute =
          (plain ? ofSums : roundings * ofSums)
              + moves * EPSILON * Vectors.lastMagnitudes(starts.get(p));
      boolean gap = forGap || problem.shape == Smoothness.KINKED;
      if (rows.isRemote() || gap) {
        // A lost shard starts again from a rounded intercept, and a gap covers the one returned.
        absolute += EPSILON * (intercept + Vectors.lastMagnitudes(problem.point));
      }
      if (gap && Vectors.lastMagnitudes(problem.point) + intercept > 0) {
        absolute += EPSILON * Math.abs(problem.scales.origin()) / 2;
      }
      marginErrors.put(problem, new MarginError(absolute, EPSILON * (2 + moves) / 2));
    }
  }
}

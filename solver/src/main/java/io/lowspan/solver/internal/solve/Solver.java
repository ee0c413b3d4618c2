package io.lowspan.solver.internal.solve;

import io.lowspan.memory.Precision;
import io.lowspan.solver.Method;
import io.lowspan.solver.Progress;
import io.lowspan.solver.internal.rows.Rows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.StoppedException;
import io.lowspan.solver.internal.run.Vectors;
import io.lowspan.solver.internal.space.Basis;
import java.util.List;

/** Solves a batch of problems on the same rows and the same sketch, sharing every read of A. */
public final class Solver implements AutoCloseable {
  final Basis basis;
  final Goal goal;
  final Gradients gradients;
  final SubspaceNewton newton;
  final OutsideStep outside;
  int rounds;

  private final List<Problem> problems;
  private final Rows rows;
  private final SketchPlan plan;
  private final Factors factors;
  private final Run run;

  /** All problems have the same shape, number of outputs and choice of intercept. */
  public Solver(
      List<Problem> problems,
      Rows rows,
      int rowCount,
      Basis basis,
      SketchPlan plan,
      Goal goal,
      Run run) {
    this.problems = problems;
    this.rows = rows;
    this.basis = basis;
    this.plan = plan;
    this.goal = goal;
    this.run = run;
    this.factors = new Factors(rows, rowCount, basis, run);
    this.gradients = new Gradients(rows, basis.coordinates(), run);
    this.newton = new SubspaceNewton(rows, basis, factors);
    this.outside = new OutsideStep(rows, basis, factors);
  }

  /** Moves the problems to the given points, one for each. */
  public void startFrom(double[][][] points) {
    for (int p = 0; p < points.length; p++) {
      Vectors.centreAcrossOutputs(points[p]);
      problems.get(p).point = points[p];
    }
    gradients.refreshMargins(problems);
  }

  /** Sets the stage from which a one-sided or kinked loss is approached. */
  public void steepen(Problem problem, double steepness) {
    rows.steepen(problem.number, steepness);
    problem.steepness = steepness;
    problem.memory.interrupt();
    problem.measure = Measure.UNKNOWN;
  }

  /** Runs until every problem has a stop reason, and returns the number of rounds. */
  public int solve(Method method) {
    rounds = 0;
    plan.restart();
    try {
      switch (method) {
        case REFINE -> new Refine(this, problems).run();
        case ONE_SHOT -> new Recovery(this).oneShot(problems);
        case ITERATIVE -> new Recovery(this).iterate(problems);
      }
    } catch (StoppedException e) {
      for (Problem problem : problems) {
        if (problem.stopReason == null) {
          problem.stopReason = e.reason();
          if (Goal.isScaledDown(problem)) {
            problem.measure = Measure.UNKNOWN;
          }
        }
      }
    }
    return rounds;
  }

  @Override
  public void close() {
    factors.clear();
  }

  Precision precision() {
    return rows.sketchRows().precision();
  }

  /** Continues in F64, because F32 has reached its limits. */
  void makeExact() {
    factors.clear();
    basis.makeExact();
  }

  /** Fits the intercepts of problems that are at 0, and returns all that need subspace steps. */
  List<Problem> leaveZero(List<Problem> candidates) {
    List<Problem> atZero = Problem.where(candidates, Problem::isAtZero);
    if (atZero.isEmpty()) {
      return candidates;
    }
    Intercepts.minimise(rows, atZero, run.engine());
    List<Problem> promising = newton.withSignal(atZero);
    return Problem.where(candidates, p -> promising.contains(p) || !atZero.contains(p));
  }

  /** Accounts for a round, and enlarges the sketch if progress is slow enough to pay for that. */
  void growIfDue(List<Problem> moving) {
    int outputs = Problem.outputs(moving);
    plan.noteRound(outputs, Problem.largest(moving, goal::excess));
    int size = plan.dueSize(outputs, Problem.outputs(problems));
    if (size > 0) {
      factors.clear();
      plan.grow(basis, size);
    }
  }

  /** Makes sure that the problems have factors; returns whether all are fresh and from all rows. */
  boolean refactorIfDue(List<Problem> moving) {
    Shape shape = moving.getFirst().shape;
    // Over the whole space, exact steps converge in so few rounds that samples would save nothing.
    boolean rough = !basis.isWholeSpace() && factors.canSample(moving);
    int sampleSize = rough ? factors.roughRows(shape) : Integer.MAX_VALUE;
    boolean due =
        shape != Shape.QUADRATIC && plan.claimFactoring(Problem.outputs(moving), sampleSize);
    List<Problem> stale = due ? moving : Problem.where(moving, problem -> !factors.has(problem));
    factors.compute(stale, rough);
    return !rough && stale.size() == moving.size();
  }

  void reportRound(int round, List<Problem> measured) {
    double bound = Problem.largest(measured, Problem::runningBound);
    run.listener().report(Progress.Phase.SOLVE, round, bound, 0);
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.Method;
import io.lowspan.solver.Progress;
import io.lowspan.solver.internal.plan.MemoryModel;
import io.lowspan.solver.internal.plan.SketchPlan;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Span;
import io.lowspan.solver.internal.run.StoppedException;
import io.lowspan.solver.internal.space.Basis;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.vector.Points;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Solves a batch of problems on the same rows and the same sketch, sharing every read of A. */
public final class Solver implements BatchSolver {
  final Basis basis;
  final StoppingRule goal;
  final Gradients gradients;
  final Certifier certifier;
  final Strategy strategy;
  final SubspaceSteps inner;
  final Continuation continuation;

  private final List<Problem> problems;
  private final RowSums rows;
  private final SketchPlan plan;
  private final Factors factors;
  private final SubspaceMoves moves;
  private final @Nullable Epochs epochs;
  private final @Nullable PrimalEpochs primal;
  private final RoundStep roundStep;
  private final Run run;
  private int rounds;
  private double pairBytes;

  /** All problems have the same shape, number of outputs and choice of intercept. */
  public Solver(
      List<Problem> problems,
      RowSums rows,
      Basis basis,
      SketchPlan plan,
      Strategy strategy,
      Run run) {
    InnerSolver choice = strategy.inner();
    this.problems = problems;
    this.rows = rows;
    this.basis = basis;
    this.plan = plan;
    this.strategy = strategy;
    this.goal = strategy.goal();
    this.run = run;
    this.factors = new Factors(rows, basis, choice, run);
    this.gradients = new Gradients(rows, basis);
    this.continuation = new Continuation(rows, this::restartEpochs);
    FactorSchedule schedule = new FactorSchedule(factors, basis, plan, rows.count());
    DualCorrection correction = new DualCorrection(rows, basis, factors, schedule, gradients);
    this.certifier = new Certifier(rows, basis.coordinates(), gradients, correction, goal, run);
    this.moves = new SubspaceMoves(rows, basis);

    Coordinates frame = strategy.primal() ? basis.coordinates() : null;
    this.epochs =
        choice.isStochastic() ? new Epochs(rows, choice, frame, strategy.seed(), run) : null;
    this.primal =
        (epochs != null && frame != null) ? new PrimalEpochs(rows, frame, epochs, run) : null;
    this.inner =
        (epochs != null && frame == null)
            ? new SubspaceEpochs(moves, epochs)
            : new SubspaceNewton(
                rows, moves, factors, schedule, epochs == null ? choice.step() : 0);
    OutsideStep outside = new OutsideStep(rows, basis, factors);
    this.roundStep =
        new RoundStep(basis, outside, inner, schedule, choice.kind() == InnerSolver.Kind.NEWTON);
  }

  @Override
  public void startFrom(Points points) {
    for (int p = 0; p < points.size(); p++) {
      points.get(p)[0][points.get(p)[0].length - 1] -= problems.get(p).scales.origin();
      Vectors.centreAcrossOutputs(points.get(p));
      problems.get(p).point = points.get(p);
    }
    gradients.refreshMargins(problems);
  }

  @Override
  public int solve(double[] lambdas, boolean warm) {
    for (Problem problem : problems) {
      problem.changeLambda(lambdas[0]);
      problem.stalls = new StallDetector();
      continuation.begin(problem, !warm && strategy.method() == Method.REFINE);
    }
    rounds = 0;
    plan.restart();
    restartEpochs();
    try (Span _ = Span.of(Progress.Phase.SOLVE, rows.count())) {
      switch (strategy.method()) {
        case REFINE -> refine().run(problems);
        case ONE_SHOT -> new Recovery(this).oneShot(problems);
        case ITERATIVE -> new Recovery(this).iterate(problems);
      }
    } catch (StoppedException e) {
      for (Problem problem : problems) {
        if (problem.stopReason == null) {
          problem.stopReason = e.reason();
          if (Continuation.isScaledDown(problem)) {
            problem.estimate = ErrorEstimate.UNKNOWN;
          }
        }
      }
    } finally {
      // They belong to this lambda, and to this basis, which another solver may grow.
      factors.clear();
    }
    return rounds;
  }

  @Override
  public double heapBytes() {
    return pairBytes;
  }

  private Refine refine() {
    Runnable makeExact =
        () -> {
          factors.clear();
          basis.makeExact();
        };
    PrecisionPolicy precision = new PrecisionPolicy(rows::precision, makeExact);
    Verdicts verdicts = new Verdicts(gradients, certifier, continuation, precision, goal);
    return new Refine(this, verdicts, precision, continuation, inner);
  }

  int beginRound() {
    return ++rounds;
  }

  /** Moves problems that have fresh gradients, in the way that suits the rows and the strategy. */
  void step(List<Problem> moving, boolean resumed) {
    if (moving.isEmpty()) {
      return;
    }
    if (primal != null) {
      primal.step(moving);
      return;
    }
    for (Problem problem : moving) {
      double bytes =
          problem.memory.isFull()
              ? 0
              : MemoryModel.pairBytes(problem.outputs(), problem.inner().length());
      run.memory().growHeap(bytes, "the steps that L-BFGS remembers");
      pairBytes += bytes;
      problem.memory.observe(problem.space, problem.point, problem.gradient);
    }
    if (rows.isRemote()) {
      roundStep.inFewReductions(moving);
    } else {
      roundStep.inFewReads(moving, resumed);
    }
  }

  /** Fits the intercepts of problems that are at 0, and returns all that need subspace steps. */
  List<Problem> leaveZero(List<Problem> candidates) {
    List<Problem> atZero = Problem.where(candidates, Problem::isAtZero);
    if (atZero.isEmpty()) {
      return candidates;
    }
    Intercepts.minimise(rows, atZero, run.engine());
    List<Problem> promising = moves.withSignal(atZero);
    return Problem.where(candidates, p -> promising.contains(p) || !atZero.contains(p));
  }

  /** Accounts for a round, and enlarges the sketch if progress is slow enough to pay for that. */
  void growSketchIfDue(List<Problem> moving) {
    int outputs = Problem.outputs(moving);
    plan.noteRound(outputs, Problem.largest(moving, goal::excess));
    int size = plan.dueSize(outputs, Problem.outputs(problems));
    if (size > 0) {
      factors.clear();
      plan.grow(basis, size, run);
    }
  }

  /** Returns the duality gap of the sketched problem of a kinked loss, over its objective. */
  double sketchedGap(Problem problem) {
    RowSums.Value value = rows.values(new int[] {problem.number})[0];
    double gap = value.slack() + problem.decrement / 2;
    return gap <= 0
        ? 0
        : gap / (value.loss() + problem.penalty().form(problem.point, problem.point) / 2);
  }

  private void restartEpochs() {
    if (epochs != null) {
      epochs.restart();
    }
  }
}

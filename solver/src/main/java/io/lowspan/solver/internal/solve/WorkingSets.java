package io.lowspan.solver.internal.solve;

import io.lowspan.memory.Precision;
import io.lowspan.solver.Progress;
import io.lowspan.solver.StopReason;
import io.lowspan.solver.internal.data.SparseBlock;
import io.lowspan.solver.internal.plan.SketchPlan;
import io.lowspan.solver.internal.rows.LocalRows;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.rows.Scrutiny;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Span;
import io.lowspan.solver.internal.run.StoppedException;
import io.lowspan.solver.internal.space.ColumnRounding;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.vector.Points;
import io.lowspan.solver.internal.vector.Vectors;
import io.lowspan.solver.internal.working.AllColumns;
import io.lowspan.solver.internal.working.DenseColumns;
import io.lowspan.solver.internal.working.SparseColumns;
import io.lowspan.solver.internal.working.WorkingColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The solver for penalties with an L1 share. Each round solves on the few columns that seem to
 * matter. One read of the data then proves the result, or shows which columns were missing. With no
 * L1 share and all columns, it is Newton's method.
 *
 * <p>The problems may be several groups, for consecutive lambdas of a path. Each then starts from
 * the one before, and all share that read.
 */
public final class WorkingSets implements BatchSolver {
  /** So many columns may always be added to those in use. */
  private static final int FEWEST_ADDED = 100;

  /** The first round aims at this share of the error that is allowed. */
  private static final double FIRST_SHARE = 0.7;

  private static final int MOST_IDLE_ROUNDS = 4;

  /**
   * The heap for factors that wait for their problem's next turn. Fixed, as the results depend on
   * it.
   */
  private static final double MOST_WAITING_BYTES = 64 << 20;

  /** What one problem's rounds have reached. */
  private static final class Course {
    double share = FIRST_SHARE;
    double excess = Double.POSITIVE_INFINITY;
    double objective = Double.POSITIVE_INFINITY;
    int idle;
  }

  private final List<Problem> problems;
  private final RowSums rows;
  private final Coordinates usual;
  private final Coordinates own;
  private final SketchPlan plan;
  private final double l1Ratio;
  private final StoppingRule goal;
  private final Run run;
  private final SparseCertifier certifier;

  /** For each problem of a group: its steps, and the problem that has the latest point. */
  private final List<ProximalNewton> steppers = new ArrayList<>();

  private final List<Problem> latest;
  private final double[] latestLambdas;
  private final List<Trend> trends = new ArrayList<>();
  private final int[] placeOf;
  private @Nullable WorkingColumns working;
  private double heapBytes;

  public WorkingSets(
      List<Problem> problems,
      int groups,
      RowSums rows,
      Coordinates coordinates,
      SketchPlan plan,
      double l1Ratio,
      StoppingRule goal,
      Run run) {
    this.problems = problems;
    this.rows = rows;
    this.usual = coordinates;
    this.own =
        coordinates.centredBeyond(((ColumnRounding) problems.getFirst().rounding()).centred());
    this.plan = plan;
    this.l1Ratio = l1Ratio;
    this.goal = goal;
    this.run = run;
    this.certifier =
        new SparseCertifier(
            rows, coordinates, some -> some.forEach(this::setMargins), l1Ratio, goal, run);
    this.latest = new ArrayList<>(problems.subList(0, problems.size() / groups));
    this.placeOf = new int[coordinates.columns() + 1];
    this.latestLambdas = Vectors.filled(latest.size(), Double.NaN);
    latest.forEach(_ -> trends.add(new Trend()));
    latest.forEach(_ -> steppers.add(new ProximalNewton(rows, own, run)));
  }

  @Override
  public void startFrom(Points points) {
    for (int p = 0; p < points.size(); p++) {
      points.get(p)[0][usual.columns()] -= problems.get(p).scales.origin();
      problems.get(p).point = points.get(p);
    }
  }

  @Override
  public double heapBytes() {
    return heapBytes;
  }

  /**
   * Returns the least lambda at which 0 is proven to be every problem's optimum. They must be at 0.
   */
  public double zeroLambda() {
    hold(latest, List.of(), false);
    double plain = zeroFrom(Scrutiny.PLAIN);
    double most =
        Problem.largest(
            latest, problem -> Arrays.stream(WorkingSet.steepness(problem)).max().orElse(0));
    // The allowance for rounding should not move the start of a path.
    return (plain <= most * (1 + 1e-6) ? plain : zeroFrom(Scrutiny.COMPENSATED))
        * (1 + 1e-12)
        / l1Ratio;
  }

  private double zeroFrom(Scrutiny scrutiny) {
    return certifier.examine(latest, scrutiny).stream()
        .mapToDouble(SparseCertifier.Finding::zeroFrom)
        .max()
        .orElseThrow();
  }

  @Override
  public int solve(double[] lambdas, boolean warm) {
    int width = latest.size();
    List<Problem> posed = problems.subList(0, lambdas.length * width);
    double before = latest.getFirst().penalty().lambda();
    IdentityHashMap<Problem, Course> courses = new IdentityHashMap<>();
    for (int p = 0; p < posed.size(); p++) {
      posed.get(p).changeLambda(lambdas[p / width]);
      courses.put(posed.get(p), new Course());
    }
    int round = 0;
    try (Span _ = Span.of(Progress.Phase.SOLVE, rows.count())) {
      if (latest.getFirst().gradient.length == 0) {
        begin();
      }
      // The strong rule: along a path, slopes seldom change faster than lambda.
      double last = lambdas[lambdas.length - 1];
      double cut = l1Ratio * (0.9 * last - Math.max(0, before - last));
      for (List<Problem> open = posed;
          !open.isEmpty();
          open = Problem.where(open, problem -> problem.stopReason == null)) {
        round++;
        List<Problem> known = round == 1 ? latest : open;
        hold(
            known,
            WorkingSet.candidates(known, round == 1 ? cut : 0.9 * l1Ratio * last, FEWEST_ADDED),
            round > 1);
        for (int p = 0; p < posed.size(); p++) {
          if (posed.get(p).stopReason == null) {
            minimise(
                posed.get(p),
                p % width,
                round == 1,
                Objects.requireNonNull(courses.get(posed.get(p))).share);
          }
        }
        verify(open, courses, round);
      }
    } catch (StoppedException e) {
      Problem.where(posed, problem -> problem.stopReason == null)
          .forEach(problem -> problem.stopReason = e.reason());
    }
    return round;
  }

  /** Fits the intercepts, and takes the gradients that choose the first columns. */
  private void begin() {
    hold(latest, List.of(), false);
    Problem.where(latest, problem -> Vectors.dot(problem.point, problem.point) > 0)
        .forEach(this::setMargins);
    Intercepts.minimise(rows, latest, run.engine());
    Points gradients =
        working instanceof AllColumns
            ? Points.of(latest, problem -> new double[problem.outputs()][usual.columns() + 1])
            : rows.gradients(Problem.numbers(latest), Precision.F64);
    for (int p = 0; p < latest.size(); p++) {
      usual.pullBack(gradients.get(p));
      latest.get(p).gradient = gradients.get(p);
    }
  }

  /**
   * Holds the columns that these problems use, the candidates, and if asked those that are held
   * already.
   */
  private void hold(List<Problem> using, List<Integer> candidates, boolean keep) {
    WorkingColumns columns = working == null ? choose() : working;
    if (!(columns instanceof AllColumns)
        && !columns.hold(WorkingSet.union(using, candidates, keep ? columns.held() : new int[0]))) {
      columns = new AllColumns(rows, own, plan);
      steppers.forEach(stepper -> stepper.active.clear());
    }
    working = columns;
    Arrays.fill(placeOf, -1);
    placeOf[0] = columns.held().length;
    for (int p = 0; p < columns.held().length; p++) {
      placeOf[columns.held()[p] + 1] = p;
    }
  }

  private WorkingColumns choose() {
    if (!(rows instanceof LocalRows local) || plan.suitsNewton(problems.getFirst().outputs())) {
      return new AllColumns(rows, own, plan);
    }
    return local.held().stored().orElse(null) instanceof SparseBlock sparse
        ? new SparseColumns(local, sparse, own, run)
        : new DenseColumns(local, own, plan.mostCopiedValues(), run);
  }

  private WorkingColumns working() {
    return Objects.requireNonNull(working);
  }

  private Restricted restrict(Problem problem) {
    return new Restricted(problem, working().held(), usual, own, l1Ratio);
  }

  private void setMargins(Problem problem) {
    if (working instanceof AllColumns) {
      rows.setMargins(new int[] {problem.number}, Points.of(1, _ -> usual.toRaw(problem.point)));
    } else {
      working().setMargins(problem.number, restrict(problem).x);
    }
  }

  private void minimise(Problem problem, int chain, boolean first, double share) {
    if (first) {
      double lambda = problem.penalty().lambda();
      if (l1Ratio > 0 && !Double.isNaN(latestLambdas[chain])) {
        problem.point =
            trends.get(chain).next(latest.get(chain).point, latestLambdas[chain], lambda);
        problem.estimate = ErrorEstimate.UNKNOWN;
        setMargins(problem);
      }
      latest.set(chain, problem);
      latestLambdas[chain] = lambda;
    }
    ProximalNewton stepper = steppers.get(chain);
    Restricted part = restrict(problem);
    try {
      stepper.minimise(part, working(), placeOf, goal, share);
    } finally {
      part.store();
    }
    double bytes = steppers.stream().mapToDouble(each -> each.active.bytes()).sum();
    run.memory().growHeap(Math.max(0, bytes - heapBytes), "the factors of the working sets");
    heapBytes = Math.max(heapBytes, bytes);
    if (steppers.size() > 1 && bytes > MOST_WAITING_BYTES) {
      stepper.active.clear();
    }
  }

  /** Looks more closely at a problem only if rounding is in its way. */
  private void verify(List<Problem> open, IdentityHashMap<Problem, Course> courses, int round) {
    run.listener().report(Progress.Phase.VERIFY, round, Double.NaN, 0);
    try (Span _ = Span.of(Progress.Phase.VERIFY, rows.count())) {
      List<SparseCertifier.Finding> findings = certifier.examine(open, Scrutiny.PLAIN);
      for (int p = 0; p < open.size(); p++) {
        Problem problem = open.get(p);
        Course course = Objects.requireNonNull(courses.get(problem));
        double excess = findings.get(p).excess();
        if (excess > 1 && (findings.get(p).rounded() || course.idle > 0)) {
          excess = lookCloser(problem);
        }
        boolean gained =
            excess < course.excess / 2
                || problem.objective() < course.objective - 1e-13 * Math.abs(problem.objective());
        course.idle = gained ? 0 : course.idle + 1;
        course.share /= round > 1 ? 4 : 1;
        course.excess = Math.min(course.excess, excess);
        course.objective = Math.min(course.objective, problem.objective());
        problem.stopReason =
            excess <= 1
                ? StopReason.CONVERGED
                : round >= goal.maxRounds()
                    ? StopReason.ROUND_LIMIT
                    : course.idle >= MOST_IDLE_ROUNDS ? StopReason.ROUNDING_FLOOR : null;
      }
    }
    run.listener()
        .report(
            Progress.Phase.SOLVE,
            round,
            Problem.largest(open, l1Ratio < 1 ? Problem::relativeBound : Problem::relativeGap),
            0);
  }

  /**
   * Sums with compensation, and then takes the slopes of a Newton step, as {@link DualCorrection}
   * explains.
   */
  private double lookCloser(Problem problem) {
    double excess = certifier.examine(List.of(problem), Scrutiny.COMPENSATED).getFirst().excess();
    if (excess <= 1 || problem.isAtZero()) {
      return excess;
    }
    Restricted part = restrict(problem);
    part.useProvenGradient();
    ProximalNewton stepper = new ProximalNewton(rows, own, run);
    stepper.aim(part, working(), placeOf, 0);
    double corrected = certifier.examine(List.of(problem), Scrutiny.CORRECTED).getFirst().excess();
    return corrected <= 1 ? corrected : excess;
  }
}

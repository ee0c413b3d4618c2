package io.lowspan.solver.internal.fit;

import io.lowspan.solver.internal.labels.Targets;
import io.lowspan.solver.internal.loss.DataTerm;
import io.lowspan.solver.internal.model.Coefficients;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.plan.MemoryModel;
import io.lowspan.solver.internal.prepare.PreparedData;
import io.lowspan.solver.internal.prepare.SketchedData;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.solve.BatchSolver;
import io.lowspan.solver.internal.solve.Problem;
import io.lowspan.solver.internal.solve.Solver;
import io.lowspan.solver.internal.solve.WorkingSets;
import io.lowspan.solver.internal.vector.Checks;
import io.lowspan.solver.internal.vector.Points;
import java.util.ArrayList;
import java.util.List;

/**
 * The problems of one or more weightings of the rows, solved in the same reads of the data. A plain
 * fit has one weighting, and a cross-validation one for each fold.
 */
final class ProblemBatch {
  /** One weighting's problems, and their data terms. */
  private record Member(List<Problem> problems, List<DataTerm> terms) {}

  private final SketchedData sketched;
  private final List<Member> members = new ArrayList<>();
  private final List<Problem> all = new ArrayList<>();
  private final BatchSolver solver;
  private final Allocator memory;
  private final double heapBytes;
  private boolean warm;

  /** With {@code ahead}, the weightings are copies of one, for consecutive lambdas. */
  ProblemBatch(
      List<double[]> sampleWeights,
      boolean ahead,
      Source source,
      double lambda,
      SketchedData sketched,
      Settings settings,
      Run run) {
    this.sketched = sketched;
    this.memory = run.memory();
    int outputs = sampleWeights.size() * source.targets().outputCount();
    int rows = sampleWeights.getFirst().length;
    int length = settings.kernel() != null ? 2 * rows : sketched.design().extent().columns();
    heapBytes = MemoryModel.outputBytes(outputs, rows, length, settings.loss().shape);
    memory.growHeap(heapBytes, "the work on %d outputs of %d rows".formatted(outputs, rows));
    List<DataTerm> terms = new ArrayList<>();
    for (double[] weights : sampleWeights) {
      Member member = pose(weights, source, lambda, settings, run);
      members.add(member);
      all.addAll(member.problems());
      terms.addAll(member.terms());
    }
    if (settings.strategy().primal() && sketched.rows().stored().isEmpty()) {
      throw new IllegalArgumentException(
          "%s without a sketch reads rows at random, so the features must fit in the memory budget"
              .formatted(Checks.word(settings.inner().kind())));
    }
    RowSums sums = sketched.pose(terms);
    solver =
        settings.l1Ratio() > 0 || sketched.isLeftToNewton()
            ? new WorkingSets(
                all,
                ahead ? members.size() : 1,
                sums,
                sketched.basis().coordinates(),
                sketched.plan(),
                settings.l1Ratio(),
                settings.goal(),
                run)
            : new Solver(all, sums, sketched.basis(), sketched.plan(), settings.strategy(), run);
  }

  /** Starts the only weighting from a model's coefficients. */
  void startFrom(Coefficients start) {

    int outputs = start.outputs() / all.size();
    Points points = Points.of(all.size(), _ -> new double[outputs][]);
    for (int c = 0; c < start.outputs(); c++) {
      points.get(c / outputs)[c % outputs] =
          sketched.design().select(start.of(c), start.intercepts()[c]);
    }
    points.list().forEach(sketched.basis().coordinates()::fromRaw);
    startFrom(points);
  }

  /** Starts from what an earlier batch of the same weightings has left. */
  void startFrom(Points points) {
    solver.startFrom(points);
    warm = true;
  }

  /** Gives up all but the problems' points, and returns those. */
  Points leave() {
    memory.shrinkHeap(heapBytes + solver.heapBytes());
    return Points.of(all, Problem::point);
  }

  /** Returns the number of weightings. */
  int size() {
    return members.size();
  }

  /** Solves from wherever the problems are, and returns the number of rounds. */
  int solve(double... lambdas) {
    int rounds = solver.solve(lambdas, warm);
    warm = true;
    return rounds;
  }

  /** See {@link WorkingSets#zeroLambda}. */
  double zeroLambda() {
    return ((WorkingSets) solver).zeroLambda();
  }

  List<Problem> problems(int member) {
    return members.get(member).problems();
  }

  /** Returns the terms, whose margins cover the rows of weight 0 as well. */
  List<DataTerm> terms(int member) {
    return members.get(member).terms();
  }

  private Member pose(
      double[] sampleWeights, Source source, double lambda, Settings settings, Run run) {
    Targets targets = source.targets();
    Source.Weighted weighted = source.weigh(sampleWeights);
    PreparedData.Geometry geometry = sketched.design().geometry(sampleWeights, lambda, run);
    // A steep loss starts at the share where a typical row pulls about ten times as hard as lambda.
    double gentleness = 10 * weighted.effectiveRows() / geometry.variance();
    List<Problem> problems = new ArrayList<>();
    for (int p = 0; p < targets.origins.length; p++) {
      Problem.Scales scales =
          new Problem.Scales(
              targets.origins[p], targets.spread(p, weighted.summaries()), gentleness);
      problems.add(
          new Problem(
              all.size() + p,
              targets.outputsOfProblem(),
              settings.loss().shape,
              settings.intercept(),
              scales,
              geometry.space()));
    }
    return new Member(problems, weighted.terms());
  }
}

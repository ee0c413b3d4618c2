package io.lowspan.solver;

import io.lowspan.solver.internal.loss.Term;
import io.lowspan.solver.internal.rows.LocalRows;
import io.lowspan.solver.internal.rows.Rows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Vectors;
import io.lowspan.solver.internal.solve.Problem;
import io.lowspan.solver.internal.solve.Shape;
import io.lowspan.solver.internal.solve.Solver;
import java.util.ArrayList;
import java.util.List;

/**
 * The problems of one or more weightings of the rows, solved in the same reads of the data. A plain
 * fit has one weighting, and a cross-validation one for each fold.
 */
final class Batch implements AutoCloseable {
  /**
   * One weighting: its problems, their data terms, and the gentlest stage of each at lambda = 1.
   */
  private record Member(
      List<Problem> problems, List<Term> terms, double gentleness, List<Double> spreads) {}

  private final Settings settings;
  private final Sketched sketched;
  private final List<Member> members = new ArrayList<>();
  private final Solver solver;
  private boolean warm;

  Batch(
      List<double[]> sampleWeights,
      Targets targets,
      double lambda,
      Sketched sketched,
      Settings settings,
      Session session) {
    this.settings = settings;
    this.sketched = sketched;
    Run run = session.run();
    List<Problem> problems = new ArrayList<>();
    List<Term> terms = new ArrayList<>();
    for (double[] weighting : sampleWeights) {
      Member member = pose(weighting, targets, lambda, problems.size(), run);
      members.add(member);
      problems.addAll(member.problems());
      terms.addAll(member.terms());
    }
    Rows rows = new LocalRows(sketched.rows(), terms, session.products(), run);
    if (settings.strategy().primal() && sketched.rows().stored().isEmpty()) {
      throw new IllegalArgumentException(
          "%s without a sketch reads rows at random, so the features must fit in the memory budget"
              .formatted(settings.subspaceSolver().name()));
    }
    solver =
        new Solver(problems, rows, sketched.basis(), sketched.plan(), settings.strategy(), run);
  }

  /** Starts the only weighting from a model's coefficients. */
  void startFrom(Model start) {
    Design design = sketched.design();
    List<Problem> problems = members.getFirst().problems();
    double[][][] points = new double[problems.size()][][];
    int output = 0;
    for (int p = 0; p < points.length; p++) {
      points[p] = new double[problems.get(p).point().length][];
      for (int c = 0; c < points[p].length; c++, output++) {
        double intercept = settings.intercept() ? start.intercept(output) : 0;
        points[p][c] = design.select(start.coefficients(output), intercept);
      }
      sketched.basis().coordinates().fromRaw(points[p]);
    }
    solver.startFrom(points);
    warm = true;
  }

  /** Solves from wherever the problems are, and returns the number of rounds. */
  int solve(double lambda) {
    Shape shape = settings.loss().shape();
    for (Member member : members) {
      double share = Math.min(1, lambda * member.gentleness());
      for (int p = 0; p < member.problems().size(); p++) {
        Problem problem = member.problems().get(p);
        problem.changeLambda(lambda);
        if (shape == Shape.KINKED) {
          solver.steepen(problem, share / member.spreads().get(p));
        } else if (shape == Shape.ONE_SIDED) {
          solver.steepen(problem, warm || settings.method() != Method.REFINE ? 1 : share);
        }
      }
    }
    warm = true;
    return solver.solve();
  }

  List<Problem> problems(int member) {
    return members.get(member).problems();
  }

  /** Returns the terms, whose margins cover the rows of weight 0 as well. */
  List<Term> terms(int member) {
    return members.get(member).terms();
  }

  @Override
  public void close() {
    solver.close();
  }

  private Member pose(double[] sampleWeights, Targets targets, double lambda, int first, Run run) {
    double[] weights = targets.rowWeights(sampleWeights);
    Vectors.scale(1 / Vectors.sum(weights), weights);
    Design.Geometry geometry = sketched.design().geometry(sampleWeights, lambda, run);
    List<Term> terms = targets.terms(weights);
    Shape shape = settings.loss().shape();
    List<Problem> problems = new ArrayList<>();
    List<Double> spreads = new ArrayList<>();
    for (int p = 0; p < terms.size(); p++) {
      int outputs = terms.get(p).margins().length;
      problems.add(new Problem(first + p, outputs, shape, settings.intercept(), geometry.space()));
      spreads.add(shape == Shape.KINKED ? targets.spread(p, weights) : 1);
    }
    // A steep loss starts at the share where a typical row pulls about ten times as hard as lambda.
    double effectiveRows = 1 / Vectors.dot(weights, weights, 0, weights.length);
    return new Member(problems, terms, 10 * effectiveRows / geometry.variance(), spreads);
  }
}

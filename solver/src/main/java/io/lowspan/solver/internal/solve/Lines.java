package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.rows.Rows;
import io.lowspan.solver.internal.run.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Moves problems to the minimum along their directions. Works on the margins; A is not read. */
final class Lines {
  private Lines() {}

  /**
   * Returns the steps taken. The margins' directions must already be set in {@code rows} to match
   * {@code directions}.
   */
  static double[] minimiseAlong(Rows rows, List<Problem> problems, double[][][] directions) {
    int count = problems.size();
    int[] numbers = Problem.numbers(problems);
    Rows.Line[] lines = rows.lines(numbers);
    LineSearch[] searches = new LineSearch[count];
    double[] penaltySlope = new double[count];
    double[] penaltyCurvature = new double[count];
    for (int p = 0; p < count; p++) {
      Problem problem = problems.get(p);
      penaltySlope[p] = problem.space.penalty(problem.point, directions[p]);
      penaltyCurvature[p] = problem.space.penalty(directions[p], directions[p]);
      Rows.Slopes start = lines[p].slopes();
      searches[p] =
          new LineSearch(
              start.first() + penaltySlope[p],
              start.second() + penaltyCurvature[p],
              lines[p].reach());
      List<Rows.Trial> trials = new ArrayList<>();
      for (Rows.Trial trial : lines[p].trials()) {
        Rows.Slopes slopes =
            withPenalty(trial.slopes(), trial.step(), penaltySlope[p], penaltyCurvature[p]);
        trials.add(new Rows.Trial(trial.step(), slopes));
      }
      searches[p].anticipate(trials);
    }
    for (int[] open = unfinished(searches); open.length > 0; open = unfinished(searches)) {
      int[] probed = new int[open.length];
      double[] steps = new double[open.length];
      for (int i = 0; i < open.length; i++) {
        probed[i] = numbers[open[i]];
        steps[i] = searches[open[i]].step();
      }
      Rows.Slopes[] slopes = rows.probe(probed, steps);
      for (int i = 0; i < open.length; i++) {
        int p = open[i];
        Rows.Slopes whole = withPenalty(slopes[i], steps[i], penaltySlope[p], penaltyCurvature[p]);
        searches[p].observe(whole.first(), whole.second());
      }
    }
    double[] steps = new double[count];
    Arrays.setAll(steps, p -> searches[p].step());
    move(rows, problems, directions, steps);
    return steps;
  }

  /** As {@link #minimiseAlong}, with a fixed step. */
  static void moveAlong(Rows rows, List<Problem> problems, double[][][] directions, double step) {
    move(rows, problems, directions, Vectors.filled(problems.size(), step));
  }

  private static void move(
      Rows rows, List<Problem> problems, double[][][] directions, double[] steps) {
    rows.advance(Problem.numbers(problems), steps);
    for (int p = 0; p < steps.length; p++) {
      problems.get(p).move(steps[p], directions[p]);
    }
  }

  private static Rows.Slopes withPenalty(
      Rows.Slopes data, double step, double slope, double curvature) {
    return new Rows.Slopes(data.first() + slope + step * curvature, data.second() + curvature);
  }

  private static int[] unfinished(LineSearch[] searches) {
    int[] open = new int[searches.length];
    int count = 0;
    for (int p = 0; p < searches.length; p++) {
      if (!searches[p].isDone()) {
        open[count++] = p;
      }
    }
    return Arrays.copyOf(open, count);
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.vector.Points;
import io.lowspan.solver.internal.vector.Vectors;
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
  static double[] minimiseAlong(RowSums rows, List<Problem> problems, Points directions) {
    int count = problems.size();
    int[] numbers = Problem.numbers(problems);
    RowSums.Line[] lines = rows.lines(numbers);
    LineSearch[] searches = new LineSearch[count];
    double[] penaltySlope = new double[count];
    double[] penaltyCurvature = new double[count];
    for (int p = 0; p < count; p++) {
      Problem problem = problems.get(p);
      penaltySlope[p] = problem.penalty().form(problem.point, directions.get(p));
      penaltyCurvature[p] = problem.penalty().form(directions.get(p), directions.get(p));
      RowSums.Slopes start = lines[p].slopes();
      searches[p] =
          new LineSearch(
              start.first() + penaltySlope[p],
              start.second() + penaltyCurvature[p],
              lines[p].reach());
      List<RowSums.Trial> trials = new ArrayList<>();
      for (RowSums.Trial trial : lines[p].trials()) {
        RowSums.Slopes slopes =
            withPenalty(trial.slopes(), trial.step(), penaltySlope[p], penaltyCurvature[p]);
        trials.add(new RowSums.Trial(trial.step(), slopes));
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
      RowSums.Slopes[] slopes = rows.probe(probed, steps);
      for (int i = 0; i < open.length; i++) {
        int p = open[i];
        RowSums.Slopes whole =
            withPenalty(slopes[i], steps[i], penaltySlope[p], penaltyCurvature[p]);
        searches[p].observe(whole.first(), whole.second());
      }
    }
    double[] steps = new double[count];
    Arrays.setAll(steps, p -> searches[p].step());
    move(rows, problems, directions, steps);
    return steps;
  }

  /** As {@link #minimiseAlong}, with a fixed step. */
  static void moveAlong(RowSums rows, List<Problem> problems, Points directions, double step) {
    move(rows, problems, directions, Vectors.filled(problems.size(), step));
  }

  private static void move(
      RowSums rows, List<Problem> problems, Points directions, double[] steps) {
    rows.advance(Problem.numbers(problems), steps);
    for (int p = 0; p < steps.length; p++) {
      problems.get(p).move(steps[p], directions.get(p));
    }
  }

  static RowSums.Slopes withPenalty(
      RowSums.Slopes data, double step, double slope, double curvature) {
    return new RowSums.Slopes(data.first() + slope + step * curvature, data.second() + curvature);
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

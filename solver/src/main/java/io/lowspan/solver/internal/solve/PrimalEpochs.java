package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.rows.Rows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.space.Coordinates;
import java.util.Arrays;
import java.util.List;

/** SGD or SVRG on all the coefficients: the baselines that a sketch is compared with. */
final class PrimalEpochs {
  private final Rows rows;
  private final Coordinates coordinates;
  private final Epochs epochs;
  private final Run run;

  PrimalEpochs(Rows rows, Coordinates coordinates, Epochs epochs, Run run) {
    this.rows = rows;
    this.coordinates = coordinates;
    this.epochs = epochs;
    this.run = run;
  }

  /** Takes one epoch. Needs each problem's gradient at its current point. */
  void step(List<Problem> problems) {
    double[][][] changes =
        epochs.run(
            problems,
            Problem.each(problems, p -> p.gradient),
            Problem.each(problems, p -> p.space.penaltyGradient(p.point)));
    run.countRead();
    rows.setDirections(
        Problem.numbers(problems),
        Arrays.stream(changes).map(coordinates::toRaw).toArray(double[][][]::new));
    epochs.move(problems, changes);
  }
}

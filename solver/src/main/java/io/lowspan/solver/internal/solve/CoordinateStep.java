package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.vector.Vectors;
import io.lowspan.solver.internal.working.SparseColumns;
import io.lowspan.solver.internal.working.SparseQuadratic;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Minimises the quadratic model and the L1 part over sparse columns, a coefficient at a time. */
final class CoordinateStep {
  private static final int MOST_SWEEPS = 100;

  /**
   * Going this much too far in each coefficient speeds up the slow directions. Below 2, every
   * change is still downhill.
   */
  private static final double OVERSHOOT = 1.3;

  /**
   * Between sweeps, the coefficients with this share of the largest error get more turns, if they
   * are few.
   */
  private static final double RESTLESS = 0.1;

  private static final int MOST_TURNS = 8;

  private final Restricted part;
  private final SparseQuadratic model;
  private final double[][] curvatures;
  private final double[][] stiffening;
  private final double[][] errors;
  private final double[][] step;

  private CoordinateStep(Restricted part, SparseColumns columns) {
    this.part = part;
    this.model = columns.quadratic(part.problem.number, part.problem.intercept);
    this.curvatures = part.zeros();
    this.stiffening = part.zeros();
    this.errors = part.zeros();
    this.step = part.zeros();
  }

  /** Sweeps over the free coefficients until their error is about the one given. */
  static double[][] of(
      Restricted part, SparseColumns columns, double damping, double enough, Run run) {
    CoordinateStep descent = new CoordinateStep(part, columns);
    int[][] free = new int[part.x.length][];
    Arrays.setAll(free, c -> descent.prepare(c, damping));
    double error = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && error > enough; sweep++) {
      run.checkStop();
      double largest = 0;
      for (int c = 0; c < free.length; c++) {
        largest = Math.max(largest, descent.sweep(c, free[c], sweep == 0));
      }
      error = part.l1Ratio == 1 ? largest : Math.sqrt(Vectors.dot(descent.errors, descent.errors));
    }
    for (int c = 0; c < free.length; c++) {
      descent.step[c][part.size()] = descent.model.intercept(c);
    }
    return descent.step;
  }

  /** Returns the places of an output's free coefficients. */
  private int[] prepare(int output, double damping) {
    double level = model.level() > 0 ? model.level() : 1;
    int[] free = IntStream.range(0, part.size()).filter(p -> part.isFree(output, p)).toArray();
    for (int p : free) {
      stiffening[output][p] =
          part.ridges[p] + damping * level * part.squares[p] + Double.MIN_NORMAL;
      curvatures[output][p] = model.curvature(output, p) + stiffening[output][p];
    }
    return free;
  }

  /** Returns the largest error that it met. */
  private double sweep(int output, int[] free, boolean first) {
    if (part.problem.intercept) {
      model.fitIntercept(output, part.gradient[output][part.size()], first);
    }
    double largest = 0;
    for (int p : free) {
      errors[output][p] = update(output, p, 1);
      largest = Math.max(largest, errors[output][p]);
    }
    double least = RESTLESS * largest;
    int[] restless = Arrays.stream(free).filter(p -> errors[output][p] > least).toArray();
    for (int turn = Math.min(MOST_TURNS, free.length / (2 * restless.length + 1));
        turn > 0;
        turn--) {
      for (int p : restless) {
        update(output, p, OVERSHOOT);
      }
    }
    return largest;
  }

  /** Returns the coefficient's error before it moved. */
  private double update(int c, int p, double overshoot) {
    double now = part.x[c][p] + step[c][p];
    double slope = part.gradient[c][p] + model.slope(c, p) + stiffening[c][p] * step[c][p];
    double pace = overshoot / curvatures[c][p];
    double next = Restricted.shortest(now - pace * slope, 0, pace * part.thresholds[p]);
    if (next != now) {
      model.move(c, p, next - now);
      step[c][p] = next - part.x[c][p];
    }
    return part.scaled(Restricted.shortest(slope, now, part.thresholds[p]), p);
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.solver.internal.vector.Vectors;
import io.lowspan.solver.internal.working.WorkingColumns;

/**
 * Newton's step by conjugate gradients, for more free coefficients than a factor should hold. Those
 * that would cross 0 stop there.
 */
final class ConjugateStep {
  private static final int MOST_STEPS = 50;
  private static final double REDUCTION = 0.1;

  private final Restricted part;
  private final WorkingColumns columns;
  private final double damping;
  private final double[][] step;
  private final boolean[][] moving;

  private ConjugateStep(Restricted part, WorkingColumns columns, double damping) {
    this.part = part;
    this.columns = columns;
    this.damping = damping;
    this.step = part.zeros();
    this.moving = new boolean[step.length][part.size() + 1];
  }

  static double[][] of(Restricted part, WorkingColumns columns, double damping) {
    return new ConjugateStep(part, columns, damping).find();
  }

  private double[][] find() {
    double[][] residual = part.zeros();
    for (int c = 0; c < step.length; c++) {
      for (int p = 0; p <= part.size(); p++) {
        moving[c][p] = part.isFree(c, p);
        residual[c][p] = moving[c][p] ? part.residual(c, p) : 0;
      }
    }
    double[][] way = part.zeros();
    double first = 0;
    double earlier = Double.POSITIVE_INFINITY;
    for (int taken = 0; taken < MOST_STEPS; taken++) {
      double[][] scaled = preconditioned(residual);
      double product = Vectors.dot(residual, scaled);
      first = Math.max(first, taken == 0 ? product : 0);
      if (!(product > REDUCTION * REDUCTION * first)) {
        break;
      }
      Vectors.scale(product / earlier, way);
      Vectors.add(-1, scaled, way);
      double[][] change = curve(way);
      double length = product / Vectors.dot(way, change);
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      boolean straight = advance(length, way, change, residual);
      earlier = straight ? product : Double.POSITIVE_INFINITY;
    }
    return step;
  }

  /**
   * Goes along the way with the crossing coefficients held at 0, if that is downhill, and otherwise
   * half as far. Returns whether none crossed.
   */
  private boolean advance(double length, double[][] way, double[][] change, double[][] residual) {
    for (double tried = length; ; tried /= 2) {
      double[][] bent = part.zeros();
      boolean crossed = false;
      for (int c = 0; c < step.length; c++) {
        for (int p = 0; p <= part.size(); p++) {
          double now = part.x[c][p] + step[c][p];
          boolean crosses = moving[c][p] && part.side(c, p) * (now + tried * way[c][p]) < 0;
          bent[c][p] = crosses ? -now : tried * way[c][p];
          crossed |= crosses;
        }
      }
      double[][] curved = crossed ? curve(bent) : change;
      double share = crossed ? 1 : tried;
      if (!crossed
          || tried < 1e-9 * length
          || Vectors.dot(bent, residual) + Vectors.dot(bent, curved) / 2 < 0) {
        Vectors.add(share, curved, residual);
        take(bent);
        return !crossed && tried == length;
      }
    }
  }

  private void take(double[][] change) {
    for (int c = 0; c < step.length; c++) {
      for (int p = 0; p <= part.size(); p++) {
        boolean stops =
            moving[c][p] && part.thresholds[p] > 0 && change[c][p] == -(part.x[c][p] + step[c][p]);
        step[c][p] = stops ? -part.x[c][p] : step[c][p] + change[c][p];
        moving[c][p] &= !stops;
      }
    }
  }

  private double[][] preconditioned(double[][] residual) {
    double[][] scaled = part.zeros();
    for (int c = 0; c < step.length; c++) {
      for (int p = 0; p <= part.size(); p++) {
        scaled[c][p] =
            moving[c][p]
                ? residual[c][p] / (part.squares[p] > 0 ? part.squares[p] + part.ridges[p] : 1)
                : 0;
      }
    }
    return scaled;
  }

  private double[][] curve(double[][] way) {
    columns.setDirection(part.problem.number, way);
    double[][] change = columns.gradientChange(part.problem.number);
    for (int c = 0; c < step.length; c++) {
      for (int p = 0; p <= part.size(); p++) {
        change[c][p] += (part.ridges[p] + damping * part.squares[p]) * way[c][p];
      }
    }
    return change;
  }
}

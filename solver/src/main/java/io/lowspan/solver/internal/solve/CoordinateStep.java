package io.lowspan.solver.internal.solve;
import io.lowspan.solver.internal.working.SparseColumns;
import java.util.stream.IntStream;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.working.SparseQuadratic;

/** Minimises the quadratic model and the L1 part over sparse columns, a coefficient at a time. */
final class CoordinateStep {
  private static final int MOST_SWEEPS = 100;

  /** Going this much too far in each coefficient speeds up the slow directions. Below 2, every change is still downhill. */
  private static final double OVERSHOOT = 1.4;

  private static final int PLAIN_SWEEPS = 3;

  private CoordinateStep() {}

  /** Sweeps over the free coefficients until their error is about the one given. */
  static double[][] of(Restricted part, SparseColumns columns, double damping, double enough, Run run) {
    SparseQuadratic model = columns.quadratic(part.problem.number, part.problem.intercept);
    double level = model.level() > 0 ? model.level() : 1;
    int outputs = part.x.length;
    int[][] free = new int[outputs][];
    double[][] curvatures = part.zeros();
    double[][] stiffening = part.zeros();
    for (int c = 0; c < outputs; c++) {
      int output = c;
      free[c] = IntStream.range(0, part.size()).filter(p -> part.isFree(output, p)).toArray();
      for (int p : free[c]) {
        stiffening[c][p] = part.ridges[p] + damping * level * part.squares[p] + Double.MIN_NORMAL;
        curvatures[c][p] = model.curvature(c, p) + stiffening[c][p];
      }
    }
    double[][] step = part.zeros();
    double error = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && error > enough; sweep++) {
      run.checkStop();
      double largest = 0;
      double squares = 0;
      for (int c = 0; c < outputs; c++) {
        if (part.problem.intercept) { model.fitIntercept(c, part.gradient[c][part.size()], sweep == 0); }
        for (int p : free[c]) {
          double now = part.x[c][p] + step[c][p];
          double slope = part.gradient[c][p] + model.slope(c, p) + stiffening[c][p] * step[c][p];
          double residual = part.scaled(Restricted.shortest(slope, now, part.thresholds[p]), p);
          largest = Math.max(largest, residual);
          squares += residual * residual;
          double pace = (sweep < PLAIN_SWEEPS ? 1 : OVERSHOOT) / curvatures[c][p];
          double next = Restricted.shortest(now - pace * slope, 0, pace * part.thresholds[p]);
          if (next != now) {
            model.move(c, p, next - now);
            step[c][p] = next - part.x[c][p];
          }
        }
      }
      error = part.l1Ratio == 1 ? largest : Math.sqrt(squares);
    }
    for (int c = 0; c < outputs; c++) { step[c][part.size()] = model.intercept(c); }
    return step;
  }
}

package io.lowspan.solver.internal.solve;

import io.lowspan.kernels.Cholesky;
import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.vector.Points;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Minimises over the intercepts alone. The error bound holds only once that has been done. */
final class Intercepts {
  private static final int MOST_STEPS = 50;

  private Intercepts() {}

  /** Returns how often the margins were moved. */
  static int minimise(RowSums rows, List<Problem> problems, Context context) {
    int moves = 0;
    List<Problem> open = Problem.where(problems, problem -> problem.intercept);
    while (!open.isEmpty() && moves < MOST_STEPS) {
      RowSums.InterceptSystem[] systems = rows.interceptSystems(Problem.numbers(open));
      RowSums.Rounding[] rounding = rows.rounding(Problem.numbers(open));
      List<Problem> moving = new ArrayList<>();
      List<double[][]> changes = new ArrayList<>();
      for (int p = 0; p < systems.length; p++) {
        double size = 0;
        for (double slope : systems[p].gradient()) {
          size += Math.abs(slope);
        }
        if (size > Gradients.ALLOWANCE * Precision.F64.epsilon() * rounding[p].sum()) {
          moving.add(open.get(p));
          changes.add(newtonStep(systems[p], context));
        }
      }
      move(rows, moving, new Points(changes));
      moves += moving.isEmpty() ? 0 : 1;
      open = moving;
    }
    return moves;
  }

  /** Returns one vector of one number for each output. */
  private static double[][] newtonStep(RowSums.InterceptSystem system, Context context) {
    double[] step = system.gradient();
    double[] hessian = system.hessian();
    int outputs = step.length;
    double trace = 0;
    for (int c = 0; c < outputs; c++) {
      trace += hessian[c * outputs + c];
    }
    if (outputs == 1) {
      step[0] /= trace + 1e-60;
    } else {
      // Softmax does not change when all its intercepts do, so its Hessian is singular.
      for (int c = 0; c < outputs; c++) {
        hessian[c * outputs + c] += 1e-10 * trace + 1e-60;
      }
      MatrixView factor = MatrixView.of(hessian, outputs, outputs);
      Cholesky.factorInPlace(factor, context);
      Cholesky.solveInPlace(factor, MatrixView.of(step), context);
    }
    double[][] change = new double[outputs][];
    Arrays.setAll(change, c -> new double[] {-step[c]});
    Vectors.centreAcrossOutputs(change);
    return change;
  }

  private static void move(RowSums rows, List<Problem> problems, Points changes) {
    if (problems.isEmpty()) {
      return;
    }
    Points directions = Points.of(problems, p -> new double[p.outputs()][p.inner().length()]);
    for (int p = 0; p < changes.size(); p++) {
      for (int c = 0; c < changes.get(p).length; c++) {
        directions.get(p)[c][directions.get(p)[c].length - 1] = changes.get(p)[c][0];
      }
    }
    rows.setInterceptDirections(Problem.numbers(problems), changes);
    // So near the optimum, softmax's curvature hardly changes, and a search would only cost passes.
    boolean near =
        problems.getFirst().outputs() > 1
            && Vectors.dot(changes.vectors(), changes.vectors()) < 0.01;
    if (near) {
      Lines.moveAlong(rows, problems, directions, 1);
    } else {
      Lines.minimiseAlong(rows, problems, directions);
    }
  }
}

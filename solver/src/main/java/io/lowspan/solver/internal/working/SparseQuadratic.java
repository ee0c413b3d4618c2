package io.lowspan.solver.internal.working;

import io.lowspan.solver.internal.rows.Curvatures;
import io.lowspan.solver.internal.vector.Vectors;

/**
 * The Hessian's product with a step that changes one coefficient at a time. A single output's
 * intercept follows each change at no cost, which is like centring the columns.
 */
public final class SparseQuadratic {
  private final SparseColumns.Cursor column;
  private final Curvatures curvatures;
  private final boolean follows;
  private final double total;

  /**
   * With coupled outputs, the step's margins and their sum under the coupling. Otherwise the
   * margins times the curvatures.
   */
  private final double[][] margins;

  private final double[] coupled;

  /** For each column, its mean under the curvatures, if the intercept follows. */
  private final double[] means;

  private final double[] intercepts;

  SparseQuadratic(SparseColumns columns, Curvatures curvatures, boolean intercept) {
    int n = curvatures.own()[0].length;
    this.column = columns.new Cursor();
    this.curvatures = curvatures;
    this.total = Vectors.sum(curvatures.own()[0]);
    this.follows = intercept && !curvatures.isCoupled() && total > 0;
    this.margins = new double[curvatures.own().length][n];
    this.coupled = new double[curvatures.isCoupled() ? n : 0];
    this.means = new double[columns.held().length];
    this.intercepts = new double[margins.length];
  }

  /** Returns the sum of the first output's curvatures. */
  public double level() {
    return total;
  }

  /** Returns the second derivative in a coefficient. It must be asked for before that moves. */
  public double curvature(int output, int place) {
    double[] own = curvatures.own()[output];
    double sum = 0;
    double squares = 0;
    column.moveTo(place);
    for (int e = 0; e < column.count; e++) {
      double weighted = column.entries[e] * own[column.at[e]];
      sum += weighted;
      squares += weighted * column.entries[e];
    }
    means[place] = follows ? sum / total : 0;
    return Math.max(1e-12 * squares, squares - means[place] * sum);
  }

  /** Returns how much the step has changed a coefficient's slope. */
  public double slope(int output, int place) {
    column.moveTo(place);
    if (!curvatures.isCoupled()) {
      return column.dot(margins[0]) + means[place] * total * intercepts[0];
    }
    double sum = 0;
    for (int e = 0; e < column.count; e++) {
      sum += column.entries[e] * coupledSlope(output, column.at[e]);
    }
    return sum;
  }

  private double coupledSlope(int output, int row) {
    double coupling = curvatures.coupling()[output][row];
    double margin = margins[output][row];
    return curvatures.own()[output][row] * margin - coupling * (coupled[row] - coupling * margin);
  }

  public void move(int output, int place, double change) {
    column.moveTo(place);
    intercepts[output] -= change * means[place];
    if (curvatures.isCoupled()) {
      column.addTo(change, margins[output]);
      column.addTo(change, curvatures.coupling()[output], coupled);
    } else {
      column.addTo(change, curvatures.own()[0], margins[0]);
    }
  }

  /**
   * Moves an intercept to its best, given its slope before the step. One that follows needs this
   * only at the start.
   */
  public void fitIntercept(int output, double slope, boolean start) {
    if (!curvatures.isCoupled()) {
      intercepts[0] -= start ? slope / (follows ? total : 1) : 0;
      return;
    }
    double sum = slope;
    for (int i = 0; i < coupled.length; i++) {
      sum += coupledSlope(output, i);
    }
    double change = -sum / (Vectors.sum(curvatures.own()[output]) + 1e-60);
    intercepts[output] += change;
    for (int i = 0; i < coupled.length; i++) {
      margins[output][i] += change;
      coupled[i] += change * curvatures.coupling()[output][i];
    }
  }

  public double intercept(int output) {
    return intercepts[output];
  }
}

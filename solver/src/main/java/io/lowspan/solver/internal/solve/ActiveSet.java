package io.lowspan.solver.internal.solve;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Cholesky;
import io.lowspan.kernels.NotPositiveDefiniteException;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.working.UpdatedCholesky;
import io.lowspan.solver.internal.working.WorkingColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Newton's step on the free coefficients, each kept to its side of 0. The Hessian's factor follows
 * them as they come and go, from step to step and from lambda to lambda, and is formed anew when
 * its age has cost as much as that would.
 */
final class ActiveSet {
  /** So many coefficients may always enter in a step. */
  private static final int FEWEST_ENTRANTS = 16;

  /** A step that shrinks the error by this factor wastes nothing. */
  private static final double GOOD_RATE = 0.1;

  private final Coordinates coordinates;
  private final Run run;
  private final UpdatedCholesky factor = new UpdatedCholesky();

  /** The output and the column of each of the factor's variables. The intercept's is -1. */
  private int[] outputs = {};

  private int[] columns = {};
  private int size;
  private WorkingColumns.@Nullable Hessians hessians;
  private double level;
  private double builtDamping;
  private double builtRidge;
  private double waste;
  private boolean fresh;

  ActiveSet(Coordinates coordinates, Run run) {
    this.coordinates = coordinates;
    this.run = run;
  }

  double bytes() {
    return factor.bytes();
  }

  void clear() {
    factor.clear();
    hessians = null;
    size = 0;
  }

  /** Returns whether the last step had the true Hessian. */
  boolean isFresh() {
    return fresh;
  }

  /** Notes the factor by which the last step changed the error. */
  void noteRate(double rate) {
    waste += rate <= GOOD_RATE ? 0 : rate >= 1 ? 1 : 1 - Math.log(rate) / Math.log(GOOD_RATE);
  }

  /**
   * Returns the step, or null if it would take more than so many variables.
   *
   * @param placeOf the place of each column, after that of the intercept; -1 if it is not held
   */
  double @Nullable [][] step(
      Restricted part, WorkingColumns working, int[] placeOf, double damping, int most) {
    boolean[][] member = new boolean[part.x.length][part.size() + 1];
    List<Integer> leaving = new ArrayList<>();
    for (int k = size - 1; k >= 0; k--) {
      int place = placeOf[columns[k] + 1];
      if (place >= 0 && part.isFree(outputs[k], place)) {
        member[outputs[k]][place] = true;
      } else {
        leaving.add(k);
      }
    }
    List<int[]> joining = joining(part, member, size - leaving.size());
    int kept = size - leaving.size();
    int total = kept + joining.size();
    if (total > most) {
      return null;
    }
    double ridge = part.problem.penalty().lambda() * (1 - part.l1Ratio);
    boolean constant = part.problem.shape == Smoothness.QUADRATIC;
    boolean current = constant && ridge == builtRidge && damping == builtDamping;
    boolean rebuild =
        hessians == null
            || damping > builtDamping
            || (!current && waste >= working.hessianInSteps(total))
            || joining.size() + leaving.size() > Math.max(FEWEST_ENTRANTS, kept)
            || (!joining.isEmpty() && !constant && !working.keepsHessians());
    for (int k : leaving) {
      remove(k, !rebuild);
    }
    outputs = Arrays.copyOf(outputs, total);
    columns = Arrays.copyOf(columns, total);
    for (int[] entry : joining) {
      outputs[size] = entry[0];
      columns[size++] = entry[1] == part.size() ? -1 : part.columns[entry[1]];
    }
    if (rebuild) {
      hessians = working.hessians(part.problem.number);
      builtRidge = ridge;
      builtDamping = damping;
      waste = 0;
    }
    fresh = rebuild || current;
    if (size > (rebuild ? 0 : kept)) {
      extend(part, placeOf, rebuild ? 0 : kept);
    }
    return solve(part, placeOf);
  }

  /** Lists the free coefficients that are no members; of those at 0, only the steepest. */
  private static List<int[]> joining(Restricted part, boolean[][] member, int members) {
    List<int[]> needed = new ArrayList<>();
    List<int[]> entrants = new ArrayList<>();
    for (int c = 0; c < member.length; c++) {
      for (int p = part.size(); p >= 0; p--) {
        if (!member[c][p] && part.isFree(c, p)) {
          (part.x[c][p] != 0 || part.thresholds[p] == 0 ? needed : entrants).add(new int[] {c, p});
        }
      }
    }
    entrants.sort(
        Comparator.comparingDouble(
            entry -> -part.scaled(part.residual(entry[0], entry[1]), entry[1])));
    needed.addAll(
        entrants.subList(
            0,
            Math.min(entrants.size(), Math.max(FEWEST_ENTRANTS, (members + needed.size()) / 2))));
    return needed;
  }

  private void remove(int variable, boolean fromFactor) {
    size--;
    System.arraycopy(outputs, variable + 1, outputs, variable, size - variable);
    System.arraycopy(columns, variable + 1, columns, variable, size - variable);
    if (fromFactor) {
      factor.remove(variable);
    }
  }

  private void extend(Restricted part, int[] placeOf, int from) {
    MatrixView rows = run.memory().passing(size - from, size);
    Blas.scale(0, rows, run.engine());
    Objects.requireNonNull(hessians)
        .add(coordinates.entries(outputs.clone(), columns.clone()), from, rows);
    if (from == 0) {
      level = level(part, placeOf, rows);
    }
    double[] floors = new double[size - from];
    for (int k = from; k < size; k++) {
      int place = placeOf[columns[k] + 1];
      double diagonal = rows.get(k - from, k);
      floors[k - from] =
          builtDamping * Math.max(diagonal, level * part.squares[place]) + Double.MIN_NORMAL;
      rows.set(k - from, k, diagonal + floors[k - from] + part.ridges[place]);
    }
    if (from > 0 || !factorWhole(rows)) {
      double[][] added = new double[size - from][size];
      rows.copyTo(added);
      if (from == 0) {
        factor.clear();
      }
      factor.append(added, floors);
    }
    run.memory().free(rows);
  }

  /** Returns the loss's mean curvature, as the diagonal shows it, or 1 where the loss is flat. */
  private double level(Restricted part, int[] placeOf, MatrixView hessian) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      double square = part.squares[placeOf[columns[k] + 1]];
      sum += square > 0 ? hessian.get(k, k) / square : 0;
    }
    return sum > 0 ? sum / size : 1;
  }

  private boolean factorWhole(MatrixView hessian) {
    MatrixView lower = run.memory().passing(size, size);
    try {
      Blas.copy(hessian, lower, run.engine());
      Cholesky.factorInPlace(lower, run.engine());
      factor.reset(lower);
      return true;
    } catch (NotPositiveDefiniteException _) {
      return false; // Appending raises the pivots that rounding has lost.
    } finally {
      run.memory().free(lower);
    }
  }

  /** Goes towards the minimum, and drops each coefficient that reaches 0 on the way. */
  private double[][] solve(Restricted part, int[] placeOf) {
    double[][] step = part.zeros();
    double[] way = new double[size];
    double left = 1;
    while (true) {
      run.checkStop();
      for (int k = 0; k < size; k++) {
        way[k] = -left * part.residual(outputs[k], placeOf[columns[k] + 1]);
      }
      factor.solve(way);
      double[] reaches = new double[size];
      double share = 1;
      for (int k = 0; k < size; k++) {
        int place = placeOf[columns[k] + 1];
        reaches[k] =
            part.side(outputs[k], place) * way[k] < 0
                ? Math.abs((part.x[outputs[k]][place] + step[outputs[k]][place]) / way[k])
                : 2;
        share = Math.min(share, reaches[k]);
      }
      for (int k = size - 1; k >= 0; k--) {
        int place = placeOf[columns[k] + 1];
        if (reaches[k] <= share) {
          step[outputs[k]][place] = -part.x[outputs[k]][place];
          remove(k, true);
        } else {
          step[outputs[k]][place] += share * way[k];
        }
      }
      if (!(share < 1)) {
        return step;
      }
      left *= 1 - share;
    }
  }
}

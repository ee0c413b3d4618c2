package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Poles;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;

/**
 * The eigenproblem of {@code diag(poles) + rho z z^T}, for rising poles and no zero in z.
 *
 * <p>Its eigenvalues are the roots of {@code 1 / rho + sum z_i^2 / (pole_i - x)}. Each is held as a
 * shift from its nearest pole, so its distance to every pole has full relative accuracy. Following
 * Gu and Eisenstat, z is then recomputed to fit those roots exactly, which makes the eigenvectors
 * orthogonal to working precision.
 *
 * <p>For singular values the poles are squares, whose differences are formed from the values.
 */
final class SecularEquation implements Engine.Task {

  private static final int TASK_ROOTS = 32;

  /** Interpolation takes about four steps. After this many, every other step is a bisection. */
  private static final int TRUSTED_STEPS = 20;

  private static final int MOST_STEPS = 2500;

  private final double[] sums = new double[4];
  private int count;
  private double rho;
  private Poles poles = Poles.PLAIN;
  private double tolerance;

  /** The poles, or if those are squares, their roots. */
  private double[] bases = new double[0];

  private double[] weights = new double[0];
  private double[] origins = new double[0];
  private double[] shifts = new double[0];
  private double[] placedBases = new double[0];
  private double[] placedZ = new double[0];
  private double[] line = new double[0];

  void reserve(int size) {
    bases = new double[Poles.padded(size)];
    weights = new double[bases.length];
    origins = new double[size];
    shifts = new double[size];
    placedBases = new double[bases.length];
    placedZ = new double[bases.length];
    line = new double[bases.length];
  }

  double root(int index) {
    return poles == Poles.SQUARED
        ? Math.sqrt(origins[index] * origins[index] + shifts[index])
        : origins[index] + shifts[index];
  }

  /**
   * Solves for the listed rows. Row j of {@code vectors} gets root j's vector, in {@code places}.
   * With left vectors, the values are singular values, and the first is 0.
   */
  void solve(
      int count,
      int[] rows,
      int[] places,
      double[] values,
      double[] z,
      double rho,
      Block vectors,
      @Nullable Block leftVectors,
      Engine engine) {
    this.count = count;
    this.rho = rho;
    poles = leftVectors == null ? Poles.PLAIN : Poles.SQUARED;
    for (int i = 0; i < count; i++) {
      bases[i] = values[rows[i]];
      weights[i] = z[rows[i]] * z[rows[i]];
    }
    for (int i = count; i < Poles.padded(count); i++) {
      bases[i] = bases[count - 1];
      weights[i] = 0;
    }
    tolerance = vectors.precision() == Precision.F32 ? 0x1p-30 : 0x1p-52;
    engine.forEach(Math.ceilDiv(count, TASK_ROOTS), this, count > 2 * TASK_ROOTS);
    fitWeightsToRoots();
    for (int i = 0; i < count; i++) {
      placedBases[places[i]] = bases[i];
      placedZ[places[i]] = Math.copySign(Math.sqrt(weights[i]), z[rows[i]]);
    }
    Block wide = engine.scratch().allocate(Precision.F64, 1, count);
    for (int j = 0; j < count; j++) {
      poles.divide(count, placedBases, placedZ, origins[j], shifts[j], line);
      storeNormalised(wide, vectors, j);
      if (leftVectors != null) {
        multiplyByBases();
        line[places[0]] = -1;
        storeNormalised(wide, leftVectors, j);
      }
    }
  }

  private void multiplyByBases() {
    for (int i = 0; i < count; i++) {
      line[i] *= placedBases[i];
    }
  }

  private void storeNormalised(Block wide, Block vectors, int row) {
    MemorySegment.copy(line, 0, wide.memory, ValueLayout.JAVA_DOUBLE, wide.at, count);
    double scale = 1 / Math.sqrt(Line.squares(wide, 0, 0, count));
    if (vectors.precision() == Precision.F64) {
      Line.axpby(scale, wide, 0, 0, vectors, row, 0, count);
    } else {
      Line.scale(scale, wide, 0, 0, count);
      Leaves.of(Precision.F32)
          .moves()
          .convert(1, count, wide.memory, wide.at, 0, vectors.memory, vectors.at(row, 0), 0);
    }
  }

  /**
   * Loewner's formula, which gives rho times the weights. Pairing each root with a pole avoids
   * overflow.
   */
  private void fitWeightsToRoots() {
    for (int i = 0; i < count; i++) {
      weights[i] = Math.abs(poles.pole(bases[i], origins[i]) - shifts[i]);
    }
    for (int j = 0; j < count; j++) {
      double own = weights[j];
      poles.multiplyByRatios(count, bases, origins[j], shifts[j], bases[j], weights);
      weights[j] = own;
    }
  }

  @Override
  public void run(int index, Engine worker) {
    SecularEquation own = worker.reusable(SecularEquation.class, SecularEquation::new);

    for (int j = index * TASK_ROOTS; j < Math.min(count, (index + 1) * TASK_ROOTS); j++) {
      if (count == 1) {
        origins[0] = bases[0];
        shifts[0] = rho * weights[0];
      } else {
        findRoot(j, own.sums);
      }
    }
  }

  /** Root j lies above pole j. Each step solves a model with two poles, inside a bracket. */
  private void findRoot(int j, double[] sums) {
    boolean last = j == count - 1;
    int left = last ? j - 1 : j;
    double low = 0;
    double high = last ? 1.01 * rho : poles.pole(bases[j + 1], bases[j]);
    double shift = high / 2;
    int nearest = j;
    double value = evaluate(left, nearest, shift, sums);
    if (!last && value < 0) {
      nearest = j + 1;

      low = -high;
      high = 0;
      shift = -shift;
    }

    boolean exactWeight = true;
    for (int step = 0; !atRoundingLevel(value, shift, sums); step++) {
      if (step == MOST_STEPS) {
        throw new ArithmeticException("the secular equation did not converge");
      }
      low = value < 0 ? shift : low;
      high = value < 0 ? high : shift;
      double next = interpolate(left, nearest, last, exactWeight, shift, value, sums);
      if (!(next > low && next < high) || (step > TRUSTED_STEPS && step % 2 == 0)) {
        next = (low + high) / 2;
        if (next == low || next == high) {
          break;
        }
      }
      shift = next;
      double before = value;
      value = evaluate(left, nearest, shift, sums);
      if (value * before > 0 && Math.abs(value) > Math.abs(before) / 10) {
        exactWeight = !exactWeight;
      }
    }
    origins[j] = bases[nearest];
    shifts[j] = shift;
  }

  /** Leaves in sums the value and slope of the poles up to {@code left}, then of those after it. */
  private double evaluate(int left, int nearest, double shift, double[] sums) {
    poles.sum(left + 1, count, bases, weights, bases[nearest], shift, sums);
    return 1 / rho + sums[0] + sums[2];
  }

  private boolean atRoundingLevel(double value, double shift, double[] sums) {
    double size = 1 / rho + Math.abs(sums[0]) + Math.abs(sums[2]);
    return Math.abs(value) <= tolerance * (4 * size + Math.abs(shift) * (sums[1] + sums[3]));
  }

  /**
   * Returns the root of {@code c + s1 / (p1 - x) + s2 / (p2 - x)} with the true value and slope.
   * The slope is shared between the two poles by side, or so that the nearest keeps its exact
   * weight.
   */
  private double interpolate(
      int left,
      int nearest,
      boolean last,
      boolean exactWeight,
      double shift,
      double value,
      double[] sums) {
    double p1 = poles.pole(bases[left], bases[nearest]);
    double p2 = poles.pole(bases[left + 1], bases[nearest]);
    double gap1 = p1 - shift;
    double gap2 = p2 - shift;
    double slope1 = sums[1];
    double slope2 = sums[3];
    if (exactWeight) {
      double own = weights[nearest] / (shift * shift);
      double others = Math.max(0, slope1 + slope2 - own);
      slope1 = nearest == left ? own : others;
      slope2 = nearest == left ? others : own;
    }
    double s1 = gap1 * gap1 * slope1;
    double s2 = gap2 * gap2 * slope2;
    double c = value - gap1 * slope1 - gap2 * slope2;
    // One of p1 and p2 is 0, so the model is c x^2 - a x + b = 0.
    double a = c * (p1 + p2) + s1 + s2;
    double b = s1 * p2 + s2 * p1;
    double root = (last ? 1 : -1) * Math.sqrt(Math.abs(a * a - 4 * b * c));
    return a * root >= 0 ? (a + root) / (2 * c) : 2 * b / (a - root);
  }
}

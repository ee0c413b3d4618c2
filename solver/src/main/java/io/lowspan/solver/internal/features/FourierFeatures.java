package io.lowspan.solver.internal.features;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Uniform;
import io.lowspan.kernels.internal.leaf.ArrayFunctions;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.Heap;
import java.io.Serializable;

/** Drawn random Fourier features: {@code sqrt(2 / count) * cos(row * directions + phases)}. */
public final class FourierFeatures implements Mapping, Serializable {
  /** A bound on the sum of the squares of a row's features. */
  public static final double ROW_SQUARES = 2;

  private static final long serialVersionUID = 1L;
  private static final long DIRECTION_STREAM = 1;
  private static final long PHASE_STREAM = 2;

  private final int inputs;
  private final float[] directions;
  private final float[] phases;

  /** Takes over the arrays; {@code directions} is inputs x count, by rows. */
  public FourierFeatures(int inputs, float[] directions, float[] phases) {
    this.inputs = inputs;
    this.directions = directions;
    this.phases = phases;
  }

  /** Draws features for raw inputs whose columns are to be divided by {@code divisors}. */
  public static FourierFeatures draw(
      int count, double gamma, double[] divisors, long seed, Context context) {
    int inputs = divisors.length;
    float[] directions =
        new float
            [Heap.elements(
                "the Fourier features' directions",
                inputs,
                count,
                Float.BYTES,
                "use fewer features")];
    MatrixView view = MatrixView.of(directions, inputs, count);
    Gaussian.fill(view, seed, DIRECTION_STREAM, 0, 0, context);
    for (int j = 0; j < inputs; j++) {
      Blas.scale(Math.sqrt(2 * gamma) / divisors[j], view.row(j), context);
    }
    float[] phases = new float[count];
    Uniform.fill(MatrixView.of(phases, 1, count), seed, PHASE_STREAM, 0, 0, context);
    Blas.scale(2 * Math.PI, MatrixView.of(phases), context);
    return new FourierFeatures(inputs, directions, phases);
  }

  @Override
  public int count() {
    return phases.length;
  }

  /** Returns the inputs x count directions, which must not be changed. */
  public MatrixView directions() {
    return MatrixView.of(directions, inputs, count());
  }

  /** Returns the 1 x count phases, which must not be changed. */
  public MatrixView phases() {
    return MatrixView.of(phases, 1, count());
  }

  double amplitude() {
    return Math.sqrt(2.0 / count());
  }

  @Override
  public OfBlocks ofBlocks(Precision precision, Allocator memory, Engine engine) {
    return new FourierTransform(this, precision, memory, engine);
  }

  /** With few inputs the cosines are the cost, and a single row stays in the cache for them. */
  @Override
  public int fewestBlockRows() {
    return inputs <= 24 ? Integer.MAX_VALUE : Mapping.super.fewestBlockRows();
  }

  @Override
  public OfRows ofRows() {
    return (row, features) -> {
      for (int f = 0; f < phases.length; f++) {
        features[f] = phases[f];
      }
      for (int input = 0; input < inputs; input++) {
        if (row[input] != 0) {
          add(row[input], input * phases.length, features);
        }
      }
      ArrayFunctions.cos(features);
      double amplitude = amplitude();
      for (int f = 0; f < phases.length; f++) {
        features[f] *= amplitude;
      }
    };
  }

  /** The JIT vectorises this loop at full width only while its body is this small. */
  private void add(double value, int at, double[] angles) {
    for (int f = 0; f < angles.length; f++) {
      angles[f] += value * directions[at + f];
    }
  }
}

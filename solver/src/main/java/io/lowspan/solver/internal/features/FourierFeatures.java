package io.lowspan.solver.internal.features;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Uniform;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.FeatureMap;

/** Drawn random Fourier features: {@code sqrt(2 / count) * cos(row * directions + phases)}. */
public final class FourierFeatures {
  private static final long DIRECTION_STREAM = 1;
  private static final long PHASE_STREAM = 2;
  private static final long MOST_ARRAY_ELEMENTS = Integer.MAX_VALUE - 8;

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
      FeatureMap map, double[] divisors, long seed, Context context) {
    int inputs = divisors.length;
    int count = map.count();
    long elements = (long) inputs * count;
    if (elements
        > Math.min(MOST_ARRAY_ELEMENTS, Runtime.getRuntime().maxMemory() / 2 / Float.BYTES)) {
      throw new IllegalArgumentException(
          "%d Fourier features of %d columns need %d MiB of heap for their directions;"
                  .formatted(count, inputs, (elements * Float.BYTES) >> 20)
              + " use fewer features or a larger heap");
    }
    float[] directions = new float[inputs * count];
    MatrixView view = MatrixView.of(directions, inputs, count);
    Gaussian.fill(view, seed, DIRECTION_STREAM, 0, 0, context);
    for (int j = 0; j < inputs; j++) {
      Blas.scale(Math.sqrt(2 * map.gamma()) / divisors[j], view.row(j), context);
    }
    float[] phases = new float[count];
    Uniform.fill(MatrixView.of(phases, 1, count), seed, PHASE_STREAM, 0, 0, context);
    Blas.scale(2 * Math.PI, MatrixView.of(phases), context);
    return new FourierFeatures(inputs, directions, phases);
  }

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

  /** Starts the features of one row, which {@link #add} and {@link #finish} complete. */
  public void begin(double[] features) {
    for (int f = 0; f < phases.length; f++) {
      features[f] = phases[f];
    }
  }

  /** Adds one input's share of the angles. */
  public void add(int input, double value, double[] features) {
    int start = input * phases.length;
    for (int f = 0; value != 0 && f < phases.length; f++) {
      features[f] += value * directions[start + f];
    }
  }

  /** Turns the angles into features. */
  public void finish(double[] features) {
    double amplitude = amplitude();
    for (int f = 0; f < phases.length; f++) {
      features[f] = amplitude * Math.cos(features[f]);
    }
  }
}

package io.lowspan.solver;

import java.util.Objects;

/** A random map applied to the scaled rows before the linear model. The model keeps the draw. */
public final class FeatureMap {
  static final String FOURIER = "fourier";

  private final int count;
  private final double gamma;

  private FeatureMap(int count, double gamma) {
    this.count = count;
    this.gamma = gamma;
  }

  /**
   * Returns random Fourier features, whose inner products approximate {@code exp(-gamma |a -
   * b|^2)}. Training holds them as one native rows x count matrix in the precision of the input.
   */
  public static FeatureMap fourier(int count, double gamma) {
    return new FeatureMap(
        Checks.atLeast("the number of features", 1, count), Checks.positive("gamma", gamma));
  }

  /** Returns the name of the factory that made this map. */
  public String name() {
    return FOURIER;
  }

  /** Returns the number of features. */
  public int count() {
    return count;
  }

  /** Returns the kernel's inverse squared width. */
  public double gamma() {
    return gamma;
  }

  /** Returns whether the other is a map of the same kind and parameters. */
  @Override
  public boolean equals(Object other) {
    return other instanceof FeatureMap map && count == map.count && gamma == map.gamma;
  }

  /** Returns a hash of the parameters. */
  @Override
  public int hashCode() {
    return Objects.hash(count, gamma);
  }

  /** Returns the name and the parameters. */
  @Override
  public String toString() {
    return name() + ":" + count + ", gamma " + gamma;
  }
}

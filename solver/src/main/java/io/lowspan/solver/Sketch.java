package io.lowspan.solver;

import io.lowspan.solver.internal.rows.TestMatrix;
import io.lowspan.solver.internal.space.Basis;
import java.util.OptionalInt;

/** Which random subspace to draw, and how large. Immutable. */
public final class Sketch {
  private final String name;
  private final TestMatrix.Kind kind;
  private final OptionalInt size;
  private final int power;

  private Sketch(String name, TestMatrix.Kind kind, OptionalInt size, int power) {
    this.name = name;
    this.kind = kind;
    this.size = size;
    this.power = power;
  }

  /** Returns the default, which leaves the kind to the solver; today that is {@link #sparse}. */
  public static Sketch auto() {
    return new Sketch("auto", TestMatrix.Kind.SPARSE, OptionalInt.empty(), 0);
  }

  /** Returns the range of {@code A^T T} for a Gaussian T, as in the paper's theorems. */
  public static Sketch gaussian() {
    return new Sketch("gaussian", TestMatrix.Kind.GAUSSIAN, OptionalInt.empty(), 0);
  }

  /** Returns the range of {@code A^T T} for a T with one sign in each row: one read of A. */
  public static Sketch sparse() {
    return new Sketch("sparse", TestMatrix.Kind.SPARSE, OptionalInt.empty(), 0);
  }

  /** Returns no sketch, which makes {@link Method#REFINE} plain L-BFGS. */
  public static Sketch none() {
    return new Sketch("none", TestMatrix.Kind.SPARSE, OptionalInt.of(0), 0);
  }

  /**
   * Returns this sketch with a fixed number of columns, which is cut to the data's rank. Without
   * one, {@link Method#REFINE} chooses and may grow it, and the other methods take 256.
   */
  public Sketch withSize(int size) {
    requireSketch("size");
    return new Sketch(
        name, kind, OptionalInt.of(Checks.atLeast("the sketch size", 1, size)), power);
  }

  /** Returns this sketch with that many further multiplications by {@code A^T A}. */
  public Sketch withPower(int steps) {
    if (Checks.atLeast("the number of power steps", 0, steps) > 0) {
      requireSketch("power steps");
    }
    return new Sketch(name, kind, size, steps);
  }

  /** Returns the name of the factory that made this sketch. */
  public String name() {
    return name;
  }

  /** Returns the fixed size, if there is one. */
  public OptionalInt size() {
    return size;
  }

  /** Returns the number of power steps. */
  public int power() {
    return power;
  }

  /** Returns the name, with any size and power steps. */
  @Override
  public String toString() {
    return name
        + (size.orElse(0) > 0 ? ", size " + size.getAsInt() : "")
        + (power > 0 ? ", power " + power : "");
  }

  boolean isNone() {
    return size.orElse(1) == 0;
  }

  Basis.Recipe recipe(long seed) {
    return new Basis.Recipe(kind, power, seed);
  }

  private void requireSketch(String option) {
    if (isNone()) {
      throw new IllegalArgumentException("the sketch \"none\" takes no " + option);
    }
  }
}

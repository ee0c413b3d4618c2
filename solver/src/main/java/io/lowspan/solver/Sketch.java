package io.lowspan.solver;

import java.util.OptionalInt;

/**
 * Which random subspace to draw, and how large: the range of {@code A^T T}, for a random T of n
 * rows. Immutable.
 */
public final class Sketch {
  enum Kind {
    AUTO,
    GAUSSIAN,
    RADEMACHER,
    SPARSE,
    SRHT,
    SRFT,
    UNIFORM,
    LEVERAGE,
    OBLIVIOUS,
    NONE
  }

  private final Kind kind;
  private final OptionalInt size;
  private final int power;

  private Sketch(Kind kind, OptionalInt size, int power) {
    this.kind = kind;
    this.size = size;
    this.power = power;
  }

  private Sketch(Kind kind) {
    this(kind, OptionalInt.empty(), 0);
  }

  /** Returns the default, which leaves the kind to the solver; today that is {@link #sparse}. */
  public static Sketch auto() {
    return new Sketch(Kind.AUTO);
  }

  /** Returns a T of standard normal entries, as in the paper's theorems. */
  public static Sketch gaussian() {
    return new Sketch(Kind.GAUSSIAN);
  }

  /** Returns a T of random signs. */
  public static Sketch rademacher() {
    return new Sketch(Kind.RADEMACHER);
  }

  /** Returns a T with one random sign in each row, whose product is one read of A. */
  public static Sketch sparse() {
    return new Sketch(Kind.SPARSE);
  }

  /** Returns random signs, a Hadamard transform and a sample of its frequencies, for any n. */
  public static Sketch srht() {
    return new Sketch(Kind.SRHT);
  }

  /** As {@link #srht}, with the real form of the Fourier transform. */
  public static Sketch srft() {
    return new Sketch(Kind.SRFT);
  }

  /** Returns a sample of A's rows, in proportion to their weights: the Nyström method. */
  public static Sketch uniform() {
    return new Sketch(Kind.UNIFORM);
  }

  /**
   * Returns a sample of A's rows by their leverage on the best approximation of half the sketch's
   * size. The scores are exact for small data, and otherwise come from a pilot sketch.
   */
  public static Sketch leverage() {
    return new Sketch(Kind.LEVERAGE);
  }

  /** Returns a Gaussian subspace that ignores the data: the paper's baseline. Not for kernels. */
  public static Sketch oblivious() {
    return new Sketch(Kind.OBLIVIOUS);
  }

  /** Returns no sketch, which makes {@link Method#REFINE} plain L-BFGS, SGD or SVRG. */
  public static Sketch none() {
    return new Sketch(Kind.NONE, OptionalInt.of(0), 0);
  }

  /**
   * Returns this sketch with a fixed number of columns, which is cut to the data's rank. Without
   * one, {@link Method#REFINE} chooses and may grow it, and the other methods take 256.
   */
  public Sketch withSize(int size) {
    requireSketch("size");
    return new Sketch(kind, OptionalInt.of(Checks.atLeast("the sketch size", 1, size)), power);
  }

  /** Returns this sketch with that many further multiplications by {@code A^T A}. */
  public Sketch withPower(int steps) {
    if (Checks.atLeast("the number of power steps", 0, steps) > 0) {
      requireSketch("power steps");
    }
    return new Sketch(kind, size, steps);
  }

  /** Returns the name of the factory that made this sketch. */
  public String name() {
    return ModelFile.word(kind);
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
    return name()
        + (size.orElse(0) > 0 ? ", size " + size.getAsInt() : "")
        + (power > 0 ? ", power " + power : "");
  }

  boolean isNone() {
    return kind == Kind.NONE;
  }

  Kind kind() {
    return kind;
  }

  private void requireSketch(String option) {
    if (isNone()) {
      throw new IllegalArgumentException("the sketch \"none\" takes no " + option);
    }
  }
}

package io.lowspan.solver;

import io.lowspan.solver.internal.kernel.KernelFunction;
import io.lowspan.solver.internal.kernel.LaplacianFunction;
import io.lowspan.solver.internal.kernel.PolynomialFunction;
import io.lowspan.solver.internal.kernel.RbfFunction;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A positive semidefinite function of two scaled rows a and b. Immutable.
 *
 * <p>Unless {@link #withGamma} sets gamma, the fit takes 1 over the columns' total variance; for
 * the Laplacian, over the sum of their deviations; and for the polynomial, over the rows' mean
 * squared norm.
 */
public final class Kernel {
  static final String RBF = "rbf";
  static final String LAPLACIAN = "laplacian";
  static final String POLYNOMIAL = "polynomial";
  static final String LINEAR = "linear";
  static final String PRECOMPUTED = "precomputed";

  private static final Set<String> BUILT_IN =
      Set.of(RBF, LAPLACIAN, POLYNOMIAL, LINEAR, PRECOMPUTED);
  private static final int HIGHEST_DEGREE = 100;

  private final String name;
  private final OptionalDouble gamma;
  private final int degree;
  private final double offset;
  private final @Nullable ToDoubleBiFunction<double[], double[]> own;

  private Kernel(
      String name,
      OptionalDouble gamma,
      int degree,
      double offset,
      @Nullable ToDoubleBiFunction<double[], double[]> own) {
    this.name = name;
    this.gamma = gamma;
    this.degree = degree;
    this.offset = offset;
    this.own = own;
  }

  private Kernel(String name) {
    this(name, OptionalDouble.empty(), 1, 0, null);
  }

  /** Returns {@code exp(-gamma |a - b|^2)}. */
  public static Kernel rbf() {
    return new Kernel(RBF);
  }

  /** Returns {@code exp(-gamma sum |a_j - b_j|)}, which costs several times as much as RBF. */
  public static Kernel laplacian() {
    return new Kernel(LAPLACIAN);
  }

  /**
   * Returns {@code (gamma a.b + offset)^degree}.
   *
   * @param degree from 1 to 100
   * @param offset not negative
   */
  public static Kernel polynomial(int degree, double offset) {
    if (degree < 1 || degree > HIGHEST_DEGREE) {
      throw new IllegalArgumentException(
          "the degree must be from 1 to " + HIGHEST_DEGREE + ", not " + degree);
    }
    if (!(offset >= 0 && offset < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "a polynomial kernel needs a finite offset of at least 0, not " + offset);
    }
    return new Kernel(POLYNOMIAL, OptionalDouble.empty(), degree, offset, null);
  }

  /** Returns {@code a.b}, which gives the same predictions as no kernel. */
  public static Kernel linear() {
    return new Kernel(LINEAR);
  }

  /**
   * Returns the kernel whose values are the features. To fit, they are the dense, symmetric n x n
   * matrix; to predict, each row holds its values with those n training rows.
   */
  public static Kernel precomputed() {
    return new Kernel(PRECOMPUTED);
  }

  /**
   * Returns a kernel of the user's own, which must be symmetric and thread-safe, and must neither
   * change nor keep its arguments. A saved model records the name alone; see {@link
   * Model#load(java.nio.file.Path, Kernel...)}.
   */
  public static Kernel of(String name, ToDoubleBiFunction<double[], double[]> own) {
    Objects.requireNonNull(own, "own");
    if (name.isBlank() || BUILT_IN.contains(name)) {
      throw new IllegalArgumentException("a kernel needs a name of its own, not \"" + name + "\"");
    }
    return new Kernel(name, OptionalDouble.empty(), 1, 0, own);
  }

  /**
   * Returns this kernel with a gamma of the user's choice.
   *
   * @throws IllegalArgumentException unless it is RBF, Laplacian or polynomial
   */
  public Kernel withGamma(double gamma) {
    if (!takesGamma()) {
      throw new IllegalArgumentException("the " + name + " kernel has no gamma");
    }
    return new Kernel(
        name, OptionalDouble.of(Checks.positive("gamma", gamma)), degree, offset, null);
  }

  /** Returns the name of the factory that made this kernel, or the user's own. */
  public String name() {
    return name;
  }

  /** Returns gamma, unless there is none or it is still to be chosen. A model's has been chosen. */
  public OptionalDouble gamma() {
    return gamma;
  }

  /** Returns the degree of a polynomial kernel. */
  public OptionalInt degree() {
    return name.equals(POLYNOMIAL) ? OptionalInt.of(degree) : OptionalInt.empty();
  }

  /** Returns the offset of a polynomial kernel. */
  public OptionalDouble offset() {
    return name.equals(POLYNOMIAL) ? OptionalDouble.of(offset) : OptionalDouble.empty();
  }

  /** Returns whether the other is a kernel of the same kind and parameters. */
  @Override
  public boolean equals(Object other) {
    return other instanceof Kernel kernel
        && name.equals(kernel.name)
        && gamma.equals(kernel.gamma)
        && degree == kernel.degree
        && offset == kernel.offset
        && Objects.equals(own, kernel.own);
  }

  /** Returns a hash of the name and the parameters. */
  @Override
  public int hashCode() {
    return Objects.hash(name, gamma, degree);
  }

  /** Returns the name and the parameters. */
  @Override
  public String toString() {
    return name
        + (name.equals(POLYNOMIAL) ? ", degree " + degree + ", offset " + offset : "")
        + (gamma.isPresent() ? ", gamma " + gamma.getAsDouble() : "");
  }

  /** Returns whether the other is this kernel, with any gamma that this one leaves open. */
  boolean allows(Kernel chosen) {
    boolean open = takesGamma() && gamma.isEmpty() && chosen.gamma.isPresent();
    return chosen.equals(open ? withGamma(chosen.gamma.getAsDouble()) : this);
  }

  boolean isPrecomputed() {
    return name.equals(PRECOMPUTED);
  }

  boolean isOfDistances() {
    return name.equals(RBF) || name.equals(LAPLACIAN);
  }

  boolean takesGamma() {
    return isOfDistances() || name.equals(POLYNOMIAL);
  }

  /** Any gamma must have been chosen. */
  KernelFunction function() {
    return switch (name) {
      case RBF -> new RbfFunction(gamma.orElseThrow());
      case LAPLACIAN -> new LaplacianFunction(gamma.orElseThrow());
      case POLYNOMIAL -> new PolynomialFunction(gamma.orElseThrow(), offset, degree);
      case LINEAR -> new PolynomialFunction(1, 0, 1);
      default -> Objects.requireNonNull(own)::applyAsDouble;
    };
  }
}

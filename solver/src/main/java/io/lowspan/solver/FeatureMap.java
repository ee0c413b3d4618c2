package io.lowspan.solver;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A random map applied to the scaled rows before the linear model or kernel. The model keeps the
 * draw. Training holds the features in the input's precision, or if they exceed the memory budget
 * makes them again in every read. Immutable.
 */
public final class FeatureMap {
  static final String FOURIER = "fourier";
  static final String NYSTROM = "nystrom";
  static final String CONVOLUTION = "convolution";

  private final String name;
  private final int count;
  private final @Nullable Kernel kernel;
  private final List<Integer> imageAxes;
  private final int rank;

  private FeatureMap(
      String name, int count, @Nullable Kernel kernel, List<Integer> imageAxes, int rank) {
    this.name = name;
    this.count = Checks.atLeast("the number of features", 1, count);
    this.kernel = kernel;
    this.imageAxes = imageAxes;
    this.rank = rank;
  }

  /** Returns random Fourier features, whose inner products approximate {@link Kernel#rbf}. */
  public static FeatureMap fourier(int count) {
    return new FeatureMap(FOURIER, count, Kernel.rbf(), List.of(), -1);
  }

  /** As {@link #fourier(int)}, for {@code exp(-gamma |a - b|^2)}. */
  public static FeatureMap fourier(int count, double gamma) {
    return new FeatureMap(FOURIER, count, Kernel.rbf().withGamma(gamma), List.of(), -1);
  }

  /**
   * Returns Nyström features, which restrict a kernel machine to {@code count} centres. These are
   * training rows, drawn in proportion to their weights.
   */
  public static FeatureMap nystrom(int count, Kernel kernel) {
    if (kernel.isPrecomputed()) {
      throw new IllegalArgumentException(
          "Nystrom features need a kernel function; with a precomputed one, use the uniform sketch");
    }
    return new FeatureMap(NYSTROM, count, kernel, List.of(), -1);
  }

  /**
   * Returns a random convolutional layer: Gaussian filters of 6 x 6 pixels and zero mean, then
   * ReLU, then the mean over each of 3 x 3 regions. Tiny images get smaller filters and fewer
   * regions.
   *
   * @param imageAxes the shape of the image in a row, last axis fastest: height and width, with any
   *     channels before or after them. The shorter of the first and last of three is the channels.
   */
  public static FeatureMap convolution(int count, int... imageAxes) {
    if (imageAxes.length != 2 && imageAxes.length != 3) {
      throw new IllegalArgumentException("an image has 2 or 3 axes, not " + imageAxes.length);
    }
    Arrays.stream(imageAxes).forEach(axis -> Checks.atLeast("an axis of an image", 1, axis));
    return new FeatureMap(CONVOLUTION, count, null, Arrays.stream(imageAxes).boxed().toList(), -1);
  }

  /** Returns the name of the factory that made this map. */
  public String name() {
    return name;
  }

  /** Returns the number of features, or of Nyström centres, that was asked for. */
  public int count() {
    return count;
  }

  /** Returns the kernel that the features approximate. A model's has its gamma chosen. */
  public Optional<Kernel> kernel() {
    return Optional.ofNullable(kernel);
  }

  /** Returns the shape of a convolution's images; empty for the other maps. */
  public List<Integer> imageAxes() {
    return imageAxes;
  }

  /** Returns, for a model's Nyström map, the rank of its centres: the number of its features. */
  public OptionalInt rank() {
    return rank < 0 ? OptionalInt.empty() : OptionalInt.of(rank);
  }

  /** Returns whether the other is a map of the same kind and parameters. */
  @Override
  public boolean equals(Object other) {
    return other instanceof FeatureMap map
        && name.equals(map.name)
        && count == map.count
        && Objects.equals(kernel, map.kernel)
        && imageAxes.equals(map.imageAxes);
  }

  /** Returns a hash of the parameters. */
  @Override
  public int hashCode() {
    return Objects.hash(name, count, kernel, imageAxes);
  }

  /** Returns the name and the parameters. */
  @Override
  public String toString() {
    return name
        + ":"
        + count
        + (kernel != null ? ", " + kernel : ", images of " + imageAxes)
        + (rank >= 0 ? ", rank " + rank : "");
  }

  /** Returns whether the other is this map, with any gamma that this one leaves open. */
  boolean allows(FeatureMap drawn) {
    return (kernel == null || drawn.kernel == null)
        ? equals(drawn)
        : kernel.allows(drawn.kernel) && resolved(drawn.kernel, -1).equals(drawn);
  }

  /** Returns this map as it was drawn; a rank of -1 stands for none. */
  FeatureMap resolved(Kernel chosen, int drawnRank) {
    return new FeatureMap(name, count, chosen, imageAxes, drawnRank);
  }
}

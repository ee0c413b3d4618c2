package io.lowspan.kernels.internal.leaf;

/** Sums over the poles of a secular equation. */
public abstract class Poles {
  /**
   * With {@code gap = (pole - origin) - shift}, stores the sums of {@code weight / gap} and of
   * {@code weight / gap^2} at {@code index} and the place after it.
   */
  public abstract void sum(
      int from,
      int to,
      double[] poles,
      double[] weights,
      double origin,
      double shift,
      double[] sums,
      int index);
}

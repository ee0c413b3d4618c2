package io.lowspan.solver.internal.loss;

/**
 * {@code max(0, 1 - y z)^2}. Its derivatives can be scaled down, because near a hard margin
 * Newton's method otherwise finds less than one active row a round.
 */
@SuppressWarnings("serial") // A family travels only between copies of one jar.
public final class SquaredHingeLoss implements PointLoss {
  public static final Family FAMILY =
      new Family("squared-hinge", Link.SIGN, Smoothness.ONE_SIDED, 2) {
        @Override
        public PointLoss on(double[] targets) {
          return new SquaredHingeLoss(targets);
        }
      };

  private final double[] signs;
  private double share = 1;

  private SquaredHingeLoss(double[] signs) {
    this.signs = signs;
  }

  @Override
  public double value(int row, double margin) {
    double shortfall = Math.max(0, 1 - signs[row] * margin);
    return shortfall * shortfall;
  }

  @Override
  public double slope(int row, double margin) {
    return -2 * share * signs[row] * Math.max(0, 1 - signs[row] * margin);
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    double twice = 2 * share;
    for (int i = from; i < to; i++) {
      double shortfall = 1 - signs[i] * slope[i];
      slope[i] = -twice * signs[i] * Math.max(0, shortfall);
      curvature[i] = shortfall >= 0 ? twice : 0;
    }
  }

  @Override
  public void steepen(double steepness, double[] margins) {
    share = steepness;
  }
}

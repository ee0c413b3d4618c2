package io.lowspan.solver.internal.loss;

/** {@code (z - y)^2 / 2}. */
@SuppressWarnings("serial") // A family travels only between copies of one jar.
public final class SquaredLoss implements PointLoss {
  public static final Family FAMILY =
      new Family("squared", Link.IDENTITY, Smoothness.QUADRATIC, 1) {
        @Override
        public PointLoss on(double[] targets) {
          return new SquaredLoss(targets);
        }

        @Override
        public boolean isOfResiduals() {
          return true;
        }
      };

  private final double[] targets;

  private SquaredLoss(double[] targets) {
    this.targets = targets;
  }

  @Override
  public double value(int row, double margin) {
    double residual = margin - targets[row];
    return residual * residual / 2;
  }

  @Override
  public double slope(int row, double margin) {
    return margin - targets[row];
  }

  @Override
  public void differentiate(double[] slope, double[] curvature, int from, int to) {
    for (int i = from; i < to; i++) {
      slope[i] -= targets[i];
      curvature[i] = 1;
    }
  }
}

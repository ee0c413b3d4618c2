package io.lowspan.solver;

import io.lowspan.solver.internal.loss.Family;
import io.lowspan.solver.internal.loss.HuberLoss;
import io.lowspan.solver.internal.loss.KinkedLoss;
import io.lowspan.solver.internal.loss.LogisticLoss;
import io.lowspan.solver.internal.loss.PoissonLoss;
import io.lowspan.solver.internal.loss.ReluLoss;
import io.lowspan.solver.internal.loss.SquaredHingeLoss;
import io.lowspan.solver.internal.loss.SquaredLoss;
import io.lowspan.solver.internal.loss.TweedieLoss;
import io.lowspan.solver.internal.loss.UserLoss;
import io.lowspan.solver.internal.vector.Checks;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * What a row costs, as a function of its margin z and its target y. Classification losses see two
 * classes as y = -1 and y = 1; see {@link Multiclass} for more.
 */
public final class Loss {
  /** Only these are refused for a user's loss, so that a later built-in one breaks no program. */
  private static final Set<String> RESERVED =
      Set.of(
          "logistic", "squared", "hinge", "squared-hinge", "huber", "quantile", "poisson", "relu");

  final Family family;

  Loss(Family family) {
    this.family = family;
  }

  /** Returns {@code log(1 + exp(-y z))}; with three or more classes, softmax by default. */
  public static Loss logistic() {
    return new Loss(LogisticLoss.FAMILY);
  }

  /** Returns {@code (z - y)^2 / 2}: ridge regression. */
  public static Loss squared() {
    return new Loss(SquaredLoss.FAMILY);
  }

  /** Returns {@code max(0, 1 - y z)}. It stops on {@link Trainer.Builder#gapTolerance}. */
  public static Loss hinge() {
    return new Loss(KinkedLoss.HINGE);
  }

  /** Returns {@code max(0, 1 - y z)^2}. */
  public static Loss squaredHinge() {
    return new Loss(SquaredHingeLoss.FAMILY);
  }

  /**
   * Returns {@code r^2 / 2} for {@code r = |z - y| <= delta}, else {@code delta (r - delta / 2)}.
   */
  public static Loss huber(double delta) {
    return new Loss(HuberLoss.family(Checks.positive("the Huber threshold", delta)));
  }

  /**
   * Returns {@link #huber(double)} with a threshold that each fit takes from its targets: half
   * their spread, which is 1.48 times their median deviation. The model records it.
   */
  public static Loss huber() {
    return new Loss(HuberLoss.family(Double.NaN));
  }

  /**
   * Returns {@code max(level (y - z), (level - 1) (y - z))}, whose minimiser is that quantile. It
   * stops on {@link Trainer.Builder#gapTolerance}.
   *
   * @param level between 0 and 1, exclusive; 0.5 gives the median
   */
  public static Loss quantile(double level) {
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("a quantile must lie between 0 and 1, not " + level);
    }
    return new Loss(KinkedLoss.quantile(level));
  }

  /**
   * Returns half the Gamma deviance, {@code z - log y + y exp(-z) - 1}, for positive amounts y. It
   * predicts exp(z).
   */
  public static Loss gamma() {
    return new Loss(TweedieLoss.gamma());
  }

  /**
   * Returns half the Tweedie deviance, for amounts y that may be 0, such as claims. It predicts
   * exp(z).
   *
   * @param variancePower from 1, which is Poisson's, to 2, which is Gamma's
   */
  public static Loss tweedie(double variancePower) {
    if (!(variancePower >= 1 && variancePower <= 2)) {
      throw new IllegalArgumentException(
          "the variance power must be from 1 to 2, where the loss is convex, not " + variancePower);
    }
    return new Loss(TweedieLoss.family(variancePower));
  }

  /** Returns {@code exp(z) - y z} for counts or rates y, none negative. It predicts exp(z). */
  public static Loss poisson() {
    return new Loss(PoissonLoss.FAMILY);
  }

  /**
   * Returns {@code max(0, z)^2 / 2 - y z}: a convex relaxation of fitting {@code max(0, z)}, which
   * it predicts, to y by least squares.
   */
  public static Loss relu() {
    return new Loss(ReluLoss.FAMILY);
  }

  /**
   * Returns a loss of the user's own, which is given the numeric targets as they are. A saved model
   * records the name alone, and predicts the margin.
   */
  public static Loss of(String name, SmoothLoss own) {
    Objects.requireNonNull(own, "own");
    if (name.isBlank() || RESERVED.contains(name)) {
      throw new IllegalArgumentException("a loss needs a name of its own, not \"" + name + "\"");
    }
    return new Loss(UserLoss.family(name, own));
  }

  /** Returns the name in lower case, such as {@code squared-hinge}, or the user's own. */
  public String name() {
    return family.name;
  }

  /** Returns Huber's threshold, if it was given, the quantile's level, or Tweedie's power. */
  public OptionalDouble parameter() {
    return family.parameter();
  }

  /** Returns whether labels are classes rather than numbers to predict. */
  public boolean isClassification() {
    return family.link.isOfClasses();
  }

  /** Returns the name and any parameter. */
  @Override
  public String toString() {
    return name() + (parameter().isPresent() ? "(" + parameter().getAsDouble() + ")" : "");
  }
}

package io.lowspan.cli.options;

import static io.lowspan.cli.base.UsageException.require;

import io.lowspan.cli.base.UsageException;
import io.lowspan.cli.data.Targets;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What is minimised: the loss and the penalty. */
public final class ProblemOptions {
  enum LossName {
    AUTO,
    LOGISTIC,
    SQUARED,
    HINGE,
    SQUARED_HINGE,
    HUBER,
    RELU,
    POISSON,
    GAMMA,
    TWEEDIE,
    QUANTILE
  }

  @Option(
      names = "--loss",
      paramLabel = "LOSS",
      description =
          "auto (logistic for words and for evident classes, otherwise squared), logistic, squared,"
              + " hinge, squared-hinge, huber, relu, poisson, gamma, tweedie or quantile.")
  private LossName loss = LossName.AUTO;

  @Option(
      names = "--delta",
      paramLabel = "X",
      converter = Converters.Positive.class,
      description =
          "The residual at which the huber loss turns linear (default: half the targets' spread).")
  private @Nullable Double delta;

  @Option(
      names = "--quantile",
      paramLabel = "P",
      converter = Converters.Fraction.class,
      description = "The level of the quantile loss (default: 0.5).")
  private @Nullable Double quantile;

  @Option(
      names = "--lambda",
      paramLabel = "X",
      converter = Converters.Lambda.class,
      description = "The strength of the penalty (default: 1 / rows, in the target's units).")
  private @Nullable Double lambda;

  @Option(
      names = "--cost",
      paramLabel = "C",
      converter = Converters.Positive.class,
      description = "The C of LIBLINEAR and scikit-learn: lambda = 1 / (C * total weight).")
  private @Nullable Double cost;

  @Option(
      names = "--l1-ratio",
      paramLabel = "R",
      split = ",",
      hideParamSyntax = true,
      converter = Converters.Share.class,
      description =
          "The penalty's L1 share, which sets coefficients to 0: from 0 (the default) to 1, the lasso. tune takes a list to try, as in 0,0.5,1.")
  private List<Double> l1Ratios = new ArrayList<>();

  @Option(
      names = "--variance-power",
      paramLabel = "P",
      converter = Converters.Positive.class,
      description = "Of the tweedie loss: from 1, as poisson, to 2, as gamma (default: 1.5).")
  private @Nullable Double variancePower;

  @Option(names = "--no-intercept", description = "Fit no intercept.")
  private boolean noIntercept;

  @Option(
      names = "--multiclass",
      paramLabel = "HOW",
      description = "softmax (the default for logistic) or ovr, one against the rest.")
  private @Nullable Multiclass multiclass;

  @Option(
      names = "--positive",
      paramLabel = "LABEL",
      description = "Which of two classes is the positive one (default: the second).")
  private @Nullable String positive;

  @Option(
      names = "--class-weight",
      paramLabel = "balanced|LABEL=W",
      description = "Weigh classes equally, or multiply one class's weight. May be repeated.")
  private List<String> classWeights = new ArrayList<>();

  /** Refuses what is wrong whatever the data. */
  public void check(boolean exposure) {
    require(
        variancePower == null || loss == LossName.TWEEDIE, "--variance-power needs --loss tweedie");
    require(
        variancePower == null || (variancePower >= 1 && variancePower <= 2),
        "--variance-power must be from 1 to 2");
    require(
        !exposure || Set.of(LossName.POISSON, LossName.GAMMA, LossName.TWEEDIE).contains(loss),
        "--exposure needs --loss poisson, gamma or tweedie");
    require(lambda == null || cost == null, "--lambda and --cost exclude each other");
    require(delta == null || loss == LossName.HUBER, "--delta needs --loss huber");
    require(quantile == null || loss == LossName.QUANTILE, "--quantile needs --loss quantile");
    require(
        !namesClasses() || loss(true).isClassification(),
        "--multiclass, --positive and --class-weight do not apply to --loss " + Choices.name(loss));
    weighClasses(Trainer.builder(Loss.logistic()));
  }

  /** Returns the L1 ratios to try; at least one. */
  public List<Double> l1Ratios() {
    return l1Ratios.isEmpty() ? List.of(0.0) : l1Ratios.stream().distinct().toList();
  }

  public boolean setsPenalty() {
    return lambda != null || cost != null;
  }

  private boolean namesClasses() {
    return multiclass != null || positive != null || !classWeights.isEmpty();
  }

  /** Returns the loss for these targets, having checked that they suit it. */
  public Loss loss(Targets targets) throws IOException {
    Loss chosen = loss(loss == LossName.AUTO && (namesClasses() || targets.lookLikeClasses()));
    targets.requireKind(chosen.isClassification(), targets.columns());
    if (chosen.isClassification()) {
      targets.requireFewClasses(loss != LossName.AUTO || namesClasses());
    }
    return chosen;
  }

  private Loss loss(boolean classesByDefault) {
    return switch (loss) {
      case AUTO -> classesByDefault ? Loss.logistic() : Loss.squared();
      case LOGISTIC -> Loss.logistic();
      case SQUARED -> Loss.squared();
      case HINGE -> Loss.hinge();
      case SQUARED_HINGE -> Loss.squaredHinge();
      case HUBER -> delta == null ? Loss.huber() : Loss.huber(delta);
      case RELU -> Loss.relu();
      case POISSON -> Loss.poisson();
      case GAMMA -> Loss.gamma();
      case TWEEDIE -> Loss.tweedie(Objects.requireNonNullElse(variancePower, 1.5));
      case QUANTILE -> Loss.quantile(Objects.requireNonNullElse(quantile, 0.5));
    };
  }

  public void applyTo(Trainer.Builder trainer) {
    trainer.intercept(!noIntercept).l1Ratio(l1Ratios().getFirst());
    if (lambda != null) {
      trainer.lambda(lambda);
    }
    if (cost != null) {
      trainer.cost(cost);
    }
    if (multiclass != null) {
      trainer.multiclass(multiclass);
    }
    if (positive != null) {
      trainer.positiveClass(positive);
    }
    weighClasses(trainer);
  }

  private void weighClasses(Trainer.Builder trainer) {
    for (String entry : classWeights) {
      if (entry.equalsIgnoreCase("balanced")) {
        trainer.balancedClassWeights();
        continue;
      }
      int equals = entry.lastIndexOf('=');
      require(equals > 0, "--class-weight takes balanced or LABEL=WEIGHT, not '" + entry + "'");
      try {
        double weight = new Converters.Positive().convert(entry.substring(equals + 1));
        trainer.classWeight(entry.substring(0, equals), weight);
      } catch (TypeConversionException e) {
        throw new UsageException("--class-weight " + entry + ": " + e.getMessage());
      }
    }
  }
}

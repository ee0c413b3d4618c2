package io.lowspan.solver;

import io.lowspan.solver.internal.solve.Inner;
import io.lowspan.solver.internal.solve.Shape;

/** The options that do not go together, and why. */
final class Conflicts {
  private Conflicts() {}

  /** Throws {@link IllegalArgumentException} for the first conflict, if there is one. */
  static void refuse(Settings settings) {
    refuseForLoss(settings);
    refuseWithoutSketch(settings);
    refuseForKernel(settings);
  }

  private static void refuseForLoss(Settings settings) {
    Loss loss = settings.loss();
    refuseIf(
        settings.multiclass() == Multiclass.SOFTMAX && !loss.name().equals(Loss.LOGISTIC),
        "softmax needs the logistic loss, not " + loss.name());
    refuseIf(
        !loss.isClassification()
            && (settings.balanced()
                || !settings.classWeights().isEmpty()
                || settings.positiveClass() != null),
        "the " + loss.name() + " loss has no classes to weigh or to call positive");
    boolean kinked = loss.shape() == Shape.KINKED;
    refuseIf(
        kinked && settings.method() == Method.ITERATIVE,
        "iterative needs a smooth loss; use refine or one-shot for " + loss.name());
    refuseIf(
        kinked && settings.subspaceSolver().inner().kind() != Inner.Kind.NEWTON,
        "%s needs a smooth loss, as samples miss the few rows at a kink; use newton for %s"
            .formatted(settings.subspaceSolver().name(), loss.name()));
  }

  private static void refuseWithoutSketch(Settings settings) {
    if (!settings.sketch().isNone()) {
      return;
    }
    Inner inner = settings.subspaceSolver().inner();
    refuseIf(
        settings.method() != Method.REFINE,
        ModelFile.word(settings.method()) + " needs a sketch; only refine runs without one");
    refuseIf(
        inner.kind() == Inner.Kind.SUBSAMPLED_NEWTON,
        "subsampled-newton needs a sketch, for its Hessian is that of the subspace");
    refuseIf(
        inner.isStochastic() && settings.kernel() != null,
        settings.subspaceSolver().name()
            + " needs a sketch with a kernel, whose minibatches would each cost a product with K");
  }

  private static void refuseForKernel(Settings settings) {
    Kernel kernel = settings.kernel();
    if (kernel == null) {
      return;
    }
    refuseIf(
        settings.sketch().kind() == Sketch.Kind.OBLIVIOUS,
        "the oblivious sketch needs explicit features, which a kernel does not give");
    refuseIf(
        kernel.isPrecomputed()
            && (settings.featureMap() != null || settings.scaling() != Scaling.NONE),
        "a precomputed kernel needs its values as they are, with no scaling or feature map");
  }

  private static void refuseIf(boolean conflict, String reason) {
    if (conflict) {
      throw new IllegalArgumentException(reason);
    }
  }
}

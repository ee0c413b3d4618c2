package io.lowspan.solver.internal.options;

import io.lowspan.solver.Method;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Scaling;
import io.lowspan.solver.internal.kernel.KernelSpec;
import io.lowspan.solver.internal.loss.Family;
import io.lowspan.solver.internal.loss.Link;
import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.sketch.SketchSpec;
import io.lowspan.solver.internal.solve.InnerSolver;
import io.lowspan.solver.internal.vector.Checks;

/** The options that do not go together, and why. */
public final class Conflicts {
  private Conflicts() {}

  /** Throws {@link IllegalArgumentException} for the first conflict, if there is one. */
  public static void refuse(Settings settings) {
    refuseForLoss(settings);
    refuseWithoutSketch(settings);
    refuseForKernel(settings);
    refuseForL1(settings);
  }

  private static void refuseForLoss(Settings settings) {
    Family loss = settings.loss();
    refuseIf(
        settings.multiclass() == Multiclass.SOFTMAX && loss.link != Link.LOGIT,
        "softmax needs the logistic loss, not " + loss.name);
    refuseIf(
        !loss.link.isOfClasses()
            && (settings.balanced()
                || !settings.classWeights().isEmpty()
                || settings.positiveClass() != null),
        "the " + loss.name + " loss has no classes to weigh or to call positive");
    boolean kinked = loss.shape == Smoothness.KINKED;
    refuseIf(
        kinked && settings.method() == Method.ITERATIVE,
        "iterative needs a smooth loss; use refine or one-shot for " + loss.name);
    refuseIf(
        kinked && settings.inner().kind() != InnerSolver.Kind.NEWTON,
        "%s needs a smooth loss, as samples miss the few rows at a kink; use newton for %s"
            .formatted(Checks.word(settings.inner().kind()), loss.name));
  }

  private static void refuseWithoutSketch(Settings settings) {
    if (!settings.sketch().isNone()) {
      return;
    }
    InnerSolver inner = settings.inner();
    refuseIf(
        settings.method() != Method.REFINE,
        Checks.word(settings.method()) + " needs a sketch; only refine runs without one");
    refuseIf(
        inner.kind() == InnerSolver.Kind.SUBSAMPLED_NEWTON,
        "subsampled-newton needs a sketch, for its Hessian is that of the subspace");
    refuseIf(
        inner.isStochastic() && settings.kernel() != null,
        Checks.word(settings.inner().kind())
            + " needs a sketch with a kernel, whose minibatches would each cost a product with K");
  }

  private static void refuseForKernel(Settings settings) {
    KernelSpec kernel = settings.kernel();
    if (kernel == null) {
      return;
    }
    refuseIf(
        settings.sketch().kind() == SketchSpec.Kind.OBLIVIOUS,
        "the oblivious sketch needs explicit features, which a kernel does not give");
    refuseIf(
        kernel.isPrecomputed()
            && (settings.featureMap() != null || settings.scaling() != Scaling.NONE),
        "a precomputed kernel needs its values as they are, with no scaling or feature map");
  }

  private static void refuseForL1(Settings settings) {
    if (settings.l1Ratio() == 0) {
      return;
    }
    refuseIf(
        settings.loss().shape == Smoothness.KINKED,
        "an L1 penalty needs a smooth loss, not "
            + settings.loss().name
            + "; squared-hinge and huber are smooth");
    refuseIf(
        settings.kernel() != null,
        "an L1 penalty needs explicit features, which a kernel does not give; use Nystrom or Fourier features");
    refuseIf(
        !settings.leavesMethod(),
        "an L1 penalty is fitted by working sets, and takes no choice of method, sketch or subspace solver");
  }

  private static void refuseIf(boolean conflict, String reason) {
    if (conflict) {
      throw new IllegalArgumentException(reason);
    }
  }
}

package io.lowspan.solver.internal.options;

import io.lowspan.kernels.Backend;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.Method;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Scaling;
import io.lowspan.solver.Trainer;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.features.MapSpec;
import io.lowspan.solver.internal.kernel.KernelSpec;
import io.lowspan.solver.internal.loss.Family;
import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.sketch.SketchSpec;
import io.lowspan.solver.internal.solve.InnerSolver;
import io.lowspan.solver.internal.solve.StoppingRule;
import io.lowspan.solver.internal.solve.Strategy;
import io.lowspan.solver.internal.vector.Checks;
import java.lang.foreign.MemorySegment;
import java.lang.module.ModuleDescriptor;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link Trainer}, already checked.
 *
 * @param lambda NaN if it follows from the cost and the total weight
 * @param cost NaN if it follows from the units of the targets and the weights
 */
public record Settings(
    Family loss,
    double lambda,
    double cost,
    double l1Ratio,
    boolean intercept,
    Multiclass multiclass,
    @Nullable String positiveClass,
    Map<String, Double> classWeights,
    boolean balanced,
    Scaling scaling,
    @Nullable MapSpec featureMap,
    @Nullable KernelSpec kernel,
    Method method,
    SketchSpec sketch,
    InnerSolver inner,
    StoppingRule goal,
    long timeLimitNanos,
    BooleanSupplier cancelled,
    long seed,
    int threads,
    @Nullable Executor executor,
    MemoryBudget budget,
    Run.Listener listener) {

  public static final BooleanSupplier NEVER = () -> false;

  /** What the paper's methods take when no size is given. */
  private static final int PUBLISHED_SIZE = 256;

  /** A product over fewer entries ends before another thread could be woken. */
  private static final long SMALL_ENTRIES = 1 << 17;

  /**
   * Opens the threads and memory of a call on these rows, whose time counts from {@code
   * startNanos}.
   */
  public Run open(RowBlock input, int outputs, boolean keepsMemory, long startNanos) {
    long entries =
        input.entries()
            + (long) input.rows() * (outputs + (featureMap == null ? 0 : featureMap.count()));
    entries += kernel == null ? 0 : (long) input.rows() * input.rows();
    return open(
        entries < SMALL_ENTRIES || !Engine.shareable(input.storage()), keepsMemory, startNanos);
  }

  /** With {@code keepsMemory}, the memory suits any thread, so that it can be handed over. */
  public Run open(boolean small, boolean keepsMemory, long startNanos) {
    boolean alone = small || threads == 1;
    Engine engine = alone ? Engine.confined(budget) : Engine.shared(executor, threads, budget);
    return new Run(
        engine,
        new Allocator(budget, keepsMemory || !alone),
        startNanos,
        timeLimitNanos,
        cancelled,
        listener);
  }

  /** Returns the size of the first sketch, unless that is left to the solver. */
  public OptionalInt fixedSketchSize() {
    if (l1Ratio > 0) {
      return OptionalInt.of(0);
    }
    return method == Method.REFINE
        ? sketch.size()
        : OptionalInt.of(sketch.size().orElse(PUBLISHED_SIZE));
  }

  /** Returns whether the method divides rounding errors by lambda too often for F32 to do. */
  public boolean needsF64() {
    return l1Ratio > 0
        || method == Method.ITERATIVE
        || (method == Method.ONE_SHOT && loss.shape == Smoothness.KINKED);
  }

  /** Returns what the budget's limit leaves beside the input, which may be charged to it too. */
  public long roomBytes(RowBlock input) {
    MemorySegment storage = input.storage();
    long held = (storage.isNative() && !storage.isMapped()) ? storage.byteSize() : 0;
    return Math.max(budget.limitBytes() - held, budget.limitBytes() / 4);
  }

  /** Returns whether the caller has set a time limit or a way to cancel. */
  public boolean mayBeStopped() {
    return timeLimitNanos < Long.MAX_VALUE || !NEVER.equals(cancelled);
  }

  /** Returns whether a fit ends on its duality gap, having no error bound to end on. */
  public boolean stopsOnGap() {
    return loss.shape == Smoothness.KINKED || l1Ratio == 1;
  }

  /** Returns whether the way to the optimum is left to the solver. */
  public boolean leavesMethod() {
    return method == Method.REFINE
        && inner.kind() == InnerSolver.Kind.NEWTON
        && sketch.kind() == SketchSpec.Kind.AUTO
        && sketch.size().isEmpty()
        && sketch.power() == 0;
  }

  public Strategy strategy() {

    return new Strategy(method, inner, sketch.isNone() && inner.isStochastic(), goal, seed);
  }

  /** Returns the lambda that was asked for, if one was. */
  public double lambdaOr(double usual, double totalWeight) {
    if (!Double.isNaN(lambda)) {
      return lambda;
    }
    return Checks.lambda(Double.isNaN(cost) ? usual : 1 / (cost * totalWeight));
  }

  public String describe() {
    Map<String, Object> options = new TreeMap<>(provenance());
    options.keySet().removeAll(List.of("version", "java", "backend"));
    options.put(
        Double.isNaN(lambda) && !Double.isNaN(cost) ? "cost" : "lambda",
        !Double.isNaN(lambda) ? lambda : Double.isNaN(cost) ? "default" : cost);
    options.putAll(Map.of("l1Ratio", l1Ratio, "intercept", intercept, "threads", threads));
    Optional.ofNullable(featureMap).ifPresent(map -> options.put("featureMap", map));
    Optional.ofNullable(kernel).ifPresent(spec -> options.put("kernel", spec));
    return "the " + loss.name + " loss " + options;
  }

  public Map<String, String> provenance() {
    Map<String, String> provenance = new TreeMap<>();
    provenance.put("version", Version.CURRENT);
    provenance.put("java", System.getProperty("java.version", "unknown"));
    provenance.put("backend", Backend.current().name());
    provenance.put("method", l1Ratio > 0 ? "working-sets" : Checks.word(method));
    provenance.put("sketch", sketch.toString());
    provenance.put("inner", inner.toString());
    provenance.put("seed", Long.toString(seed));
    provenance.put("scaling", Checks.word(scaling));
    provenance.put(
        "tolerance", Double.toString(stopsOnGap() ? goal.gapTolerance() : goal.tolerance()));
    return provenance;
  }

  private static final class Version {
    static final String CURRENT = find();

    private static String find() {
      ModuleDescriptor module = Settings.class.getModule().getDescriptor();
      String fromManifest = Settings.class.getPackage().getImplementationVersion();
      String fallback = fromManifest != null ? fromManifest : "unknown";
      return module != null ? module.rawVersion().orElse(fallback) : fallback;
    }
  }
}

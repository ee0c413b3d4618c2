package io.lowspan.solver;

import io.lowspan.kernels.Backend;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.internal.solve.Goal;
import io.lowspan.solver.internal.solve.Shape;
import java.lang.module.ModuleDescriptor;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link Trainer}, already checked.
 *
 * @param lambda NaN if it follows from the cost and the total weight
 */
record Settings(
    Loss loss,
    double lambda,
    double cost,
    boolean intercept,
    Multiclass multiclass,
    @Nullable String positiveClass,
    Map<String, Double> classWeights,
    boolean balanced,
    Scaling scaling,
    @Nullable FeatureMap featureMap,
    Method method,
    Sketch sketch,
    Goal goal,
    long timeLimitNanos,
    long seed,
    int threads,
    @Nullable Executor executor,
    MemoryBudget budget,
    @Nullable Consumer<Progress> listener) {

  double lambdaFor(double totalWeight) {
    return Double.isNaN(lambda) ? Checks.lambda(1 / (cost * totalWeight)) : lambda;
  }

  Map<String, String> provenance() {
    Map<String, String> provenance = new TreeMap<>();
    provenance.put("version", Version.CURRENT);
    provenance.put("java", System.getProperty("java.version", "unknown"));
    provenance.put("backend", Backend.current().name());
    provenance.put("method", ModelFile.word(method));
    provenance.put("sketch", sketch.toString());
    provenance.put("seed", Long.toString(seed));
    provenance.put("scaling", ModelFile.word(scaling));
    boolean kinked = loss.shape() == Shape.KINKED;
    provenance.put("tolerance", Double.toString(kinked ? goal.gapTolerance() : goal.tolerance()));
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

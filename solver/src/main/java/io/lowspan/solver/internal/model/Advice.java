package io.lowspan.solver.internal.model;

import io.lowspan.solver.internal.kernel.KernelSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What to change after a fit has missed its tolerance. It names nothing that was done already.
 *
 * @param canStandardise whether the fit saw columns that had not been standardised
 * @param canGrow whether the sketch left any direction out
 */
public record Advice(boolean canStandardise, boolean canGrow, boolean refined, boolean fixedStep) {
  public static Advice of(
      Map<String, String> provenance, Pipeline pipeline, long rows, int columns, int sketchSize) {
    KernelSpec kernel = pipeline.kernel();
    boolean standardised =
        Set.of("standard", "auto", "range").contains(provenance.getOrDefault("scaling", ""));
    return new Advice(
        !standardised && (kernel == null || !kernel.isPrecomputed()),
        sketchSize < Math.min(rows, pipeline.width(columns))
            && !"working-sets".equals(provenance.get("method")),
        provenance.getOrDefault("method", "").equals("refine"),
        provenance.getOrDefault("inner", "").contains(", step "));
  }

  String afterRoundLimit() {
    return "allow more rounds, or use a larger " + (canGrow ? "sketch or lambda" : "lambda");
  }

  String afterRoundingFloor() {
    return canStandardise
        ? "loosen the tolerance, raise lambda or standardise the columns"
        : "loosen the tolerance or raise lambda";
  }

  String afterDivergence() {
    List<String> remedies = new ArrayList<>();
    if (fixedStep) {
      remedies.add("no fixed step");
    }
    if (!refined) {
      remedies.add("the refine method");
    }
    if (canGrow) {
      remedies.add("a larger sketch");
      remedies.add("more power steps");
    }
    return "use "
        + String.join(", ", remedies)
        + (remedies.isEmpty() ? "" : " or ")
        + "a larger lambda";
  }
}

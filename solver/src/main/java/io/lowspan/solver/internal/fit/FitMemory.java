package io.lowspan.solver.internal.fit;

import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.features.MapSpec;
import io.lowspan.solver.internal.kernel.CompactRows;
import io.lowspan.solver.internal.kernel.ComputedKernel;
import io.lowspan.solver.internal.kernel.KernelPoints;
import io.lowspan.solver.internal.kernel.KernelSpec;
import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.plan.MemoryModel;
import io.lowspan.solver.internal.plan.SketchPlan;
import io.lowspan.solver.internal.sketch.SketchSpec;
import java.util.OptionalInt;

/** The bytes of one fit, from the {@link MemoryModel}. */
public final class FitMemory {
  public final double least;
  public final double most;
  public final double heap;

  FitMemory(RowBlock input, int outputs, Settings settings) {
    MapSpec map = settings.featureMap();
    KernelSpec kernel = settings.kernel();
    double n = input.rows();
    double mapped = map == null ? input.columns() : map.count();
    // A sparse matrix's empty columns, and a Nyström map's dependent ones, may cost nothing.
    boolean mayShrink = map == null ? input.isSparse() : map.name().equals(MapSpec.NYSTROM);
    double d = kernel != null ? n : mapped;
    double fewestColumns = (kernel == null && mayShrink) ? 1 : d;
    double entries = kernel != null ? n * n / 2 : map != null ? n * d : (double) input.entries();
    double limit = (double) settings.budget().limitBytes();

    OptionalInt fixed = settings.fixedSketchSize();
    double rank = settings.sketch().kind() == SketchSpec.Kind.OBLIVIOUS ? d : Math.min(n, d);
    double m =
        Math.min(
            rank,
            fixed.isPresent() ? fixed.getAsInt() : SketchPlan.largestSize(n, d, entries, outputs));
    Smoothness shape = settings.loss().shape;
    double length = kernel != null ? 2 * n : d;
    boolean hasRows = kernel != null && !kernel.isPrecomputed();
    double centres =
        !hasRows
            ? 0
            : (map == null ? CompactRows.bytes(input) : n * mapped * input.precision().bytes())
                + KernelPoints.copyBytes(n, mapped, input.precision());
    double drawn = map == null ? 0 : map.count() * (input.columns() + (mayShrink ? mapped : 0));
    double charged = centres + MemoryModel.mostHeapBytes(outputs, n, length, shape);
    heap = charged + Double.BYTES * drawn;
    // The process's budget leaves the heap out.
    double share = settings.budget().equals(MemoryBudget.process()) ? 0 : 1;

    // Q is allocated before its rank is known, and the margins always pass through a buffer.
    least =
        Double.BYTES
                * (fewestColumns * Math.min(fixed.orElse(0), Math.min(n, fewestColumns))
                    + n * outputs)
            + share * MemoryModel.outputBytes(outputs, n, fewestColumns, shape);
    double buffers =
        Double.BYTES * 3 * Math.max(n, d) * (outputs + 1)
            + MemoryModel.THREAD_BYTES * settings.threads();
    // Working sets copy columns, old and new at once while they grow, and form a Hessian and its
    // factor.
    double factored = Math.min(MemoryModel.MOST_FACTORED, (d + 1) * outputs);
    double copied =
        input.isSparse()
            ? 3 * entries + 2 * n
            : 2 * Math.min(n * d, SketchPlan.mostCopiedValues(entries));
    buffers +=
        settings.l1Ratio() > 0
            ? Double.BYTES * (copied + 8 * factored * (factored + MemoryModel.BUFFERED_ROWS / 8))
            : 0;
    double solver = buffers + MemoryModel.sketchBytes(n, d, m, outputs) + share * charged;
    most = Math.max(least, Math.min(storedBytes(input, mapped, settings) + solver, limit));
  }

  /** Returns what is made from the data: mapped features, a kernel's tiles, or a compact copy. */
  private static double storedBytes(RowBlock input, double mapped, Settings settings) {
    KernelSpec kernel = settings.kernel();
    double bytes =
        kernel == null || kernel.isPrecomputed() ? 0 : ComputedKernel.wholeBytes(input.rows());
    if (settings.featureMap() == null) {
      return bytes + (input.isSparse() ? 12.0 * (double) input.entries() + 8.0 * input.rows() : 0);
    }
    double buffered = Math.min(input.rows(), MemoryModel.BUFFERED_ROWS);
    double eigenproblem = settings.featureMap().name().equals(MapSpec.NYSTROM) ? 6 * mapped : 0;
    return bytes
        + (mapped + MemoryModel.PADDING)
            * ((double) input.rows() * input.precision().bytes()
                + Double.BYTES * (buffered + input.columns() + eigenproblem));
  }
}

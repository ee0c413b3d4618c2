package io.lowspan.solver;

import io.lowspan.kernels.Context;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.rows.Products;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.Run;
import java.util.function.Consumer;

/** Opens the threads and memory of one call, and closes them whatever happens. */
final class Session implements AutoCloseable {
  /** A product over fewer entries ends before another thread could be woken. */
  private static final long SMALL_ENTRIES = 1 << 17;

  private final Context context;
  private final Run run;
  private final Products products;
  private boolean ownsMemory = true;

  /** With {@code keepsMemory}, the memory suits any thread, so that it can be handed over. */
  Session(Settings settings, RowBlock input, int outputs, boolean keepsMemory) {
    this(settings, worksAlone(settings, input, outputs), keepsMemory);
  }

  /** With {@code alone}, the calling thread does all the work. */
  Session(Settings settings, boolean alone, boolean keepsMemory) {
    MemoryBudget budget = settings.budget();
    context =
        alone
            ? Engine.confined(budget)
            : Engine.shared(settings.executor(), settings.threads(), budget);
    Consumer<Progress> listener = settings.listener();
    run =
        new Run(
            context,
            new Allocator(budget, keepsMemory || !alone),
            settings.timeLimitNanos(),
            settings.cancelled(),
            (phase, round, bound, fraction) -> {
              if (listener != null) {
                listener.accept(new Progress(phase, round, bound, fraction));
              }
            });
    products = new Products(run);
  }

  private static boolean worksAlone(Settings settings, RowBlock input, int outputs) {
    FeatureMap map = settings.featureMap();
    long entries =
        input.entries() + (long) input.rows() * (outputs + (map == null ? 0 : map.count()));
    entries += settings.kernel() == null ? 0 : (long) input.rows() * input.rows();
    return settings.threads() == 1 || entries < SMALL_ENTRIES || !Engine.shareable(input.storage());
  }

  Run run() {
    return run;
  }

  Products products() {
    return products;
  }

  /** Returns the memory, which the caller must now close. */
  Allocator handOverMemory() {
    ownsMemory = false;
    return run.memory();
  }

  @Override
  public void close() {
    try {
      context.close();
    } finally {
      if (ownsMemory) {
        run.memory().close();
      }
    }
  }
}

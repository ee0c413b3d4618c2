package io.lowspan.kernels;

import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MemoryBudget;
import java.util.Objects;
import java.util.concurrent.Executor;

/**
 * The threads and workspace of kernel calls. A context serves one call at a time, from any thread,
 * and keeps its workspace between calls, so that they allocate nothing.
 *
 * <p>The calling thread always works too, and alone if an operand is in confined memory. Helpers
 * spin for 0.3 ms after a call in case another follows. Results do not depend on the thread count.
 */
public sealed interface Context extends AutoCloseable permits Engine {
  /** Returns a context whose workspace is charged to {@link MemoryBudget#process()}. */
  static Context of(int threads) {
    return of(threads, MemoryBudget.process());
  }

  /** Returns a context that starts up to {@code threads - 1} daemon threads when it needs them. */
  static Context of(int threads, MemoryBudget budget) {
    return Engine.shared(null, threads, budget);
  }

  /**
   * Returns a context that starts no thread, and runs up to {@code threads - 1} helpers on the
   * executor. A call never waits for a helper to start, so the executor may be busy or reject it.
   */
  static Context of(Executor executor, int threads, MemoryBudget budget) {
    return Engine.shared(Objects.requireNonNull(executor, "executor"), threads, budget);
  }

  /** Returns the most threads that a call uses, the caller's included. */
  int threads();

  /** Frees the workspace and ends any threads that the context started. */
  @Override
  void close();
}

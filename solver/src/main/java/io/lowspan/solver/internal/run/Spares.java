package io.lowspan.solver.internal.run;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a few objects between calls, so that any thread, virtual or not, can borrow one with no
 * lock and no garbage.
 */
public final class Spares<T> {
  /** Slots lie a cache line apart. */
  private static final int SPACING = 16;

  private static final int SLOTS =
      Math.min(64, 2 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()));

  private final Supplier<T> maker;

  /** Made on first use, as most models of a search are never scored. */
  private volatile @Nullable AtomicReferenceArray<@Nullable T> slots;

  public Spares(Supplier<T> maker) {
    this.maker = maker;
  }

  public T take() {
    AtomicReferenceArray<@Nullable T> kept = slots;
    for (int i = 0; kept != null && i < SLOTS; i++) {
      T spare = kept.getPlain(place(i)) == null ? null : kept.getAndSet(place(i), null);
      if (spare != null) {
        return spare;
      }
    }
    return maker.get();
  }

  /** Keeps the object if there is room. */
  public void give(T spare) {
    AtomicReferenceArray<@Nullable T> kept = slots;
    if (kept == null) {
      kept = new AtomicReferenceArray<>(SLOTS * SPACING);
      slots = kept;
    }
    for (int i = 0; i < SLOTS; i++) {
      if (kept.compareAndSet(place(i), null, spare)) {
        return;
      }
    }
  }

  private static int place(int attempt) {
    return ((int) (Thread.currentThread().threadId() + attempt) & (SLOTS - 1)) * SPACING;
  }
}

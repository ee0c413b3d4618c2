package io.lowspan.kernels.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Shares numbered tasks between the caller and its helpers. The caller claims tasks too and waits
 * only for those that a helper has begun, so a busy, nested or rejecting executor cannot block it.
 */
final class Team {
  /** Waking a parked thread takes tens of microseconds, as long as a whole small product. */
  private static final long SPIN_NANOS = 300_000;

  private static final long YIELD_AFTER_NANOS = 5_000;

  private final Helper[] helpers;
  private final AtomicInteger unclaimed = new AtomicInteger();
  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final List<Thread> ownThreads = new ArrayList<>();
  private @Nullable Executor executor;
  private @Nullable ExecutorService ownPool;

  // Written before `unclaimed` is raised and read after a claim, so they need not be volatile.
  private Engine.Task task = (_, _) -> {};
  private int tasks;

  private volatile @Nullable Thread caller;
  private volatile boolean callerParked;
  private volatile boolean closed;

  Team(@Nullable Executor executor, int threads, IntFunction<Engine> workers) {
    this.executor = executor;
    this.helpers = new Helper[threads - 1];
    for (int i = 0; i < helpers.length; i++) {
      helpers[i] = new Helper(workers.apply(i + 1));
    }
  }

  int size() {
    return helpers.length + 1;
  }

  void run(int tasks, Engine.Task task, Engine worker) {
    this.task = task;
    this.tasks = tasks;
    caller = Thread.currentThread();
    unfinished.set(tasks);
    unclaimed.set(tasks);
    for (int i = 0; i < Math.min(helpers.length, tasks - 1); i++) {
      helpers[i].summon();
    }
    drain(worker);
    awaitHelpers();
    Throwable thrown = failure.getAndSet(null);
    if (thrown instanceof Error error) {
      throw error;
    } else if (thrown != null) {
      throw thrown instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(thrown);
    }
  }

  private void drain(Engine worker) {
    for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
      if (!unclaimed.compareAndSet(left, left - 1)) {
        continue;
      }
      try {
        if (failure.get() == null) {
          worker.perform(task, tasks - left);
        }
      } catch (Throwable thrown) {
        failure.compareAndSet(null, thrown);
      }
      if (unfinished.decrementAndGet() == 0 && callerParked) {
        LockSupport.unpark(caller);
      }
    }
  }

  /** Not interruptible: a helper may still be writing to the caller's memory. */
  private void awaitHelpers() {
    long start = System.nanoTime();
    while (unfinished.get() > 0 && System.nanoTime() - start < SPIN_NANOS) {
      pause(start);
    }
    if (unfinished.get() > 0) {
      callerParked = true;
      while (unfinished.get() > 0) {
        LockSupport.park(this);
      }
      callerParked = false;
    }
  }

  /** The system often wakes a helper on the caller's core, where spinning would halve both. */
  @SuppressWarnings("ThreadPriorityCheck")
  private static void pause(long idleSince) {
    if (System.nanoTime() - idleSince < YIELD_AFTER_NANOS) {
      Thread.onSpinWait();
    } else {
      Thread.yield();
    }
  }

  private Executor executor() {
    if (executor == null) {
      ownPool = Executors.newFixedThreadPool(helpers.length, this::newThread);
      executor = ownPool;
    }
    return executor;
  }

  private synchronized Thread newThread(Runnable work) {
    Thread thread =
        Thread.ofPlatform().daemon().name("lowspan-" + (ownThreads.size() + 1)).unstarted(work);
    ownThreads.add(thread);
    return thread;
  }

  /** Ends any threads of the team's own, and waits until they have gone. */
  void close() {
    closed = true;
    if (ownPool == null) {
      return;
    }
    ownPool.close();
    boolean interrupted = Thread.interrupted();
    for (Thread thread : ownThreads) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private final class Helper implements Runnable {
    private final Engine worker;
    private final AtomicBoolean summoned = new AtomicBoolean();

    Helper(Engine worker) {
      this.worker = worker;
    }

    void summon() {
      if (!summoned.get() && summoned.compareAndSet(false, true)) {
        try {
          executor().execute(this);
        } catch (RejectedExecutionException e) {
          summoned.set(false); // The caller does this helper's share.
        } catch (RuntimeException | Error e) {
          summoned.set(false);
          failure.compareAndSet(null, e);
        }
      }
    }

    @Override
    public void run() {
      if (Thread.currentThread().equals(caller)) {
        summoned.set(false); // An executor that runs work in place has no thread to offer.
        return;
      }
      do {
        helpUntilIdle();
        worker.scratch().forgetFreeBlocks();
        summoned.set(false);
        // A job posted just now saw this helper as present, and did not summon it.
      } while (unclaimed.get() > 0 && summoned.compareAndSet(false, true));
    }

    private void helpUntilIdle() {
      long idleSince = System.nanoTime();
      while (!closed && System.nanoTime() - idleSince < SPIN_NANOS) {
        if (unclaimed.get() > 0) {
          drain(worker);
          idleSince = System.nanoTime();
        }
        pause(idleSince);
      }
    }
  }
}

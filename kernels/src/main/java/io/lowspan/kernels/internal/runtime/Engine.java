package io.lowspan.kernels.internal.runtime;

import io.lowspan.kernels.Context;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The implementation of {@link Context}: scratch memory, reusable drivers, and perhaps helpers. */
public final class Engine implements Context {
  /** One of the numbered pieces of a job. The worker is single-threaded. */
  @FunctionalInterface
  public interface Task {
    void run(int index, Engine worker);
  }

  /** Never started; it only stands for "another thread". */
  private static final Thread STRANGER = new Thread(null, null, "lowspan-unstarted", 0, false);

  private final Scratch scratch;
  private final int index;
  private final AtomicBoolean busy = new AtomicBoolean();
  private final @Nullable LazyWorkspace ownedMemory;
  private @Nullable Team team;
  private @Nullable Engine inner;
  private @Nullable IdentityHashMap<Class<?>, Object> reusables;
  private boolean confinedCall;
  private boolean closed;

  private Engine(Scratch scratch, int index, @Nullable LazyWorkspace ownedMemory) {
    this.scratch = scratch;
    this.index = index;
    this.ownedMemory = ownedMemory;
  }

  public static Engine of(Context context) {
    return (Engine) Objects.requireNonNull(context, "context");
  }

  /** Returns an engine whose helpers run on the executor, or on threads of its own if null. */
  public static Engine shared(@Nullable Executor executor, int threads, MemoryBudget budget) {
    if (threads < 1) {
      throw new IllegalArgumentException("the thread count must be at least 1, not " + threads);
    }
    Objects.requireNonNull(budget, "budget");
    LazyWorkspace memory = new LazyWorkspace(budget, true);
    Engine engine = new Engine(new Scratch(memory), 0, memory);
    if (threads > 1) {
      engine.team = new Team(executor, threads, i -> new Engine(new Scratch(memory), i, null));
    }
    return engine;
  }

  /** Returns an engine for the calling thread alone, which is cheap to open and close. */
  public static Engine confined(MemoryBudget budget) {
    LazyWorkspace memory = new LazyWorkspace(budget, false);
    return new Engine(new Scratch(memory), 0, memory);
  }

  /** Returns the engine of a kernel that was called without a context. */
  public static Engine forOneCall() {
    return confined(MemoryBudget.process());
  }

  /** Returns whether threads other than the caller may touch this memory. */
  public static boolean shareable(MemorySegment memory) {
    return memory.isAccessibleBy(STRANGER);
  }

  @Override
  public int threads() {
    return (team == null || confinedCall) ? 1 : team.size();
  }

  /** Returns this worker's number: 0 on the calling thread, and below the thread count. */
  public int index() {
    return index;
  }

  /** Opens memory that a call frees again, charged to this context's budget. */
  public Workspace newWorkspace() {
    MemoryBudget budget = Objects.requireNonNull(ownedMemory).budget;
    return team == null ? Workspace.confined(budget) : Workspace.shared(budget);
  }

  public Scratch scratch() {
    return scratch;
  }

  /**
   * Returns this engine's one instance of a driver, which holds a job's arguments for its tasks.
   */
  public <T> T reusable(Class<T> type, Supplier<T> factory) {
    if (reusables == null) {
      reusables = new IdentityHashMap<>(8);
    }
    Object instance = reusables.get(type);
    if (instance == null) {
      instance = factory.get();
      reusables.put(type, instance);
    }
    return type.cast(instance);
  }

  /** Runs every task and returns when all have ended; the first failure is thrown again here. */
  public void forEach(int tasks, Task task) {
    forEach(tasks, task, true);
  }

  /** As above, but on the calling thread alone unless the job is worth sharing. */
  public void forEach(int tasks, Task task, boolean worthSharing) {
    if (inner == null) {
      inner = new Engine(scratch, index, null);
    }
    if (team != null && worthSharing && tasks > 1 && !confinedCall && !closed) {
      team.run(tasks, task, inner);
    } else {
      for (int i = 0; i < tasks; i++) {
        inner.perform(task, i);
      }
    }
  }

  void perform(Task task, int taskIndex) {
    int mark = scratch.mark();
    try {
      task.run(taskIndex, this);
    } finally {
      scratch.release(mark);
    }
  }

  /** Begins a public kernel call, and returns the mark to pass to {@link #leave}. */
  public int enter() {
    if (closed) {
      throw new IllegalStateException("the context is closed");
    }
    if (!busy.compareAndSet(false, true)) {
      throw new IllegalStateException("the context is in use; it serves one call at a time");
    }
    return scratch.mark();
  }

  /** Takes in an operand of the current call. Confined memory keeps the call on this thread. */
  public Block operand(MatrixView view) {
    admit(view.segment());
    return scratch.view(view);
  }

  /** Takes in an operand that has so many rows, or is a vector of that length. */
  public Block operand(MatrixView view, int rows) {
    Block block = operand(view);
    return block.rows == rows ? block : scratch.transposed(block);
  }

  public void admit(MemorySegment memory) {
    if (team != null && !shareable(memory)) {
      confinedCall = true;
    }
  }

  public void leave(int mark) {
    scratch.release(mark);
    scratch.forgetFreeBlocks();
    confinedCall = false;
    busy.setRelease(false);
  }

  @Override
  public void close() {
    closed = true;
    if (team != null) {
      team.close();
    }
    if (ownedMemory != null) {
      ownedMemory.close();
    }
  }

  /** Many calls need no scratch memory, and then no arena is opened or closed. */
  private static final class LazyWorkspace implements Supplier<Workspace> {
    private final MemoryBudget budget;
    private final boolean shared;
    private @Nullable Workspace workspace;

    LazyWorkspace(MemoryBudget budget, boolean shared) {
      this.budget = budget;
      this.shared = shared;
    }

    @Override
    public synchronized Workspace get() {
      if (workspace == null) {
        workspace = shared ? Workspace.shared(budget) : Workspace.confined(budget);
      }
      return workspace;
    }

    synchronized void close() {
      if (workspace != null) {
        workspace.close();
      }
    }
  }
}

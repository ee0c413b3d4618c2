package io.lowspan.memory;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A limit on native bytes, shared by everything that is charged to it. Thread-safe.
 *
 * <p>The JVM does not limit arena memory, so without a budget a container would kill the process
 * with no message. Mapped files are not charged, because the system can drop their pages.
 */
public final class MemoryBudget {
  /** Room for the JVM's own native memory: code, metadata, stacks and the collector's tables. */
  private static final long HEADROOM_BYTES = 256L << 20;

  private final long limitBytes;
  private final AtomicLong usedBytes = new AtomicLong();
  private final AtomicLong peakBytes = new AtomicLong();

  private MemoryBudget(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  /** Returns a new budget of the given size, independent of every other. */
  public static MemoryBudget of(long limitBytes) {
    if (limitBytes < 0) {
      throw new IllegalArgumentException("a memory budget cannot be negative: " + limitBytes);
    }
    return new MemoryBudget(limitBytes);
  }

  /**
   * Returns the budget that applies when none is given: the memory of the container or machine,
   * less the largest heap and 256 MiB, but at least a sixteenth of that memory.
   */
  public static MemoryBudget process() {
    return ProcessWide.BUDGET;
  }

  /** Returns the limit. */
  public long limitBytes() {
    return limitBytes;
  }

  /** Returns the bytes charged now. */
  public long usedBytes() {
    return usedBytes.get();
  }

  /** Returns the most that has been charged at one time. */
  public long peakBytes() {
    return peakBytes.get();
  }

  /**
   * Checks that this many bytes are free now. It does not reserve them.
   *
   * @param purpose what the memory is for, to be named if it is refused
   * @throws MemoryBudgetException if they are not
   */
  public void requireFree(long bytes, String purpose) {
    long free = limitBytes - usedBytes.get();
    if (bytes > free) {
      throw new MemoryBudgetException(purpose, bytes, free, limitBytes);
    }
  }

  void charge(long bytes, String purpose) {
    long used;
    do {
      used = usedBytes.get();
      if (bytes > limitBytes - used) {
        throw new MemoryBudgetException(purpose, bytes, limitBytes - used, limitBytes);
      }
    } while (!usedBytes.compareAndSet(used, used + bytes));
    peakBytes.accumulateAndGet(used + bytes, Math::max);
  }

  void refund(long bytes) {
    usedBytes.addAndGet(-bytes);
  }

  @Override
  public String toString() {
    return "MemoryBudget[" + usedBytes() + " of " + limitBytes + " bytes used]";
  }

  private static final class ProcessWide {
    static final MemoryBudget BUDGET = new MemoryBudget(defaultLimit());

    private static long defaultLimit() {
      long heap = Runtime.getRuntime().maxMemory();
      if (ModuleLayer.boot().findModule("jdk.management").isPresent()
          && ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
        long total = system.getTotalMemorySize();
        return Math.max(total - heap - HEADROOM_BYTES, total / 16);
      }
      return heap; // The JVM's own default for direct buffers.
    }
  }
}

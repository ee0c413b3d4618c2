package io.lowspan.kernels.internal.leaf;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Keeps real work from one vector leaf until C2 has compiled it, since before that it is a hundred
 * times slower than its plain twin. Both give the same bits, so the moment changes no result, and
 * races between threads change only the moment.
 *
 * <p>Once the twin has cost about as much as compiling would, callers spend a little of their time
 * on rehearsals. The gate opens when one of those has allocated nothing.
 */
public final class Gate {
  /** The owner of some gates. */
  public interface Leaf {
    /**
     * Calls the gate's vector leaf on a {@link Stage}. Together the sizes must take every branch,
     * and size 0 must return at once.
     */
    void rehearse(Gate gate, MemorySegment memory, int size);
  }

  /** What all twins must have cost for the Vector API to be loaded. */
  private static final long API_NANOS = 200_000_000;

  /** What compiling costs, and so what a twin must have cost first. */
  private static final long LOOP_NANOS = 70_000_000;

  static final long TILE_NANOS = 200_000_000;
  private static final long CALL_NANOS = 20;

  /** The pause between rehearsals grows, up to just under the time that HotSpot keeps a request. */
  private static final long FIRST_PAUSE_NANOS = 1_000_000;

  private static final long LONGEST_PAUSE_NANOS = 40_000_000;

  /** A leaf that is still boxed after so many rehearsals is left alone. */
  private static final int MOST_REHEARSALS = 3000;

  private static final List<Gate> ALL = new ArrayList<>();
  private static final AtomicInteger REHEARSING = new AtomicInteger();
  private static long spentOnAll;

  /** In tests, the calls until every gate opens, compiled or not; otherwise negative. */
  private static long forcedCalls = Long.getLong("lowspan.test.switch", -1);

  /** Tells the leaf's gates apart, such as by a tile's shape. */
  public final int variant;

  private final Leaf leaf;
  private final float nanosPerUnit;
  private final long compilingNanos;
  private boolean open;
  private long spent;
  private int rehearsals;
  private long nextRehearsal;

  /** {@code nanosPerUnit} is roughly what the twin takes for a unit of work. */
  public Gate(Leaf leaf, int variant, double nanosPerUnit) {
    this(leaf, variant, nanosPerUnit, LOOP_NANOS);
  }

  Gate(Leaf leaf, int variant, double nanosPerUnit, long compilingNanos) {
    this.compilingNanos = compilingNanos;
    this.leaf = leaf;
    this.variant = variant;
    this.nanosPerUnit = (float) nanosPerUnit;
  }

  public Gate(Leaf leaf, double nanosPerUnit) {
    this(leaf, 0, nanosPerUnit);
  }

  public boolean isOpen() {
    return open;
  }

  /** Returns whether the vector leaf is to do so many units of work. If not, the twin must. */
  public boolean admits(long units) {
    return open || knock(units);
  }

  private boolean knock(long units) {
    if (spent == 0) {
      enrol();
    }
    long nanos = CALL_NANOS + (long) ((float) units * nanosPerUnit);
    long before = spent;
    spent += nanos;
    spentOnAll += nanos;
    if (forcedCalls >= 0) {
      force();
    } else if (before >= compilingNanos && spentOnAll - nanos >= API_NANOS) {
      rehearseIfDue();
    }
    return open;
  }

  private void enrol() {
    synchronized (ALL) {
      if (!ALL.contains(this)) {
        ALL.add(this);
      }
    }
  }

  /** Returns whether the gate is closed, and may yet open. */
  boolean isPending() {
    return Platform.SIMD && !open && rehearsals < MOST_REHEARSALS;
  }

  /** Returns whether the compiler has had more time for the leaf than it usually needs. */
  boolean isLate() {
    return rehearsals > MOST_REHEARSALS / 20;
  }

  /** Returns a count that grows whenever the twin works. */
  long spent() {
    return spent;
  }

  void rehearseIfDue() {
    if (!isPending() || (rehearsals > 0 && System.nanoTime() - nextRehearsal < 0)) {
      return;
    }
    if (REHEARSING.compareAndSet(0, 1)) {
      try {
        long pause = Math.min(LONGEST_PAUSE_NANOS, FIRST_PAUSE_NANOS * (1 + rehearsals / 8));
        // A caller with long tasks comes seldom, and makes up for the rehearsals that it missed.
        long missed = rehearsals == 0 ? 0 : (System.nanoTime() - nextRehearsal) / pause;
        open |= Stage.rehearse(leaf, this, rehearsals++, 1 + (int) Math.min(missed, 7));
        nextRehearsal = System.nanoTime() + pause;
      } finally {
        REHEARSING.set(0);
      }
    }
  }

  /** Returns the gates that have had work. */
  static List<Gate> all() {
    synchronized (ALL) {
      return new ArrayList<>(ALL);
    }
  }

  /** For tests: closes every gate, and has them open after so many calls in all. */
  public static void openAfter(long calls) {
    for (Gate gate : all()) {
      gate.open = false;
    }
    forcedCalls = calls;
  }

  /** For tests: the gates that are closed stay so. */
  public static void openNoMore() {
    forcedCalls = Long.MAX_VALUE;
  }

  private void force() {
    synchronized (ALL) {
      if (forcedCalls > 0) {
        forcedCalls--;
      } else if (Platform.SIMD) {
        // Where tests wait for the compiler, these few spare them the boxed leaf.
        while (rehearsals < Stage.ENOUGH_REHEARSALS) {
          Stage.rehearse(leaf, this, rehearsals++, 1);
        }
        open = true;
      }
    }
  }
}

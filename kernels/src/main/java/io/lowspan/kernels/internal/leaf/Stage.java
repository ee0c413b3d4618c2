package io.lowspan.kernels.internal.leaf;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/** The tiny operands on which vector leaves are driven through the compilers. One at a time. */
@SuppressWarnings("MutablePublicArray") // They are scratch, for the leaves to write.
public final class Stage {
  /** A leaf reads zeros below this offset, and writes from it on. */
  public static final long OUT = 40 << 10;

  /** A step between rows that holds any tile. */
  public static final long ROW = 512;

  public static final int LARGEST_SIZE = 16;
  public static final double[] DOUBLES = new double[LARGEST_SIZE * Axpys.DEPTH];
  public static final double[][] ARRAYS = {DOUBLES, DOUBLES, DOUBLES, DOUBLES, DOUBLES};
  public static final float[] FLOATS = new float[LARGEST_SIZE * Axpys.DEPTH];
  public static final int[] WORDS = new int[1024];

  /** HotSpot asks for C2 after so many, if it has the time. */
  static final int ENOUGH_REHEARSALS = 12;

  private static final long BYTES = OUT + (16 << 10);
  private static final int[] SIZES = {1, 2, LARGEST_SIZE};

  /**
   * Calls that return at once. HotSpot counts them as any other, so it compiles the leaf without
   * its boxed body having run much, and as a whole rather than in mid-loop.
   */
  private static final int IDLE_CALLS = 800;

  /** Where allocation is not counted, the compiler is trusted after this many rehearsals. */
  private static final int BLIND_REHEARSALS = 200;

  private static final MemorySegment SHARED = Arena.ofAuto().allocate(BYTES, 64);
  private static final @Nullable ThreadMXBean THREADS = threads();

  private Stage() {}

  /** Rehearses a leaf once, and returns whether it is compiled for every kind of memory. */
  static boolean rehearse(Gate.Leaf leaf, Gate gate, int earlier, int weight) {
    boolean compiled = isClean(leaf, gate, SHARED, earlier);
    if (compiled || earlier % 4 == 1) {
      try (Arena arena = Arena.ofConfined()) {
        compiled &= isClean(leaf, gate, arena.allocate(BYTES, 64), earlier);
      }
    }
    for (int call = 0; call < IDLE_CALLS * weight; call++) {
      leaf.rehearse(gate, SHARED, 0);
    }
    return compiled;
  }

  /** Until it is compiled, a leaf allocates every vector. */
  private static boolean isClean(Gate.Leaf leaf, Gate gate, MemorySegment memory, int earlier) {
    long before = allocatedBytes();
    for (int size : SIZES) {
      leaf.rehearse(gate, memory, size);
    }
    return before < 0 ? earlier >= BLIND_REHEARSALS : allocatedBytes() == before;
  }

  /** Returns -1 where it is not counted, as on a virtual thread. */
  private static long allocatedBytes() {
    return THREADS == null ? -1 : THREADS.getCurrentThreadAllocatedBytes();
  }

  private static @Nullable ThreadMXBean threads() {
    return Platform.hasManagement()
            && ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
            && threads.isThreadAllocatedMemorySupported()
        ? threads
        : null;
  }
}

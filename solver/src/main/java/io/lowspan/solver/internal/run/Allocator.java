package io.lowspan.solver.internal.run;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The native memory of one fit or one subspace, all freed by {@link #close}. For one thread. */
public final class Allocator implements AutoCloseable {
  /** Freeing shared memory interrupts every thread, so small pieces wait for the end. */
  private static final long SMALL_BYTES = 1 << 20;

  private final MemoryBudget budget;
  private final boolean shared;
  private final Workspace small;
  private final IdentityHashMap<Object, Workspace> large = new IdentityHashMap<>();

  /** The small matrices in use, and those that were freed and can serve again. */
  private final Set<MatrixView> lent = new HashSet<>();

  private final List<MatrixView> spares = new ArrayList<>();

  /** The memory of the {@link #passing} matrices, and by rising size that which is between uses. */
  private final IdentityHashMap<Object, MemorySegment> passing = new IdentityHashMap<>();

  private final List<MemorySegment> idle = new ArrayList<>();

  private final List<CsrMatrix> adopted = new ArrayList<>();

  private double heapBytes;
  private double mostHeapBytes;

  /** With {@code shared} false, only the calling thread may touch the memory. */
  public Allocator(MemoryBudget budget, boolean shared) {
    this.budget = budget;
    this.shared = shared;
    this.small = open();
  }

  public MemoryBudget budget() {
    return budget;
  }

  /** Allocates a matrix of zeros, stored by rows. */
  public MatrixView matrix(Precision precision, int rows, int columns) {
    for (int s = 0; s < spares.size(); s++) {
      MatrixView spare = spares.get(s);
      if (spare.precision() == precision && spare.rows() == rows && spare.columns() == columns) {
        lent.add(spares.remove(s));
        spare.segment().fill((byte) 0);
        return spare;
      }
    }
    double bytes = (double) rows * columns * precision.bytes();
    MatrixView matrix = allocate(bytes, workspace -> workspace.matrix(precision, rows, columns));
    if (bytes < SMALL_BYTES) {
      lent.add(matrix);
    }
    return matrix;
  }

  /**
   * Allocates an F64 matrix with arbitrary contents, for work whose shapes keep changing. Freeing
   * it keeps its memory for the next.
   */
  public MatrixView passing(int rows, int columns) {
    long needed = (long) rows * columns * Double.BYTES;
    int place = 0;
    while (place < idle.size() && idle.get(place).byteSize() < needed) {
      place++;
    }
    if (place == idle.size() && place > 0) {
      free(idle.removeLast());
    }
    MemorySegment memory =
        place < idle.size() ? idle.remove(place) : bytes(needed + needed / 2, "a working set");
    MatrixView matrix = MatrixView.of(memory, Precision.F64, rows, columns);
    passing.put(matrix, memory);
    return matrix;
  }

  /** Allocates zeroed bytes. */
  public MemorySegment bytes(long bytes, String purpose) {
    return allocate((double) bytes, workspace -> workspace.allocate(bytes, purpose));
  }

  /**
   * Accounts for arrays that are about to be made. The budget is charged for the most at a time.
   */
  public void growHeap(double bytes, String purpose) {
    heapBytes += bytes;
    if (heapBytes > mostHeapBytes) {
      small.reserveHeap((long) (heapBytes - mostHeapBytes), purpose);
      mostHeapBytes = heapBytes;
    }
  }

  public void shrinkHeap(double bytes) {
    heapBytes -= bytes;
  }

  /** Takes over a sparse matrix, to close it with the rest. */
  public CsrView adopt(CsrMatrix matrix) {
    adopted.add(matrix);
    return matrix;
  }

  /** Frees a matrix or a large segment early. Memory of another owner is left alone. */
  public void free(Object memory) {
    Workspace workspace = large.remove(memory);
    if (workspace != null) {
      workspace.close();
    } else if (passing.containsKey(memory)) {
      idle.add(passing.remove(memory));
      idle.sort(Comparator.comparingLong(MemorySegment::byteSize));
    } else if (memory instanceof MatrixView matrix && lent.remove(matrix)) {
      spares.add(matrix);
    }
  }

  @Override
  public void close() {
    large.values().forEach(Workspace::close);
    large.clear();
    adopted.forEach(CsrMatrix::close);
    small.close();
  }

  private <T> T allocate(double bytes, Function<Workspace, T> allocation) {
    if (bytes < SMALL_BYTES) {
      return allocation.apply(small);
    }
    Workspace workspace = open();
    try {
      T memory = allocation.apply(workspace);
      large.put(memory, workspace);
      return memory;
    } catch (RuntimeException e) {
      workspace.close();
      throw e;
    }
  }

  private Workspace open() {
    return shared ? Workspace.shared(budget) : Workspace.confined(budget);
  }
}

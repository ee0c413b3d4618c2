package io.lowspan.kernels;

import com.sun.management.ThreadMXBean;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.lang.management.ManagementFactory;
import java.util.List;

/** Runs every kernel in a fresh JVM, from the interpreter until none boxes a vector. */
final class CompiledKernels {
  private static final int MOST_RUNS = 2500;

  private CompiledKernels() {}

  static void main() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Context context = Context.of(1);
        Workload singles =
            new Workload(Workspace.shared(MemoryBudget.process()), Precision.F32, 130, 67);
        Workload doubles =
            new Workload(Workspace.shared(MemoryBudget.process()), Precision.F64, 130, 67)) {
      singles.run(context);
      doubles.run(context);
      List<List<Integer>> cold = List.of(singles.fingerprint(), doubles.fingerprint());
      long allocated = -1;
      for (int run = 0; run < MOST_RUNS && allocated != 0; run++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        singles.run(context);
        doubles.run(context);
        allocated = threads.getCurrentThreadAllocatedBytes() - before;
      }
      boolean same = cold.equals(List.of(singles.fingerprint(), doubles.fingerprint()));
      System.out.println(
          (same ? "same" : "other") + " bits, and " + allocated + " bytes allocated");
    }
  }
}

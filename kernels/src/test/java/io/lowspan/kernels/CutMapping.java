package io.lowspan.kernels;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.sun.management.ThreadMXBean;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.List;

/** Has the kernels compiled on a mapped matrix, cuts its file, and calls them again. */
final class CutMapping {
  private static final int N = 64;
  private static final int MOST_RUNS = 20_000;

  private CutMapping() {}

  static void main() throws IOException {
    try (FileChannel file =
            FileChannel.open(Files.createTempFile("lowspan", null), READ, WRITE, DELETE_ON_CLOSE);
        Arena arena = Arena.ofConfined();
        Workspace memory = Workspace.confined(MemoryBudget.process());
        Context context = Context.of(1)) {
      MatrixView a =
          MatrixView.of(
              file.map(FileChannel.MapMode.READ_WRITE, 0, 4L * N * N, arena), Precision.F32, N, N);
      MatrixView flipped = a.transposed();
      MatrixView square = memory.matrix(Precision.F32, N, N);
      MatrixView wide = memory.matrix(Precision.F64, N, N);
      MatrixView x = memory.matrix(Precision.F64, N, 1);
      MatrixView y = memory.matrix(Precision.F64, N, 1);
      MatrixView longRows = MatrixView.of(a.segment(), Precision.F32, 8, N * N / 8).transposed();
      MatrixView factors = memory.matrix(Precision.F32, 8, 2);
      MatrixView sums = memory.matrix(Precision.F32, N * N / 8, 2);
      MatrixView oneFactor = factors.column(0);
      MatrixView oneSum = sums.column(0);
      List<Runnable> calls =
          List.of(
              () -> Blas.gemv(1, longRows, oneFactor, 0, oneSum, context),
              () -> Blas.gemm(1, longRows, factors, 0, sums, context),
              () -> Blas.gemv(1, a, x, 0, y, context),
              () -> Blas.gemv(1, flipped, x, 0, y, context),
              () -> Blas.copy(a, wide, context),
              () -> Blas.copy(flipped, square, context),
              () -> Blas.axpy(1, a, square, context),
              () -> Blas.dot(a, square, context),
              () -> VectorMath.exp(a, square, context));
      calls.forEach(CutMapping::compile);
      file.truncate(0);
      System.out.println(
          calls.stream().filter(CutMapping::faults).count()
              + " errors in "
              + calls.size()
              + " calls");
    }
  }

  private static void compile(Runnable call) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = -1;
    for (int run = 0; run < MOST_RUNS && allocated != 0; run++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      call.run();
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
  }

  private static boolean faults(Runnable call) {
    try {
      call.run();
      return false;
    } catch (InternalError _) {
      return true;
    }
  }
}

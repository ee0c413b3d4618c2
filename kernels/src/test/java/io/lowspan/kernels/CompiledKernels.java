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
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * Warms up every kernel in a fresh JVM, as a service would, and then tries to make them go cold.
 */
final class CompiledKernels {
  private CompiledKernels() {}

  static void main() throws IOException {
    Precision precision = Precision.valueOf(System.getProperty("precision"));
    sliceOtherKindsOfMemory();
    try (Context context = Context.of(1);
        Workspace shared = Workspace.shared(MemoryBudget.process());
        Workspace confined = Workspace.confined(MemoryBudget.process());
        Workload workload =
            new Workload(Workspace.shared(MemoryBudget.process()), precision, 130, 67)) {
      multiplyInEveryKindOfMemory(context);
      Runnable shapes = smallProducts(precision, shared, 0, context);
      Runnable work =
          () -> {
            workload.run(context);
            shapes.run();
          };
      work.run();
      List<Integer> cold = workload.fingerprint();
      boolean done = Backend.current().warmUp(work, Duration.ofSeconds(Long.getLong("limit", 100)));
      smallProducts(precision, confined, 1, context).run();
      System.out.println(
          (done ? "done, " : "not done, ")
              + (cold.equals(workload.fingerprint()) ? "same" : "other")
              + " bits, and "
              + (garbageOf(work) < 2000 ? "no vector" : "vectors")
              + " boxed");
    }
  }

  /** The JDK's profiles are shared with whatever else the program does. */
  private static void sliceOtherKindsOfMemory() {
    List<MemorySegment> kinds =
        List.of(
            MemorySegment.ofArray(new byte[16]),
            MemorySegment.ofArray(new long[2]),
            MemorySegment.ofArray(new int[4]));
    for (int i = 0; i < 100_000; i++) {
      kinds.get(i % 3).asSlice(0, 8).asSlice(0, 4, 1).fill((byte) 1);
    }
  }

  /** Mixed profiles make C2 inline more into a leaf, which can push it past a limit. */
  private static void multiplyInEveryKindOfMemory(Context context) throws IOException {
    Path path = Files.createTempFile("lowspan", ".bin");
    SplittableRandom random = new SplittableRandom(1);
    int bytes = 99 * 99 * Double.BYTES;
    try (Arena own = Arena.ofConfined();
        Arena shared = Arena.ofShared();
        FileChannel file = FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE)) {
      List<MemorySegment> kinds =
          List.of(
              own.allocate(bytes),
              file.map(FileChannel.MapMode.READ_WRITE, 0, bytes, shared),
              MemorySegment.ofArray(new double[99 * 99]),
              MemorySegment.ofArray(new float[2 * 99 * 99]));
      MemorySegment out = shared.allocate(bytes);
      for (int trial = 0; trial < 600; trial++) {
        Precision precision = trial % 2 == 0 ? Precision.F32 : Precision.F64;
        Function<MemorySegment, MatrixView> square =
            memory -> {
              MatrixView view = MatrixView.of(memory, precision, 99, 99);
              return random.nextInt(3) > 0 ? view : view.transposed();
            };
        int[] side = random.ints(3, 1, 100).toArray();
        MatrixView a = square.apply(kinds.get(random.nextInt(4))).block(0, 0, side[0], side[1]);
        MatrixView b = square.apply(kinds.get(random.nextInt(4))).block(0, 0, side[1], side[2]);
        Blas.gemm(1, a, b, trial % 3, square.apply(out).block(0, 0, side[0], side[2]), context);
      }
    }
  }

  /** Returns products that take every tile for small operands. */
  private static Runnable smallProducts(
      Precision precision, Workspace memory, double beta, Context context) {
    int lanes = Backend.current().vectorBits() / Byte.SIZE / precision.bytes();
    List<Runnable> calls = new ArrayList<>();
    for (int rows = 1; rows <= 8; rows++) {
      for (int columns = Math.max(4, lanes / 2); columns <= 4 * lanes; columns += lanes / 2) {
        MatrixView b = memory.matrix(precision, 8, columns);
        MatrixView c = memory.matrix(precision, rows, columns);
        MatrixView square = memory.matrix(precision, 8, 8);
        for (MatrixView whole : List.of(square, square.transposed())) {
          MatrixView a = whole.block(0, 0, rows, 8);
          calls.add(() -> Blas.gemm(1, a, b, beta, c, context));
        }
      }
    }
    return () -> calls.forEach(Runnable::run);
  }

  private static long garbageOf(Runnable work) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    work.run();
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    System.out.println(bytes + " bytes");
    return bytes;
  }
}

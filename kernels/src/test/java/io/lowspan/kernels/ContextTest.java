package io.lowspan.kernels;

import static io.lowspan.memory.Precision.F32;
import static io.lowspan.memory.Precision.F64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.MemoryBudgetException;
import io.lowspan.memory.Order;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Threads, executors and kinds of memory. */
@Tag("large")
class ContextTest {
  private final MemoryBudget budget = MemoryBudget.of(1L << 30);

  @ParameterizedTest
  @EnumSource
  void anyThreadCountGivesTheSameBits(Precision precision) {
    for (int[] shape : new int[][] {{5200, 70}, {700, 531}}) {
      List<Integer> alone =
          fingerprint(
              Context.of(1, budget), Workspace.shared(budget), precision, shape[0], shape[1]);
      for (int threads : new int[] {2, 3, 7}) {
        assertThat(
                fingerprint(
                    Context.of(threads, budget),
                    Workspace.shared(budget),
                    precision,
                    shape[0],
                    shape[1]))
            .isEqualTo(alone);
      }
    }
    assertThat(budget.usedBytes()).isZero();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("lowspan"));
  }

  @Test
  void noExecutorCanBlockACall() throws ExecutionException, InterruptedException {
    List<Integer> alone = fingerprint(Context.of(1), Workspace.shared(budget), F64, 400, 150);
    Executor inPlace = Runnable::run;
    Executor never = _ -> {};
    Executor rejecting =
        _ -> {
          throw new RejectedExecutionException();
        };
    for (Executor executor : List.of(inPlace, never, rejecting)) {
      assertThat(
              fingerprint(Context.of(executor, 3, budget), Workspace.shared(budget), F64, 400, 150))
          .isEqualTo(alone);
    }
    try (ExecutorService single = Executors.newSingleThreadExecutor()) {
      assertThat(
              single
                  .submit(() ->
                      fingerprint(
                          Context.of(single, 3, budget), Workspace.shared(budget), F64, 400, 150))
                  .get())
          .isEqualTo(alone);
    }
  }

  @Test
  void confinedMemoryStaysOnTheCallingThread() {
    assertThat(fingerprint(Context.of(3), Workspace.confined(budget), F64, 400, 150))
        .isEqualTo(fingerprint(Context.of(1), Workspace.shared(budget), F64, 400, 150));
  }

  @Test
  void everyTaskRunsOnceAndAFailureReachesTheCaller() {
    try (Context context = Context.of(4)) {
      AtomicIntegerArray runs = new AtomicIntegerArray(7);
      for (int job = 0; job < 2000; job++) {
        Engine.of(context).forEach(7, (index, _) -> runs.incrementAndGet(index));
        assertThatThrownBy(() -> Engine.of(context).forEach(5, (index, _) -> runs.get(index + 3)))
            .isInstanceOf(IndexOutOfBoundsException.class);
      }
      assertThat(runs).containsOnly(2000);
    }
  }

  @Test
  void misuseIsAnExceptionAndTheContextSurvives() {
    Matrix a = Matrix.allocate(F64, 300, 300);
    Context context = Context.of(2, budget);
    try (Matrix c = Matrix.allocate(F64, 300, 300);
        Context tiny = Context.of(2, MemoryBudget.of(100))) {
      assertThatThrownBy(() -> Blas.gemm(1, a, a, 0, c, tiny))
          .isInstanceOf(MemoryBudgetException.class)
          .hasMessageContaining("workspace");
      int mark = Engine.of(context).enter();
      assertThatThrownBy(() -> Gaussian.fill(c, 1, context))
          .hasMessageContaining("one call at a time");
      Engine.of(context).leave(mark);
      a.close();
      assertThatThrownBy(() -> Blas.gemm(1, a, a, 0, c, context))
          .isInstanceOf(IllegalStateException.class);
      Signs.fill(c, 1, context);
      assertThat(Blas.norm(c, context)).isEqualTo(300);
      context.close();
      assertThatThrownBy(() -> Blas.norm(c, context)).hasMessage("the context is closed");
    }
    assertThatThrownBy(() -> Context.of(0)).hasMessageContaining("at least 1");
  }

  @Test
  void mappedRowsBeyondFourGibibytes(@TempDir Path folder) throws IOException {
    long stride = 1L << 25;
    try (Arena arena = Arena.ofShared();
        FileChannel file =
            FileChannel.open(
                folder.resolve("holes"),
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.SPARSE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
      MatrixView a =
          MatrixView.of(
              file.map(FileChannel.MapMode.READ_WRITE, 0, 4 * 40 * stride, arena),
              F32,
              40,
              150,
              Order.BY_ROWS,
              stride);
      Signs.fill(a, 1);
      Reference values = Reference.of(a);
      for (int width : new int[] {1, 10, 40}) {
        MatrixView right = MatrixView.of(new double[40 * width], 40, width);
        MatrixView left = MatrixView.of(new float[150 * width], 150, width);
        Blas.gemm(1, a, a.block(0, 0, width, 150).transposed(), 0, right);
        Blas.gemm(1, a.transposed(), a.block(0, 0, 40, width), 0, left);
        assertThat(right.get(39, 0)).isEqualTo(values.times(values.transposed()).get(39, 0));
        assertThat(left.get(149, 0)).isEqualTo(values.transposed().times(values).get(149, 0));
      }
    }
  }

  private static List<Integer> fingerprint(
      Context context, Workspace memory, Precision precision, int rows, int columns) {
    try (context;
        Workload workload = new Workload(memory, precision, rows, columns)) {
      workload.run(context);
      return workload.fingerprint();
    }
  }
}

package io.lowspan.solver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.MemoryBudgetException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a fit and its model keep on the heap. */
final class HeapTest {
  private static Dataset manyClasses(int rows, int classes) {
    double[] values = new Random(1).doubles(2L * rows).toArray();
    return Dataset.of(
        MatrixView.of(values, rows, 2), IntStream.range(0, rows).map(i -> i % classes).toArray());
  }

  @Test
  void marginsAreChargedToTheBudget() {
    MemoryBudget budget = MemoryBudget.of(20 << 20);
    Trainer trainer = Trainer.builder(Loss.logistic()).memoryBudget(budget).build();
    assertThatThrownBy(() -> trainer.fit(manyClasses(5000, 100)))
        .isInstanceOfSatisfying(
            MemoryBudgetException.class,
            e -> assertThat(e.neededBytes()).isGreaterThan(5 * 8 * 5000 * 100));
    assertThat(trainer.fit(manyClasses(5000, 10)).report().converged()).isTrue();
    assertThat(budget.peakBytes()).isGreaterThan(5 * 8 * 5000 * 10);
    assertThat(budget.usedBytes()).isZero();
  }

  @Test
  void narrowKernelRowsAreChargedWithTheirCopyByColumns() {
    long[] peaks = new long[2];
    for (int columns = 31; columns <= 32; columns++) {
      Random random = new Random(3);
      double[][] a = Data.gaussian(200, columns, random);
      MemoryBudget budget = MemoryBudget.of(1 << 28);
      Trainer.builder(Loss.squared())
          .kernel(Kernel.rbf())
          .sketch(Sketch.gaussian().withSize(10))
          .maxRounds(1)
          .threads(1)
          .memoryBudget(budget)
          .build()
          .fit(Dataset.of(Data.view(a), Data.margins(a, 0.1, random)));
      peaks[columns - 31] = budget.peakBytes();
    }
    assertThat(peaks[0]).as("the peak with fewer columns").isGreaterThan(peaks[1]);
  }

  @Test
  void tooManyClassesForTheHeapAreRefusedWithTheBytes() throws IOException {
    Process child = ChildJvm.start(List.of("-Xmx64m"), HeapTest.class);
    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .contains("400 outputs of 10000 rows needs 183.2 MiB", "raise -Xmx");
  }

  static void main() {
    try {
      Trainer.builder(Loss.logistic()).build().fit(manyClasses(10_000, 400));
    } catch (MemoryBudgetException e) {
      System.out.println(e.getMessage());
    }
  }

  @Test
  void aKernelModelKeepsItsRowsAsCompactlyAsTheyCame() throws IOException {
    Random random = new Random(2);
    double[][] a = Data.thinned(Data.gaussian(150, 200, random), 0.05, random);
    for (double[] row : a) {
      Arrays.setAll(row, j -> (float) row[j]);
    }
    double[] y = Data.margins(a, 0.1, random);
    Trainer trainer =
        Trainer.builder(Loss.squared())
            .kernel(Kernel.rbf())
            .scaling(Scaling.MAX)
            .lambda(1e-2)
            .tolerance(1e-6)
            .build();
    try (CsrMatrix sparse = Data.sparse(a, 200, 1)) {
      Model dense = trainer.fit(Dataset.of(Data.view(a), y)).model();
      int[] sizes = new int[3];
      List<Model> models =
          List.of(
              dense,
              trainer.fit(Dataset.of(Data.viewF32(a), y)).model(),
              trainer.fit(Dataset.of(sparse, y)).model());
      for (int m = 0; m < sizes.length; m++) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        models.get(m).save(file);
        sizes[m] = file.size();
        Model opened = Model.load(new ByteArrayInputStream(file.toByteArray()));
        assertThat(opened.scores(a[7])).isEqualTo(models.get(m).scores(a[7]));
        assertThat(opened.scores(a[7])[0]).isCloseTo(dense.scores(a[7])[0], within(1e-5));
      }
      assertThat(sizes[1]).isLessThan(sizes[0] * 6 / 10);
      assertThat(sizes[2]).isLessThan(sizes[0] / 4);
    }
  }
}

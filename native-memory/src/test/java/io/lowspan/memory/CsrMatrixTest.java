package io.lowspan.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CsrMatrixTest {
  @Test
  void unsortedAndRepeatedIndicesGiveTheDenseSum() {
    SplittableRandom random = new SplittableRandom(3);
    MemoryBudget budget = MemoryBudget.of(1 << 20);
    double[][] dense = new double[700][20];
    try (CsrMatrix.Builder builder = CsrMatrix.builder(Precision.F32, 20, budget)) {
      for (double[] row : dense) {
        int[] indices = random.ints(random.nextInt(12), 0, 20).toArray();
        double[] values = random.ints(indices.length, -9, 9).asDoubleStream().toArray();
        for (int i = 0; i < indices.length; i++) {
          row[indices[i]] += values[i];
        }
        builder.addRow(indices, values);
      }
      try (CsrMatrix sparse = builder.build()) {
        for (int i = 0; i < dense.length; i++) {
          for (int j = 0; j < 20; j++) {
            assertThat(sparse.get(i, j)).isEqualTo(dense[i][j]);
          }
        }
      }
    }
    assertThat(budget.usedBytes()).isZero();
  }

  @Test
  void aRefusedRowLeavesTheBuilderUsable() {
    MemoryBudget budget = MemoryBudget.of(20_000);
    try (CsrMatrix.Builder builder = CsrMatrix.builder(Precision.F64, 3, budget)) {
      builder.addRow(new int[] {2}, new double[] {7});
      assertThatThrownBy(() -> builder.addRow(new int[] {0, 3}, new double[] {1, 1}))
          .hasMessage("row 1 has index 3, outside the 3 columns");
      assertThatThrownBy(() -> builder.addRow(new int[5000], new double[5000]))
          .isInstanceOf(MemoryBudgetException.class);
      try (CsrMatrix sparse = builder.build()) {
        assertThat(sparse.rows()).isEqualTo(1);
        assertThat(sparse.entries()).isEqualTo(1);
        assertThat(sparse.get(0, 2)).isEqualTo(7);
      }
      assertThatThrownBy(builder::build).isInstanceOf(IllegalStateException.class);
    }
    assertThat(budget.usedBytes()).isZero();
  }

  @Test
  void closingAnUnbuiltBuilderFreesItsRows() {
    MemoryBudget budget = MemoryBudget.of(1 << 20);
    try (CsrMatrix.Builder builder = CsrMatrix.builder(Precision.F64, 3, budget)) {
      builder.addRow(new int[] {1}, new double[] {1});
      assertThat(budget.usedBytes()).isPositive();
    }
    assertThat(budget.usedBytes()).isZero();
  }
}

package io.lowspan.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MatrixTest {
  @Test
  void longRowsStartOnCacheLines() {
    try (Matrix matrix = Matrix.allocate(Precision.F32, 3, 37)) {
      assertThat(matrix.row(2).segment().address() % 64).isZero();
      assertThat(matrix.get(2, 36)).isZero();
    }
  }

  @Test
  void closingRefundsOnceAndLaterUseThrows() {
    MemoryBudget budget = MemoryBudget.of(1000);
    Matrix matrix = Matrix.allocate(Precision.F64, 10, 10, budget);
    MatrixView view = matrix.transposed();
    assertThat(budget.usedBytes()).isEqualTo(800);
    matrix.close();
    matrix.close();
    assertThat(budget.usedBytes()).isZero();
    assertThat(budget.peakBytes()).isEqualTo(800);
    assertThatThrownBy(() -> view.get(0, 0)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aRefusalNamesTheMatrixAndBothSizes() {
    MemoryBudget budget = MemoryBudget.of(1 << 20);
    assertThatThrownBy(() -> Matrix.allocate(Precision.F64, 1 << 20, 1, budget))
        .isInstanceOfSatisfying(
            MemoryBudgetException.class, e -> assertThat(e.neededBytes()).isEqualTo(8 << 20))
        .hasMessageContainingAll("1048576 x 1 F64", "8.0 MiB", "1.0 MiB");
    assertThatThrownBy(() -> Matrix.allocate(Precision.F64, Integer.MAX_VALUE, Integer.MAX_VALUE))
        .isInstanceOf(MemoryBudgetException.class);
    assertThat(budget.usedBytes()).isZero();
  }

  @Test
  void aRefusalByTheSystemChargesNothing() {
    MemoryBudget unlimited = MemoryBudget.of(Long.MAX_VALUE);
    assertThatThrownBy(() -> Matrix.allocate(Precision.F64, 1 << 29, 1 << 29, unlimited))
        .isInstanceOf(MemoryBudgetException.class)
        .hasMessageContaining("system refused");
    assertThat(unlimited.usedBytes()).isZero();
  }

  @Test
  void concurrentAllocationsNeverPassTheLimit() {
    MemoryBudget budget = MemoryBudget.of(8000);
    try (Workspace workspace = Workspace.shared(budget)) {
      long granted = IntStream.range(0, 500).parallel().filter(_ -> fits(workspace)).count();
      assertThat(granted).isEqualTo(100);
    }
    assertThat(budget.usedBytes()).isZero();
  }

  private static boolean fits(Workspace workspace) {
    try {
      return workspace.matrix(Precision.F64, 10, 1).rows() == 10;
    } catch (MemoryBudgetException e) {
      return false;
    }
  }
}

package io.lowspan.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class MatrixViewTest {
  @Test
  void arraysAreReadByRowsOrColumnsAndWrittenInPlace() {
    double[] values = {1, 2, 3, 4, 5, 6};
    assertThat(MatrixView.of(values, 2, 3).get(1, 0)).isEqualTo(4);
    assertThat(MatrixView.of(values, 2, 3, Order.BY_COLUMNS).get(1, 0)).isEqualTo(2);
    MatrixView.of(values, 2, 3).transposed().block(1, 1, 2, 1).set(1, 0, -1);
    assertThat(values).containsExactly(1, 2, 3, 4, 5, -1);
    float[] floats = new float[2];
    MatrixView.of(floats).set(1, 0, 0.1);
    assertThat(floats).containsExactly(0, 0.1f);
  }

  @Test
  void shapesThatDoNotFitAreRefused() {
    MemorySegment six = MemorySegment.ofArray(new double[6]);
    assertThatThrownBy(() -> MatrixView.of(new double[5], 2, 3)).hasMessageContaining("5 elements");
    assertThatThrownBy(() -> MatrixView.of(six, Precision.F64, 2, 3, Order.BY_ROWS, 2))
        .hasMessageContaining("stride of 2");
    assertThatThrownBy(() -> MatrixView.of(six, Precision.F64, 3, 1, Order.BY_ROWS, Long.MAX_VALUE))
        .hasMessageContaining("does not fit");
    assertThatThrownBy(() -> MatrixView.of(six, Precision.F64, -1, 3))
        .hasMessageContaining("-1 x 3");
    MatrixView view = MatrixView.of(six, Precision.F64, 2, 3);
    assertThatThrownBy(() -> view.block(1, 1, 1, 3)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> view.get(0, 3)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(view.block(2, 3, 0, 0).segment().byteSize()).isZero();
  }

  @Test
  void overlapAgreesWithListingEveryByte() {
    SplittableRandom random = new SplittableRandom(1);
    try (Workspace workspace = Workspace.confined(MemoryBudget.process())) {
      MemorySegment heap = MemorySegment.ofArray(new double[100]);
      for (MemorySegment memory : new MemorySegment[] {workspace.allocate(800, "test"), heap}) {
        for (int trial = 0; trial < 20_000; trial++) {
          MatrixView a = randomView(memory, random);
          MatrixView b = randomView(trial % 2 == 0 ? memory : memory.asReadOnly(), random);
          assertThat(a.overlaps(b))
              .as("trial %d", trial)
              .isEqualTo(bytes(a, memory).intersects(bytes(b, memory)));
        }
      }
    }
    assertThat(MatrixView.of(new double[4]).overlaps(MatrixView.of(new double[4]))).isFalse();
  }

  private static MatrixView randomView(MemorySegment memory, SplittableRandom random) {
    int lines = random.nextInt(5);
    int length = random.nextInt(5);
    MatrixView view =
        MatrixView.of(
            memory.asSlice(4L * random.nextInt(40)),
            random.nextBoolean() ? Precision.F32 : Precision.F64,
            lines,
            length,
            Order.BY_ROWS,
            (long) length + random.nextInt(8));
    return random.nextBoolean() ? view : view.transposed();
  }

  private static BitSet bytes(MatrixView view, MemorySegment memory) {
    BitSet used = new BitSet();
    int size = view.precision().bytes();
    for (int i = 0; i < view.rows(); i++) {
      for (int j = 0; j < view.columns(); j++) {
        long element = i * view.rowStride() + j * view.columnStride();
        int at = (int) (view.segment().address() - memory.address() + element * size);
        used.set(at, at + size);
      }
    }
    return used;
  }
}

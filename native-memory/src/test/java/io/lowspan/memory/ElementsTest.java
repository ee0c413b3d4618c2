package io.lowspan.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ElementsTest {
  @ParameterizedTest
  @EnumSource
  void arraysGoByRowsWhateverTheStorage(Precision precision) {
    try (Matrix matrix =
        Matrix.copyOf(precision, new double[][] {{1, 2, 3, 4, 5}, {6, 7, 8, 9, 10}})) {
      assertThat(matrix.toArray()).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
      assertThat(matrix.transposed().toArray()).containsExactly(1, 6, 2, 7, 3, 8, 4, 9, 5, 10);
      matrix.block(0, 1, 2, 2).transposed().copyFrom(new float[] {-1, -2, -3, -4});
      matrix.column(4).fill(0.5);
      float[] floats = new float[10];
      matrix.copyTo(floats);
      assertThat(floats).containsExactly(1, -1, -3, 4, 0.5f, 6, -2, -4, 9, 0.5f);
      matrix.transposed().setIdentity();
      matrix.block(0, 3, 2, 2).diagonal().copyFrom(new double[] {7, 8});
      double[][] rows = new double[2][5];
      matrix.copyTo(rows);
      assertThat(rows).isDeepEqualTo(new double[][] {{1, 0, 0, 7, 0}, {0, 1, 0, 0, 8}});
      assertThat(matrix.diagonal().overlaps(matrix.block(0, 1, 1, 4))).isFalse();
      assertThat(matrix.diagonal().overlaps(matrix.column(1))).isTrue();
    }
  }

  @Test
  void aPartOfAnArrayIsViewedInPlace() {
    double[] values = {0, 1, 2, 3, 4, 5};
    MatrixView.of(values, 1, 2, 2).column(1).fill(9);
    assertThat(values).containsExactly(0, 1, 9, 3, 9, 5);
    MatrixView.of(values, 2, 3).transposed().copyTo(values);
    assertThat(values).containsExactly(0, 3, 1, 9, 9, 5);
    assertThat(MatrixView.of(new float[] {1, 2, 3}, 2, 1, 1).get(0, 0)).isEqualTo(3);
    assertThatThrownBy(() -> MatrixView.of(values, 3, 2, 2)).hasMessageContaining("does not fit");
    assertThatThrownBy(() -> MatrixView.of(values, -1, 1, 1)).hasMessageContaining("no offset -1");
    assertThatThrownBy(() -> MatrixView.of(values).copyFrom(new double[5]))
        .hasMessage("an array of 5 elements is not a 6 x 1 F64 matrix");
    assertThatThrownBy(() -> Matrix.copyOf(Precision.F64, new double[][] {{1}, {1, 2}}))
        .hasMessage("row 1 has 2 elements, not 1");
  }

  @Test
  void textShowsTheCornersAndNeverThrows() {
    assertThat(MatrixView.of(new float[] {0.1f, -200, 1e-9f, Float.NaN}, 2, 2))
        .hasToString("2 x 2 F32 matrix\n   0.1  -200\n  1E-9   NaN");
    assertThat(MatrixView.of(IntStream.range(0, 30).asDoubleStream().toArray(), 1, 30))
        .hasToString("1 x 30 F64 matrix\n    0    1    2    3  ...   26   27   28   29");
    Matrix closed = Matrix.allocate(Precision.F64, 2, 2);
    closed.close();
    assertThat(closed).hasToString("2 x 2 F64 matrix");
  }
}

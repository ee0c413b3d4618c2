package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SparseBlasTest extends KernelTest {
  @ParameterizedTest
  @EnumSource
  void bothDirectionsMatchTheDenseProduct(Precision precision) {
    for (int width = 0; width <= 34; width++) {
      check(pick(0, 1, 7, 300), pick(0, 1, 30, 30), width, precision);
      check(9, 11, width, precision);
    }
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void severalSlices(Precision precision) {
    check(9001, 100, 1, precision);
    check(9001, 100, 10, precision);
  }

  @Test
  void mismatchedShapesAreRefused() {
    try (CsrMatrix a = sparse(Reference.identity(3), Precision.F64)) {
      assertThatThrownBy(() ->
              SparseBlas.multiply(
                  1, a, MatrixView.of(new double[2]), 0, MatrixView.of(new double[3])))
          .hasMessageContaining("X must be 3 x 1");
    }
  }

  static CsrMatrix sparse(Reference dense, Precision precision) {
    try (CsrMatrix.Builder builder = CsrMatrix.builder(precision, dense.columns)) {
      for (int i = 0; i < dense.rows; i++) {
        int row = i;
        int[] indices =
            IntStream.range(0, dense.columns).filter(j -> dense.get(row, j) != 0).toArray();
        builder.addRow(
            indices, IntStream.of(indices).mapToDouble(j -> dense.get(row, j)).toArray());
      }
      return builder.build();
    }
  }

  private void check(int rows, int columns, int width, Precision precision) {
    Reference whole =
        new Reference(
            rows + 2,
            columns,
            (i, _) -> (i % 5 != 3 && random.nextInt(3) == 0) ? random.nextFloat(-1, 1) : 0);
    Reference block = new Reference(rows, columns, (i, j) -> whole.get(i + 1, j));
    try (CsrMatrix owner = sparse(whole, precision)) {
      CsrView view = owner.rowBlock(1, rows);
      for (boolean transposed : new boolean[] {false, true}) {
        Reference a = transposed ? block.transposed() : block;
        Precision dense = random.nextInt(3) == 0 ? Precision.F32 : Precision.F64;
        double beta = pickScalar(0, 1.25);
        Reference x = Reference.random(a.columns, width, random);
        Reference y = Reference.random(a.rows, width, random);
        Operand in = new Operand(x, dense, random);
        Operand out =
            beta == 0 ? Operand.blank(a.rows, width, dense, random) : new Operand(y, dense, random);
        if (transposed) {
          SparseBlas.multiplyTransposed(0.75, view, in.view, beta, out.view, context);
        } else {
          SparseBlas.multiply(0.75, view, in.view, beta, out.view, context);
        }
        assertThat(
                out.result()
                    .errorRatio(
                        a.times(x).scale(0.75).plus(beta, y),
                        a.abs().times(x.abs()).plus(beta, y.abs()),
                        dense))
            .as("%s, %s to %s", view, in, out)
            .isLessThan(16);
        in.assertUnchanged();
      }
    }
  }
}

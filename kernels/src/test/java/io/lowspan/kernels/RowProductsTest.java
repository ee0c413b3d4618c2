package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.kernels.internal.array.RowProducts;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RowProductsTest extends KernelTest {
  @Test
  void anyNumberOfVectorsIsExactOnIntegers() {
    RowProducts products = new RowProducts();
    for (int outputs = 1; outputs <= 11; outputs++) {
      for (int count : new int[] {5, 32, 77}) {
        double[] row = integers(count + 2);
        double[][] vectors = new double[outputs][];
        Arrays.setAll(vectors, _ -> integers(count + 3));
        double[] out = integers(outputs);
        double[] expected = out.clone();
        for (int c = 0; c < outputs; c++) {
          for (int j = 0; j < count; j++) {
            expected[c] += row[j] * vectors[c][3 + j];
          }
        }
        products.add(row, count, vectors, 3, out);
        assertThat(out).isEqualTo(expected);
      }
    }
  }

  private double[] integers(int count) {
    return random.ints(count, -9, 10).asDoubleStream().toArray();
  }
}

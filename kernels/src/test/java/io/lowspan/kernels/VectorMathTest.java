package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VectorMathTest extends KernelTest {
  private static final double[] SPECIAL = {
    0,
    -0.0,
    1,
    -1,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    Double.MIN_VALUE,
    Double.MAX_VALUE,
    -Double.MAX_VALUE,
    Float.MIN_VALUE,
    Float.MAX_VALUE,
    709.78,
    709.79,
    -745.1,
    -745.2,
    88.72,
    88.73,
    -103.9,
    -104,
    1e20,
    -1e20
  };

  @ParameterizedTest
  @EnumSource
  void exp(Precision precision) {
    double reach = precision == Precision.F32 ? 110 : 760;
    check(VectorMath::exp, StrictMath::exp, precision, () -> random.nextDouble(-reach, reach));
    check(
        VectorMath::exp,
        StrictMath::exp,
        precision,
        () -> random.nextGaussian() * pickScalar(1, 1e-3, 1e-9));
  }

  @ParameterizedTest
  @EnumSource
  void log(Precision precision) {
    int reach = precision == Precision.F32 ? 150 : 1075;
    check(
        VectorMath::log,
        StrictMath::log,
        precision,
        () -> Math.scalb(random.nextDouble(1, 2), random.nextInt(-reach, reach)));
    check(
        VectorMath::log,
        StrictMath::log,
        precision,
        () -> 1 + random.nextGaussian() * pickScalar(0.5, 1e-3, 1e-7));
  }

  @ParameterizedTest
  @EnumSource
  void cos(Precision precision) {
    check(
        VectorMath::cos,
        StrictMath::cos,
        precision,
        () -> random.nextGaussian() * pickScalar(1, 10, 4000, 6e7, 1e15));
    check(
        VectorMath::cos,
        StrictMath::cos,
        precision,
        () -> random.nextInt(pick(10, 2600, 40_000_000)) * (Math.PI / 2));
  }

  private void check(
      BiConsumer<MatrixView, MatrixView> function,
      DoubleUnaryOperator oracle,
      Precision precision,
      DoubleSupplier arguments) {
    for (int columns : new int[] {1, 23, 64, 5000}) {
      int rows = Math.max(SPECIAL.length, 3000 / columns) / (columns > 100 ? 7 : 1);
      Reference x =
          new Reference(
                  rows,
                  columns,
                  (i, j) -> (j == 0 && i < SPECIAL.length) ? SPECIAL[i] : arguments.getAsDouble())
              .rounded(precision);
      Operand input = new Operand(x, precision, random);
      Operand output =
          random.nextBoolean() ? input : Operand.blank(rows, columns, precision, random);
      function.accept(input.view, output.view);
      double[] values = x.flat();
      double[] results = output.result().flat();
      for (int i = 0; i < values.length; i++) {
        double exact = oracle.applyAsDouble(values[i]);
        double nearest = precision == Precision.F32 ? (float) exact : exact;
        double ulp = precision == Precision.F32 ? Math.ulp((float) exact) : Math.ulp(exact);
        if (!Double.isFinite(nearest) || !(Math.abs(results[i] - exact) <= 2 * ulp)) {
          assertThat(Double.valueOf(results[i]))
              .as("at %s", values[i])
              .isEqualTo(Double.valueOf(nearest));
        }
      }
    }
  }
}

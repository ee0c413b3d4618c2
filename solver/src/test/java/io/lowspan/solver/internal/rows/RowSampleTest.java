package io.lowspan.solver.internal.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class RowSampleTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 4})
  void sumsOverEachResidueOfTheRowsAreKept(double spread) {
    double[] curvature =
        new Random(1).doubles(60_000).map(u -> Math.exp(spread * Math.log(u))).toArray();
    RowSample sample = RowSample.draw(curvature, 6000);
    assertThat(sample.rows()).isSorted().hasSizeBetween(5400, 6600);
    for (int period : new int[] {1, 2, 10}) {
      double all =
          IntStream.range(0, 60_000 / period).mapToDouble(i -> curvature[i * period]).sum();
      double drawn =
          IntStream.range(0, sample.rows().length)
              .filter(s -> sample.rows()[s] % period == 0)
              .mapToDouble(s -> sample.weights()[s])
              .sum();
      assertThat(drawn).isCloseTo(all, withinPercentage(10));
    }
  }

  @Test
  void aFewRowsWithCurvatureAreTakenAsTheyAre() {
    double[] curvature = new double[1000];
    curvature[3] = 0.25;
    curvature[999] = 1e-9;
    RowSample sample = RowSample.draw(curvature, 10);
    assertThat(sample.rows()).containsExactly(3, 999);
    assertThat(sample.weights()).containsExactly(0.25, 1e-9);
    Arrays.fill(curvature, 0);
    assertThat(RowSample.draw(curvature, 10).rows()).isEmpty();
  }
}

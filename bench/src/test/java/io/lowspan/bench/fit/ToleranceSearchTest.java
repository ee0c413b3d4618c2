package io.lowspan.bench.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ToleranceSearchTest {
  private final ToleranceSearch search = new ToleranceSearch();

  private List<Double> boundsTried(double first, DoubleUnaryOperator boundAt) {
    List<Double> bounds = new ArrayList<>();
    OptionalDouble tolerance = OptionalDouble.of(first);
    while (tolerance.isPresent()) {
      bounds.add(boundAt.applyAsDouble(tolerance.getAsDouble()));
      assertThat(bounds).hasSizeLessThan(12);
      tolerance = search.next(tolerance.getAsDouble(), bounds.getLast());
    }
    return bounds;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-7, 1e-5})
  void aProportionalBoundTakesTwoTries(double first) {
    List<Double> bounds = boundsTried(first, tolerance -> 3e4 * tolerance);
    assertThat(bounds).hasSize(2);
    assertThat(bounds.getLast()).isBetween(5e-4, 1e-3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-10, 1e-7, 1e-6})
  void newtonsJumpsLeadToItsFirstPassingStep(double first) {
    assertThat(
            boundsTried(
                first, tolerance -> tolerance > 5e-8 ? 2e-3 : tolerance > 5e-10 ? 2e-5 : 1e-9))
        .contains(2e-5);
    assertThat(search.stalled()).isFalse();
  }

  @Test
  void aFloorIsAStall() {
    assertThat(boundsTried(1e-7, tolerance -> Math.max(5e-3, 3e4 * tolerance))).hasSize(3);
    assertThat(search.stalled()).isTrue();
  }
}

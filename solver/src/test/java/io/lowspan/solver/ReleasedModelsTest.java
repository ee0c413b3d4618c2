package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * A file of each kind of model in format version 1 must give these scores for good. Never rewrite
 * one.
 */
final class ReleasedModelsTest {
  static final double[] ROW = {0.5, -1, 2, 0, 0.25, 1.5};
  static final Kernel OWN = Kernel.of("own", (a, b) -> Math.pow(1 + Data.dot(a, b), 2));

  @ParameterizedTest
  @CsvFileSource(resources = "version-1/scores.csv", numLinesToSkip = 1)
  void opensFromTheClassPathAndScoresAsItDid(String kind, String classes, String scores)
      throws IOException {
    try (InputStream in = getClass().getResourceAsStream("version-1/" + kind + ".lowspan")) {
      Model model = Model.load(in, OWN);
      assertThat(model.classes().toString()).isEqualTo(classes);
      assertThat(model.metadata()).containsEntry("kind", kind);
      assertThat(model.report().converged()).isTrue();
      assertThat(model.scores(ROW))
          .containsExactly(
              Arrays.stream(scores.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
              within(1e-12));
    }
  }
}

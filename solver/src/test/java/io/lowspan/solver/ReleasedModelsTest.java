package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * A file of each kind of model in each format version must give these scores for good. Never
 * rewrite one.
 */
final class ReleasedModelsTest {
  static final double[] ROW = {0.5, -1, 2, 0, 0.25, 1.5};
  static final Kernel OWN = Kernel.of("own", (a, b) -> Math.pow(1 + Data.dot(a, b), 2));

  /** Of the models that have a schema. */
  static final Map<String, Object> RAW_ROW =
      Map.of(
          "age",
          "NA",
          "plan",
          "PRO",
          "active",
          true,
          "joined",
          "2021-03-05 14:00",
          "note",
          "slow support and a high bill",
          "years",
          2.5);

  @ParameterizedTest
  @CsvFileSource(resources = "version-1/scores.csv", numLinesToSkip = 1)
  void formatOneScoresAsItDid(String kind, String classes, String scores) throws IOException {
    check("version-1/", kind, classes, scores);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "version-2/scores.csv", numLinesToSkip = 1)
  void formatTwoScoresAsItDid(String kind, String classes, String scores) throws IOException {
    check("version-2/", kind, classes, scores);
  }

  private void check(String folder, String kind, String classes, String scores) throws IOException {
    try (InputStream in = getClass().getResourceAsStream(folder + kind + ".lowspan")) {
      Model model = Model.load(in, OWN);
      assertThat(model.classes().toString()).isEqualTo(classes);
      assertThat(model.metadata()).containsEntry("kind", kind);
      assertThat(model.report().stopReason())
          .isEqualTo(kind.equals("imported") ? StopReason.IMPORTED : StopReason.CONVERGED);
      assertThat(model.schema().hasNames() ? model.predict(RAW_ROW).scores() : model.scores(ROW))
          .containsExactly(
              Arrays.stream(scores.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
              within(1e-12));
    }
  }
}

package io.lowspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PredictTest extends CommandFixture {
  @Test
  void anExactLineIsRecoveredAcrossSeveralBlocks() throws IOException {
    double[][] line = table(5000, 2, 1, r -> 3 * r[0] - 2 * r[1] + 5);
    save("line", line);
    ok("train @line --lambda 1e-10 --model @model --tolerance 1e-4");
    assertThat(ok("predict @model @line").column(0))
        .containsExactly(Arrays.stream(line).mapToDouble(row -> row[2]).toArray(), within(1e-6));

    Arrays.stream(line, 0, 1250).forEach(row -> row[2] += 4);
    save("shifted", line);
    Outcome measured = ok("evaluate @model @shifted --json");
    assertThat(measured.number("rmse")).isCloseTo(2, within(1e-6));
    assertThat(measured.number("mae")).isCloseTo(1, within(1e-6));
  }

  @Test
  void severalTargetsGetAColumnEach() throws IOException {
    double[][] table = table(50, 2, 2, r -> -r[0]);
    save("table", columns(table, 0, 1, 2, 1));
    ok("train @table --target 3-4 --lambda 1e-9 --model @model");
    Outcome predicted = ok("predict @model @table");
    assertThat(predicted.lines().getFirst()).isEqualTo("prediction1,prediction2");
    assertThat(predicted.column(0)[7]).isCloseTo(-table[7][0], within(1e-3));
    assertThat(predicted.column(1)[7]).isCloseTo(table[7][1], within(1e-3));
  }

  @Test
  void dataMayComeWithOrWithoutTheTargetAndIgnoredColumns() throws IOException {
    double[][] table = table(80, 3, 3, r -> r[0] + r[2] > 0 ? 1 : 0);
    save("full", columns(table, 0, 3, 1, 2));
    save("no-target", columns(table, 0, 1, 2));
    save("features", columns(table, 0, 2));
    ok("train @full --target 2 --ignore 3 --model @model");
    Outcome expected = ok("predict @model @features --scores");
    Arrays.stream(table).forEach(row -> row[3] = Double.NaN);
    save("unlabelled", columns(table, 0, 3, 1, 2));
    for (String file : List.of("@full", "@no-target", "@unlabelled")) {
      assertThat(ok("predict @model --scores " + file).column(1))
          .containsExactly(expected.column(1), within(1e-12));
    }
    assertThat(ok("evaluate @model @full --json").number("errorRate")).isLessThan(0.1);
  }

  @Test
  void wordsSurviveAndProbabilitiesAreNamedByClass() throws IOException {
    save("points", new double[][] {{4, 0}, {5, 0}, {0, 4}, {0, 5}, {-4, -4}, {-5, -5}});
    saveLines("words", List.of("été", "été", "a,b", "a,b", "z", "z"));
    ok("train @points --labels @words --model @model");
    assertThat(ok("predict @model @points").lines())
        .containsExactly("prediction", "été", "été", "\"a,b\"", "\"a,b\"", "z", "z");
    ok("predict @model @points --probabilities --output @out.csv");
    assertThat(folder.resolve("out.csv"))
        .content(UTF_8)
        .startsWith("prediction,\"a,b\",z,été\nété,0.0");

    saveLines("other", List.of("été", "z", "a,b", "a,b", "z", "new"));
    Outcome measured = ok("evaluate @model @points --labels @other --json");
    assertThat(measured.number("errorRate")).isEqualTo(2 / 6.0);
    assertThat(measured.err()).contains("'new' in row 6");
  }

  @Test
  void probabilitiesAreTheSigmoidOfScoresAndObeyTheThreshold() throws IOException {
    save("data", table(200, 2, 4, r -> r[0] + r[2] > 0 ? 7 : 3));
    ok("train @data --positive 3 --model @model");
    Outcome scored = ok("predict @model @data --scores");
    Outcome cut = ok("predict @model @data --probabilities --threshold 0.8");
    assertThat(List.of(scored.lines().getFirst(), cut.lines().getFirst()))
        .containsExactly("prediction,3", "prediction,3,7");
    double[] chance =
        Arrays.stream(scored.column(1)).map(score -> 1 / (1 + Math.exp(-score))).toArray();
    assertThat(cut.column(1)).containsExactly(chance, within(1e-12));
    assertThat(cut.column(0))
        .contains(3, 7)
        .containsExactly(
            IntStream.range(0, 200).mapToDouble(i -> chance[i] >= 0.8 ? 3 : 7).toArray());
  }
}

package io.lowspan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.solver.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainTest extends CommandFixture {
  private final double[][] binary = table(300, 4, 1, r -> r[0] - r[1] + r[4] > 0 ? 1 : 0);

  @BeforeEach
  void saveData() throws IOException {
    save("binary", binary);
    save("counts", table(300, 4, 2, r -> Math.floor(Math.exp(2 + r[0] + r[4] / 4))));
  }

  private Model model(String line) throws IOException {
    ok(line + " --model @model");
    return Model.load(folder.resolve("model"));
  }

  @Test
  void twoPointsGiveTheKnownOptimum() throws IOException {
    save("two", new double[] {1, 1}, new double[] {-1, -1});
    String line = "train @two --no-intercept --tolerance 1e-9 ";
    assertThat(model(line + "--lambda 1e-2").coefficients(0)[0])
        .isCloseTo(3.359275045, within(1e-7));
    assertThat(model(line + "--cost 50 --positive -1").coefficients(0)[0])
        .isCloseTo(-3.359275045, within(1e-7));
  }

  @Test
  void heartScaleGivesScikitLearnsObjective() throws IOException {
    List<String> lines = Files.readAllLines(sample("formats/libsvm/heart_scale", "text"));
    double[][] table = new double[lines.size()][14];
    for (int row = 0; row < table.length; row++) {
      String[] words = lines.get(row).strip().split("[ :]", -1);
      table[row][0] = Double.parseDouble(words[0]);
      for (int i = 1; i < words.length; i += 2) {
        table[row][Integer.parseInt(words[i])] = Double.parseDouble(words[i + 1]);
      }
    }
    save("heart", table);
    Outcome fit =
        ok("train @heart --target 1 --no-intercept --tolerance 1e-8 --test @heart --json");
    assertThat(fit.number("objective")).isCloseTo(0.363802961141, within(1e-11));
    assertThat(fit.number("test.errorRate")).isEqualTo(44 / 270.0);
  }

  @Test
  void jsonHoldsThePromisedKeysAndNothingElseIsPrinted() {
    Outcome fit = ok("train @binary --json --test @binary");
    assertThat(fit.lines()).hasSize(1);
    assertThat(fit.err()).isEmpty();
    assertThat(Stream.of("rows", "columns", "converged", "stopReason").map(fit::value))
        .containsExactly(300, 4, true, "converged");
    assertThat(fit.number("errorBound")).isBetween(0.0, 1e-3);
    assertThat(fit.number("lambda")).isEqualTo(1 / 300.0);
    for (String key :
        "absoluteErrorBound objective rounds sketchSize seconds.read seconds.features seconds.fit test.errorRate"
            .split(" ", -1)) {
      assertThat(fit.number(key)).as(key).isNotNegative();
    }
  }

  @Test
  void choicesArePrintedTheSameInEveryLocale() {
    Locale usual = Locale.getDefault();
    try {
      Locale.setDefault(Locale.forLanguageTag("tr"));
      assertThat(ok("train @binary --loss LOGISTIC --lambda 0.25 --precision F32").out())
          .contains(
              "300 rows x 4 columns, f32", "logistic loss, lambda 0.25", "1 is positive", "refine")
          .doesNotContainPattern("\\d,\\d");
    } finally {
      Locale.setDefault(usual);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "@binary, logistic, errorRate",
    "@counts, squared, rmse",
    "@binary --loss hinge, hinge, errorRate",
    "@binary --loss squared-hinge --class-weight balanced --scale standard, squared-hinge, errorRate",
    "@counts --loss huber --delta 2 --sketch none, huber, rmse",
    "@counts --loss quantile --quantile 0.9, quantile, rmse",
    "@counts --loss poisson --sketch sparse --sketch-size 2, poisson, rmse",
    "@binary --features fourier:50 --method one-shot --sketch-size 40 --power 1, logistic, errorRate"
  })
  void everyLossTrainsAndIsTestedOnAHoldout(String options, String loss, String measure) {
    Outcome fit = ok("train --json --holdout 0.2 " + options);
    assertThat(Stream.of("loss", "rows", "test.rows").map(fit::value))
        .containsExactly(loss, 240, 60);
    assertThat(fit.number("test." + measure)).isBetween(0.0, measure.equals("rmse") ? 30 : 0.4);
  }

  @Test
  void heldOutRowsDoNotReachTheFit() throws IOException {
    save("noise", table(100, 200, 3, r -> r[200] > 0 ? 1 : 0));
    assertThat(ok("train @noise --json --test @noise").number("test.errorRate")).isZero();
    assertThat(ok("train @noise --json --holdout 0.5").number("test.errorRate"))
        .isGreaterThan(0.25);
  }

  @Test
  void weightsEqualRepeatedAndDroppedRowsFromAColumnOrAFile() throws IOException {
    double[][] weighted = columns(binary, 0, 0, 1, 2, 3, 4);
    for (int row = 0; row < weighted.length; row++) {
      weighted[row][0] = row < 50 ? 2 : row < 200 ? 1 : 0;
    }
    save("weighted", weighted);
    save("weights", columns(weighted, 0));
    save(
        "repeated",
        Stream.concat(Arrays.stream(binary, 0, 50), Arrays.stream(binary))
            .toArray(double[][]::new));
    String train = "train --tolerance 1e-9 --scale standard ";
    double[] expected = model(train + "@repeated --rows 250").coefficients(0);
    assertThat(model(train + "@weighted --weights 1").coefficients(0))
        .containsExactly(expected, within(1e-7));
    assertThat(model(train + "@binary --weights @weights").coefficients(0))
        .containsExactly(expected, within(1e-7));
  }

  @Test
  void aMissedToleranceExitsWith3AndStillWritesTheModel() throws IOException {
    Outcome fit =
        run("train @binary --sketch-size 1 --max-rounds 1 --tolerance 1e-12 --model @model --json");
    assertThat(fit.status()).isEqualTo(3);
    assertThat(fit.value("converged")).isEqualTo(false);
    assertThat(fit.err()).hasLineCount(1);
    assertThat(Model.load(folder.resolve("model")).report().converged()).isFalse();
    assertThat(ok("predict @model @binary").err()).contains("missed the tolerance");
  }

  @Test
  void theBarIsDrawnOnlyOnATerminalAndErased() {
    assertThat(run("train @binary", 80).err()).contains("solving").endsWith("\r\033[K");
    assertThat(run("train @binary --quiet", 80).err()).isEmpty();
  }

  @Test
  void tuneChoosesTheLambdaThatGeneralises() throws IOException {
    save("wide", table(120, 90, 4, r -> r[0] + r[1] + 2 * r[90]));
    Outcome tuned = ok("tune @wide --lambdas 1e-6,1,1e4 --json");
    assertThat(tuned.number("lambda")).isEqualTo(1);
    assertThat(tuned.number("validation.rmse")).isBetween(1.8, 2.8);
    assertThat(tuned.number("objective"))
        .isCloseTo(ok("train @wide --lambda 1 --json").number("objective"), within(1e-5));
  }

  @Test
  void tuneReportsTheErrorRateWhateverTheMetric() {
    Outcome tuned = ok("tune @binary --metric AUC --split time --folds 3 --holdout 0.1 --json");
    assertThat(tuned.number("validation.errorRate")).isBetween(0.1, 0.35);
    assertThat((List<?>) tuned.value("validation.path")).hasSize(10);
    assertThat(ok("tune @binary").out()).containsOnlyOnce("best");
  }

  @Test
  void theDemosBoundFallsToItsTolerance() {
    Outcome demo = ok("demo");
    double[] bounds =
        demo.out()
            .lines()
            .filter(line -> line.matches(" +\\d+ .*"))
            .mapToDouble(line -> Double.parseDouble(line.strip().split(" +", -1)[1]))
            .toArray();
    assertThat(bounds).hasSizeGreaterThan(2);
    assertThat(bounds[bounds.length - 1]).isLessThanOrEqualTo(1e-9).isLessThan(bounds[0]);
    assertThat(demo.out()).containsPattern("result +converged");
  }

  @Test
  void infoNamesTheBackend() {
    assertThat(ok("info").out()).contains("backend", "why", "threads");
    assertThat(ok("info --json").number("threads"))
        .isEqualTo(Runtime.getRuntime().availableProcessors());
  }
}

package io.lowspan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.solver.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults that users of other libraries have met with files, from the file to the result. */
class FileCasesTest extends CommandFixture {
  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  @Test
  void heartScaleGivesScikitLearnsOptimumOrSaysThatItDoesNot() throws IOException {
    sample("formats/libsvm/heart_scale", "heart");
    Outcome fit =
        ok("train @heart --no-intercept --tolerance 1e-8 --test @heart --model @model --json");
    assertThat(fit.number("objective")).isCloseTo(0.363802961141, within(1e-11));
    assertThat(fit.number("test.accuracy")).isEqualTo(226.0 / 270);
    double[] best = Model.load(folder.resolve("model")).coefficients(0);
    assertThat(Arrays.copyOf(best, 3))
        .containsExactly(new double[] {0.350095, 0.679173, 1.157797}, within(1e-6));

    Outcome rough =
        run("train @heart --no-intercept --sketch-size 2 --max-rounds 1 --model @model --json");
    assertThat(rough.status()).isEqualTo(3);
    assertThat(rough.value("converged")).isEqualTo(false);
    double[] found = Model.load(folder.resolve("model")).coefficients(0);
    double error =
        Math.sqrt(IntStream.range(0, 13).mapToDouble(j -> Math.pow(found[j] - best[j], 2)).sum());
    assertThat(rough.number("absoluteErrorBound")).isGreaterThanOrEqualTo(error);
  }

  @Test
  void unscaledBreastCancerGivesScikitLearnsOptimum() throws IOException {
    sample("formats/csv/breast_cancer.csv", "cancer.csv");
    Outcome fit = ok("train @cancer.csv --scale none --tolerance 1e-7 --model @model --json");
    assertThat(fit.number("objective")).isCloseTo(0.094542374746, within(1e-11));
    assertThat(Model.load(folder.resolve("model")).intercept(0)).isCloseTo(28.08900, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "Longley, '', -3482258.63459582, 15.0618722713733",
    "Norris, '', -0.262323073774029, 1.00211681802045",
    "NoInt1, --no-intercept, 0, 2.07438016528926"
  })
  void aTinyPenaltyGivesNistsCertifiedLine(
      String name, String option, double intercept, double slope) throws IOException {
    sample("formats/nist/" + name + ".dat", "data");
    run("train @data --target y --loss squared --lambda 1e-14 --model @model " + option);
    Model model = Model.load(folder.resolve("model"));
    assertThat(model.intercept(0)).isCloseTo(intercept, within(1e-7 * Math.abs(intercept)));
    assertThat(model.coefficients(0)[0]).isCloseTo(slope, within(1e-7 * slope));
  }

  @ParameterizedTest
  @CsvSource({"1e-2, 3.359275045", "1e-8, 15.668996568"})
  void twoLibsvmRowsGiveTheKnownOptimum(String lambda, double optimum) throws IOException {
    write("two", "1 1:1\n-1 1:-1\n");
    ok("train @two --no-intercept --tolerance 1e-10 --model @model --lambda " + lambda);
    assertThat(Model.load(folder.resolve("model")).coefficients(0)[0])
        .isCloseTo(optimum, within(1e-8));
  }

  @Test
  void oneClassAndAFoldThatWouldLoseOneAreNamed() throws IOException {
    write("one.csv", "a,y\n1,cat\n2,cat\n4,cat\n");
    write("rare.csv", "a,y\n" + "1,cat\n2,dog\n".repeat(10) + "3,emu\n");
    assertThat(run("train @one.csv --model @model").err()).contains("cat");
    assertThat(run("tune @rare.csv --model @model").err()).contains("emu");
    assertThat(folder.resolve("model")).doesNotExist();
  }

  @Test
  void textLabelsSurviveEveryStep() throws IOException {
    sample("formats/csv/test-bom.csv", "bom.csv");
    for (String command : List.of("train", "tune --folds 3")) {
      assertThat(ok(command + " @bom.csv --model @model --json").value("classes"))
          .isEqualTo(List.of("baboon", "monkey"));
      assertThat(ok("inspect @model --json").value("columnNames"))
          .isEqualTo(List.of("A", "B", "C", "D"));
      List<String> lines = ok("predict @model @bom.csv --probabilities").lines();
      assertThat(lines).hasSize(7).startsWith("prediction,baboon,monkey");
      assertThat(lines.subList(1, 7)).allMatch(line -> line.matches("(baboon|monkey),.*"));
    }
  }

  @Test
  void aModelOfFiveLibsvmFeaturesTakesFewerAndMoreButNoOtherWidth() throws IOException {
    write("five", "1 1:1 5:2\n-1 2:1 3:4\n1 4:1\n");
    ok("train @five --model @model");
    Model model = Model.load(folder.resolve("model"));
    write("fewer", "1 1:1 3:1\n");
    assertThat(ok("predict @model @fewer --scores").column(1))
        .containsExactly(model.scores(new double[] {1, 0, 1, 0, 0}), within(1e-14));
    write("more", "1 1:1 9:1\n");
    Outcome more = ok("predict @model @more --scores");
    assertThat(more.column(1))
        .containsExactly(model.scores(new double[] {1, 0, 0, 0, 0}), within(1e-14));
    assertThat(more.err()).contains("ignored 1 index beyond the model's 5 columns");
    write("four.csv", "1,2,3,4\n");
    Outcome four = run("predict @model @four.csv");
    assertThat(four.status()).isEqualTo(1);
    assertThat(four.err()).contains("has 4 columns, but the model takes 5");
    assertThat(four.out()).isEmpty();
    for (String row : List.of("0 qid:0 1:520 2:3 # doc a:b", "1  1:1 \t2:2 \n\n\n", "-1\r\n")) {
      write("row", row);
      assertThat(ok("predict @model @row").lines()).hasSize(2);
    }
  }

  @Test
  void indexZeroIsAColumnAndDisorderIsNamed() throws IOException {
    sample("formats/libsvm/test-1.libsvm", "zero");
    Outcome zero = ok("inspect @zero --json");
    assertThat(List.of(zero.value("rows"), zero.value("columns"))).containsExactly(9, 7);
    assertThat(zero.number("values.sum")).isCloseTo(885.7, within(1e-10));
    sample("formats/libsvm/svmlight_invalid_order.txt", "order");
    assertThat(run("train @order").err()).containsPattern("order: line 1: index \\d+ follows");
    write("twice", "1 2:1 2:3");
    assertThat(run("train @twice").err()).contains("twice: line 1: index 2 follows index 2");
  }
}

package io.lowspan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.solver.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Exposure, selection, baselines, and what tells a user about a model. */
class ExplainingTest extends CommandFixture {
  @Test
  void claimsWithTheirExposureGiveGlumsDeviance() throws IOException {
    sample("tables/ins-train.csv.gz", "train.csv.gz");
    sample("tables/ins-test.csv.gz", "test.csv.gz");
    assertThat(
            ok("train @train.csv.gz --loss poisson --exposure Holders --categorical District --lambda 1e-6 --test @test.csv.gz --json")
                .number("test.deviance"))
        .isCloseTo(1.23, within(0.005));
  }

  /** With no feature that matters, the rate is the total count over the total exposure. */
  @Test
  void predictionsAreInProportionToTheExposure() throws IOException {
    saveLines("t.csv", List.of("id,x,years,claims", "=a,1,1,0", "b,1,2,5", "c,1,5,11"));
    ok("train @t.csv --ignore id --loss poisson --exposure years --model @m");
    Outcome predicted = ok("predict @m @t.csv --keep id,years");
    assertThat(predicted.lines().getFirst()).isEqualTo("id,years,prediction");
    assertThat(predicted.lines().get(1)).startsWith("'=a,1,");
    assertThat(predicted.column(2)).containsExactly(new double[] {2, 4, 10}, within(1e-6));
    assertThat(Model.load(folder.resolve("m")).predict(Map.of("x", 1, "years", 3)).value())
        .isCloseTo(6, within(1e-6));
    assertThat(run("train @t.csv --ignore id --loss gamma").err()).contains("row 1", "positive");
    assertThat(run("train @t.csv --ignore id --loss squared --exposure years").err())
        .contains("poisson");
    saveLines("idle.csv", List.of("x,years,y", "1,2,1", "2,0,0", "4,1,3"));
    assertThat(run("train @idle.csv --loss poisson --exposure years").err())
        .contains("idle.csv: row 2: the exposure must be positive");
    saveLines("short.csv", List.of("x", "1"));
    assertThat(run("predict @m @short.csv").err()).contains("years");
  }

  @Test
  void keptCellsStayWithTheirRowsWhenOneIsDropped() throws IOException {
    saveLines("t.csv", List.of("x,y", "1,2", "2,4", "3,6.5"));
    ok("train @t.csv --missing drop --model @m");
    saveLines("new.csv", List.of("id,x", "007,1", "008,", "\"a,b\",3"));
    assertThat(ok("predict @m @new.csv --keep id").lines())
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("id,prediction"),
            line -> assertThat(line).startsWith("007,2."),
            line -> assertThat(line).isEqualTo("008,\"\""),
            line -> assertThat(line).startsWith("\"a,b\",5."));
  }

  /** The columns are orthogonal, so the lasso takes lambda from each scaled slope. */
  @Test
  void coefficientsAreListedRawAndScaled() throws IOException {
    saveLines(
        "t.csv", List.of("big,small,y", "10,2,3.1", "10,-2,2.9", "-10,2,-2.9", "-10,-2,-3.1"));
    ok("train @t.csv --l1-ratio 1 --lambda 0.5 --gap-tolerance 1e-12 --model @m");
    List<String> lines = ok("inspect @m --coefficients").lines();
    Outcome features = new Outcome(0, String.join("\n", lines.subList(0, 3)), "");
    assertThat(lines.get(1)).startsWith("big,");
    assertThat(features.column(1)).containsExactly(new double[] {0.25, 0}, within(1e-9));
    assertThat(features.column(2)).containsExactly(new double[] {2.5, 0}, within(1e-9));
  }

  @Test
  void aModelThatOnlyRepeatsTheMajoritySaysSoAndAThresholdMovesIt() throws IOException {
    saveLines(
        "t.csv",
        Stream.concat(
                Stream.of("x,y"),
                IntStream.range(0, 40)
                    .mapToObj(i -> i / 20 + ".5," + (i == 0 || i >= 35 ? "yes" : "no")))
            .toList());
    ok("train @t.csv --lambda 1e-6 --model @m");
    assertThat(ok("evaluate @m @t.csv").out())
        .contains("accuracy 85.00% (baseline 85.00%)", "no better");
    Outcome lowered = ok("evaluate @m @t.csv --threshold 0.2 --json");
    assertThat(lowered.number("precision")).isEqualTo(0.25);
    assertThat(lowered.number("recall")).isCloseTo(5.0 / 6, within(1e-12));
  }

  @Test
  void tuneTriesRatiosAndItsReportKeepsTextAsText() throws IOException {
    List<String> lines = new ArrayList<>(List.of("<script>alert(1)</script>,b,c,d,e,f,y"));
    Arrays.stream(table(60, 6, 1, row -> 3 * row[0] + row[6]))
        .forEach(row ->
            lines.add(
                Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(","))));
    saveLines("t.csv", lines);
    ok("tune @t.csv --l1-ratio 0,1 --model @best");
    ok("tune @t.csv --l1-ratio 1 --one-standard-error --model @simple --report @page.html");
    Model simple = Model.load(folder.resolve("simple"));
    assertThat(Model.load(folder.resolve("best")).l1Ratio()).isEqualTo(1);
    assertThat(simple.lambda()).isGreaterThan(Model.load(folder.resolve("best")).lambda());
    assertThat(Arrays.stream(simple.coefficients(0)).filter(x -> x != 0).count()).isEqualTo(1);
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("&lt;script&gt;alert")
        .doesNotContain("<script>alert");
  }
}

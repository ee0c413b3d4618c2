package io.lowspan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With few options or none, a table gives a good model or a refusal that names the cause. */
@Tag("large")
class DefaultsTest extends CommandFixture {
  private final Random random = new Random(7);

  private void csv(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    saveLines(
        name, Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)).toList());
  }

  private void assertRefused(String line, String... causes) {
    Outcome outcome = run(line);
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.err()).contains(causes);
  }

  @Test
  void aFilledConstantStaysConstant() throws IOException {
    csv(
        "a.csv",
        "x,fee,y",
        70,
        i -> i % 9 + "," + (i % 5 == 0 ? "" : "9.99") + "," + (i % 9 + 0.5));
    saveLines("new.csv", List.of("x,fee", "4,9.99", "4,12.5"));
    ok("train @a.csv --missing mean --model @m");
    assertThat(ok("predict @m @new.csv").column(0))
        .containsExactly(new double[] {4.5, 4.5}, within(0.01));
  }

  @Test
  void wholeNumbersAreClassesOnlyOnEvidence() throws IOException {
    csv("counts.csv", "x,y", 64, i -> i % 7 + "," + Integer.numberOfTrailingZeros(i + 1));
    assertRefused("train @counts.csv", "counts or ratings", "--loss");
    csv("even.csv", "x,y", 60, i -> i % 7 + "," + i % 3);
    assertThat(ok("train @even.csv --json").value("loss")).isEqualTo("logistic");
    csv("x.csv", "x", 64, i -> "" + i % 7);
    csv("y.txt", "y", 64, i -> "" + Integer.numberOfTrailingZeros(i + 1));
    assertThat(ok("train @x.csv --labels @y.txt --json").value("loss")).isEqualTo("logistic");
  }

  @Test
  void imagesOfBytesAreDividedByTheirMaximum() throws IOException {
    ByteBuffer idx = ByteBuffer.allocate(16 + 10 * 4).putInt(0x803).putInt(10).putInt(2).putInt(2);
    IntStream.range(0, 40).forEach(_ -> idx.put((byte) random.nextInt()));
    Files.write(folder.resolve("images"), idx.array());
    csv("y.txt", "y", 10, i -> "" + i % 2);
    assertThat(ok("train @images --labels @y.txt --json").value("scale")).isEqualTo("max");
  }

  @Test
  void everyRowGetsALineAndLabelsStayAligned() throws IOException {
    csv("a.csv", "a,b,y", 20, i -> i + "," + i % 3 + "," + (i + 0.5));
    ok("train @a.csv --lambda 1e-9 --missing mean --model @m");
    saveLines("new.csv", List.of("a,b", "1,0", ",", "3,0"));
    assertThat(ok("predict @m @new.csv").column(0))
        .containsExactly(new double[] {1.5, 10, 3.5}, within(1e-3));
    assertThat(ok("predict @m @new.csv --missing drop").lines())
        .hasSize(4)
        .element(2)
        .isEqualTo("\"\"");
    for (List<String> labels : List.of(List.of("1.5", "99", "3.5"), List.of("1.5", "3.5"))) {
      saveLines("y.txt", labels);
      assertThat(ok("evaluate @m @new.csv --labels @y.txt --missing drop --json").number("rmse"))
          .isLessThan(1e-3);
    }
  }

  @Test
  void testDataIsGuardedAsTrainingDataIs() throws IOException {
    csv("a.csv", "x,y", 20, i -> i % 7 + "," + (i % 7 > 3 ? "left" : "stayed"));
    ok("train @a.csv --model @m");
    saveLines("other.csv", List.of("x,y", "1,bleibt", "6,geht"));
    assertRefused("evaluate @m @other.csv", "'bleibt', 'geht'", "'left', 'stayed'");
    saveLines("slip.csv", List.of("x,y", "1,stayed.", "6,LEFT"));
    assertRefused("train @a.csv --test @slip.csv", "'stayed.', which is nearly the class 'stayed'");
    saveLines("total.csv", List.of("name,x,y", "a,1,stayed", "b,6,left", "Total,7,left"));
    assertRefused("evaluate @m @total.csv", "looks like a total");
  }

  @Test
  void heldOutRowsShapeNothing() throws IOException {
    saveLines("new.csv", List.of("x,town", ",Rye"));
    double[] predictions = new double[2];
    for (int k = 0; k < 2; k++) {
      String late = k == 0 ? "1,Ely" : "500,Rye";
      csv(
          "a.csv",
          "x,town,y",
          50,
          i -> (i >= 40 ? late : (i % 4 == 0 ? "" : i % 7) + ",T" + i % 2) + "," + (i % 7 + 0.5));
      Outcome tuned =
          ok(
              "tune @a.csv --split time --holdout 0.2 --lambdas 0.01 --missing mean --model @m --json");
      assertThat(tuned.value("oneHot")).isEqualTo(Map.of("town", 2));
      predictions[k] = ok("predict @m @new.csv").column(0)[0];
    }
    assertThat(predictions[1]).isEqualTo(predictions[0]);
  }

  @Test
  void aSavedModelDoesNotCountHeldOutRows() throws IOException {
    csv("a.csv", "x,y", 50, i -> i + "," + (i % 7 + 0.5));
    ok("train @a.csv --holdout 0.4 --model @m");
    assertThat(ok("inspect @m --json").value("rows")).isEqualTo(30);
  }

  @Test
  void aMessageNamesTheFoldOrWhatWasLeftOut() throws IOException {
    csv("late.csv", "x,y", 60, i -> i % 7 + "," + (i < 15 ? 0 : i % 3));
    assertRefused("tune @late.csv --loss poisson --split time", "fold 1 of 5");
    csv("names.csv", "name,y", 9, i -> "n" + i + "," + i);
    assertRefused(
        "train @names.csv --quiet", "no column is left", "('name') looks like an identifier");
  }

  @Test
  void tuneGoesPastItsGridAndSearchesGamma() throws IOException {
    save(
        "near.npy",
        table(
            80,
            2,
            1,
            row -> {
              row[1] = row[0] + 0.01 * row[1];
              return 100 * (row[1] - row[0]) + 0.01 * row[2];
            }));
    Outcome wide = ok("tune @near.npy --json");
    assertThat(wide.number("validation.lambda")).isLessThan(1e-5);
    assertThat(wide.number("validation.rmse")).isLessThan(0.02);

    save("waves.npy", table(120, 1, 2, row -> Math.sin(9 * row[0]) > 0 ? 1 : 0));
    Outcome waves = ok("tune @waves.npy --kernel rbf --folds 3 --lambdas 1e-3 --json");
    assertThat(waves.value("validation.metric")).isEqualTo("loss");
    assertThat(waves.number("gamma")).isGreaterThan(5).isEqualTo(waves.number("validation.gamma"));
    assertThat(waves.number("validation.errorRate")).isLessThan(0.25);
  }

  /** The limits are 3% from the test errors of careful scikit-learn pipelines. */
  @ParameterizedTest
  @CsvSource({
    "ames, Sale_Price, test.rmse, 0, 35919",
    "meats, fat, test.rmse, 0, 2.38",
    "perm, permeability, test.r2, 0.303, 1",
    "food, score, test.auc, 0.873, 1"
  })
  void publicTablesGiveGoodModels(
      String name, String target, String measure, double least, double most) throws IOException {
    sample("tables/" + name + "-train.csv.gz", "train.csv.gz");
    sample("tables/" + name + "-test.csv.gz", "test.csv.gz");
    Outcome tuned =
        ok("tune @train.csv.gz --test @test.csv.gz --missing mean --json --target " + target);
    assertThat(tuned.number(measure)).isBetween(least, most);
  }
}

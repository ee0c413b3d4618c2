package io.lowspan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.cli.output.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest extends CommandFixture {
  @BeforeEach
  void saveFiles() throws IOException {
    double[][] table = table(40, 3, 1, r -> r[0] + r[3] > 0 ? 1 : 0);
    save("good", table);
    save("narrow", columns(table, 0, 1));
    save("features", columns(table, 0, 1, 2));
    save("vector", columns(table, 0));
    table[4][1] = Double.NaN;
    save("nan", table);
    table[2][3] = Double.POSITIVE_INFINITY;
    table[4][1] = 0;
    save("inf", table);
    saveLines("short", List.of("0", "1"));
    saveLines("same", Collections.nCopies(40, "cat"));
    ok("train @good --model @model");
    cut("good");
    cut("model");
  }

  private void cut(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(folder.resolve(name));
    Files.write(folder.resolve("cut-" + name), Arrays.copyOf(bytes, bytes.length / 2));
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          train @nan                                | 1 | nan: row 5, column 2 is NaN
          train @inf                                | 1 | inf: row 3, column 4 is infinite
          train @cut-good                           | 1 | cut-good: is cut short
          train @absent                             | 1 | absent: no such file
          train @.                                  | 1 | is a folder
          train @short                              | 1 | no column is left as a feature
          train @vector                             | 1 | no column is left as a feature
          train @good --labels @short               | 1 | short: has 2 rows, but
          train @good --labels @same                | 1 | cat
          train @good --labels @same --loss squared | 1 | regression needs numbers
          train @good --labels @narrow --loss hinge | 1 | narrow: has 2 values in each row
          train @good --weights 1                   | 1 | negative weight
          train @features --loss poisson            | 1 | features, column 3: row
          train @good --test @nan                   | 1 | nan: row 5, column 2 is NaN
          train @good --test @narrow                | 1 | has 2 columns, but the model takes 3, or all 4
          train @good --test @features              | 2 | give its labels with --test-labels
          train @good --holdout 0.001               | 1 | too few rows
          train @good --precision f32 --memory 100  | 1 | not enough memory
          train @good --features fourier:100000 --memory 8m | 1 | not enough memory
          train @good --lambda 0                    | 2 | lambda must be greater than 0
          train @good --lambda -1                   | 2 | lambda must be greater than 0
          train @good --lambda NaN                  | 2 | not a finite number
          train @good --lambda 1 --cost 1           | 2 | exclude each other
          train @good --target 9                    | 2 | columns run from 1 to 4
          train @good --target price                | 2 | have no names
          train @good --ignore 4                    | 2 | column 4 can be only one of
          train @good --loss cubic                  | 2 | 'cubic' is not one of
          train @good --gamma 1                     | 2 | --gamma needs --features
          train @good --features wavelet:9          | 2 | 'wavelet' is not one of
          train @good --features convolution:9      | 2 | --image 28x28
          train @good --features convolution:9 --image 2x2 | 1 | has 4 values, but a row has 3
          train @good --kernel precomputed          | 1 | must be dense and square
          train @good --kernel linear --gamma 1     | 2 | linear kernel has no gamma
          train @good --kernel rbf --degree 2       | 2 | need --kernel polynomial
          train @good --kernel rbf --sketch oblivious | 2 | needs explicit features
          train @good --step 1                      | 2 | need --inner
          train @good --loss hinge --inner sgd      | 2 | sgd needs a smooth loss
          train @good --sketch none --diagnose      | 2 | no sketch to diagnose
          train @good --class-weight 1=x            | 2 | --class-weight 1=x
          train @good --lamda 1                     | 2 | --lamda
          tune @good --lambda 1                     | 2 | --lambdas
          tune @good --lambdas 1,0                  | 2 | lambda must be greater than 0
          tune @good --time-limit 1e-9              | 2 | before any lambda had a score
          tune @good --folds 1                      | 2 | at least 2
          predict @model @nan --output @good        | 1 | nan: row 5, column 2 is NaN
          predict @model @narrow                    | 1 | has 2 columns, but the model takes 3
          predict @model @good --output @model      | 1 | also an input
          predict @model @good --output @no/out     | 1 | cannot be written
          predict @cut-model @good                  | 1 | cut-model
          predict @absent @good                     | 1 | absent
          evaluate @good @good                      | 1 | good
          evaluate @model @features                 | 2 | give its labels with --labels
          frobnicate                                | 2 | frobnicate
          """)
  void oneLineNamesTheCauseAndNoFileChanges(String line, int status, String cause)
      throws IOException {
    byte[] model = Files.readAllBytes(folder.resolve("model"));
    List<Path> before = files();
    Outcome outcome = run(line.startsWith("t") ? line + " --model @model" : line);
    assertThat(outcome.err())
        .startsWith("lowspan: ")
        .contains(cause)
        .hasLineCount(1)
        .doesNotContain("Exception");
    assertThat(outcome.status()).isEqualTo(status);
    assertThat(folder.resolve("model")).hasBinaryContent(model);
    assertThat(files()).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({"@no/model, cannot be written", "@., is a folder", "@good, also an input"})
  void aBadModelPathIsFoundBeforeTheFit(String path, String cause) {
    Outcome outcome = run("train @good --model " + path);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(cause).hasLineCount(1);
  }

  @Test
  void aFullHeapIsNamedEvenFromAWorkerThread() {
    Failure failure = Failure.of(new ExecutionException(new OutOfMemoryError("Java heap space")));
    assertThat(failure.status()).isEqualTo(1);
    assertThat(failure.message()).contains("not enough memory", "-Xmx");
  }
}

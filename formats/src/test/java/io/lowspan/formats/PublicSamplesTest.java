package io.lowspan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that other programs wrote, from the folder in the property {@code lowspan.data}. */
class PublicSamplesTest {
  private static final Map<String, String> CAUSES =
      Map.of(
          "svmlight_invalid.txt", "line 1: the label 'python' is not a finite number",
          "svmlight_invalid_order.txt", "indices must increase",
          "svmlight_multilabel.txt", "lists of labels",
          "py3-objarr.npy", "pickled",
          "structured.npy", "records",
          "eye3_complex.mtx", "complex",
          "invalid_truncated_lines.mtx", "entries declared",
          "invalid_indices_out_of_range_1.mtx", "inside the declared");

  private static Path sample(String name) {
    Path file = Path.of(System.getProperty("lowspan.data", "data"), name);
    assumeTrue(Files.exists(file), () -> file + " is missing");
    return file;
  }

  /** Each sample's name, and what the notes beside the samples say of it. */
  static Stream<Arguments> notes() throws IOException {
    String notes = Files.readString(sample("formats/SOURCES.txt"));
    List<Arguments> samples =
        Pattern.compile("(?m)^(\\w+/\\S+)  .*\\n(?:  .*\\n)*?  ((?:expect|refuse): .*)")
            .matcher(notes)
            .results()
            .map(found -> Arguments.of(found.group(1), found.group(2)))
            .toList();
    try (Stream<Path> files = Files.walk(sample("formats"))) {
      assertThat(samples).hasSize((int) files.filter(Files::isRegularFile).count() - 1);
    }
    return samples.stream();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("notes")
  void everySampleGivesItsExpectedValueOrItsRefusal(String name, String note) throws IOException {
    Path file = sample("formats/" + name);
    if (note.startsWith("refuse")) {
      assertThatThrownBy(() -> DataFile.read(file, ReadOptions.defaults()))
          .isInstanceOf(IOException.class)
          .hasMessageStartingWith(file + ": ")
          .hasMessageContaining(CAUSES.get(file.getFileName().toString()));
      return;
    }
    for (String part : note.split("; ", -1)) {
      Dialect dialect =
          find("member (\\w+):", part)
              .map(Dialect.detected()::withArray)
              .orElse(Dialect.detected());
      try (DataFile data = DataFile.open(file, dialect);
          Table table =
              data.read(
                  part.contains("plus a")
                      ? ReadOptions.defaults().withTargetColumns(List.of(data.columns() - 1))
                      : ReadOptions.defaults())) {
        check(table, part);
      }
    }
  }

  private static void check(Table table, String note) {
    String[] axes =
        find("(\\d+(?: x \\d+)*)(?: numbers| \\(y first\\))?, (?:\\d+ stored, )?sum", note)
            .orElseThrow()
            .split(" x ", -1);
    assertThat(table.rows()).isEqualTo(Integer.parseInt(axes[0]));
    assertThat(table.columns())
        .isEqualTo(
            Arrays.stream(axes).skip(1).mapToInt(Integer::parseInt).reduce(1, (a, b) -> a * b));
    double[] values = ArrayFiles.byRows(table);
    assertSum(values, find(", sum ([-\\d.]+)", note).orElseThrow());
    find(", (\\d+) stored, sum", note)
        .ifPresent(stored ->
            assertThat(table.sparseFeatures().entries()).isEqualTo(Long.parseLong(stored)));
    find("values (\\[.*\\])", note)
        .map(list -> Arrays.stream(list.replaceAll("[\\[\\]]", "").split(",", -1)))
        .ifPresent(all ->
            assertThat(values)
                .containsExactly(all.mapToDouble(Double::parseDouble).toArray(), within(0.0)));
    find("(?:label|with) sum ([-\\d.]+)", note)
        .ifPresent(sum -> assertSum(table.targets().orElseThrow().numbers(0), sum));
    Matcher classes = Pattern.compile("(\\S+)\\((\\d+)\\)").matcher(note);
    while (classes.find()) {
      Labels labels = table.targets().orElseThrow();
      assertThat(
              IntStream.range(0, labels.rows())
                  .mapToObj(labels::label)
                  .filter(classes.group(1)::equals))
          .hasSize(Integer.parseInt(classes.group(2)));
    }
  }

  private static void assertSum(double[] values, String expected) {
    double sum = Double.parseDouble(expected);
    assertThat(Arrays.stream(values).sum()).isCloseTo(sum, within(1e-12 * Math.abs(sum)));
  }

  private static Optional<String> find(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(found -> found.group(1))
        .findFirst();
  }

  @Test
  void mnistHasItsPublishedMeanAndFirstLabels() throws IOException {
    Path images = sample("mnist/t10k-images-idx3-ubyte.gz");
    try (Table table = DataFile.read(images, ReadOptions.defaults())) {
      assertThat(table.features().shape()).isEqualTo("10000 x 784 F32 matrix");
      assertThat(Arrays.stream(ArrayFiles.byRows(table.features())).average().orElseThrow() / 255)
          .isBetween(0.1324, 0.1326);
    }
    assertThat(Labels.read(sample("mnist/t10k-labels-idx1-ubyte.gz")).numbers(0))
        .hasSize(10_000)
        .startsWith(7, 2, 1, 0, 4, 1, 4, 9, 5, 9);
  }
}

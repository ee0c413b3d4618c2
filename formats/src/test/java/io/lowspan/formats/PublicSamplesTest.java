package io.lowspan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that other programs wrote, from the folder in the property {@code lowspan.data}. */
class PublicSamplesTest {
  private static Path sample(String name) {
    Path file = Path.of(System.getProperty("lowspan.data", "data"), name);
    assumeTrue(Files.exists(file), () -> file + " is missing");
    return file;
  }

  private static Table readNpy(String name) throws IOException {
    return DataFile.read(sample("formats/npy/" + name), ReadOptions.defaults());
  }

  @ParameterizedTest
  @ValueSource(strings = {"python3.npy", "win64python2.npy"})
  void oldHeaders(String name) throws IOException {
    try (Table table = readNpy(name)) {
      assertThat(table.features()).hasToString("2 x 1 F64 matrix");
      assertThat(ArrayFiles.byRows(table.features())).containsExactly(1, 1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"c-order.npy", "f-order.npy"})
  void threeAxesInEitherOrder(String name) throws IOException {
    try (Table table = readNpy(name)) {
      assertThat(table.features()).hasToString("2 x 12 F64 matrix");
      assertThat(ArrayFiles.byRows(table.features()))
          .isEqualTo(IntStream.range(0, 24).map(i -> 1 + i / 4).asDoubleStream().toArray());
    }
  }

  @ParameterizedTest
  @CsvSource({"py3-objarr.npy, pickled", "structured.npy, records"})
  void refusals(String name, String cause) {
    Path file = sample("formats/npy/" + name);
    assertThatThrownBy(() -> DataFile.open(file))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void mnistHasItsPublishedMeanAndFirstLabels() throws IOException {
    Path images = sample("mnist/t10k-images-idx3-ubyte.gz");
    try (Table table = DataFile.read(images, ReadOptions.defaults())) {
      assertThat(table.features()).hasToString("10000 x 784 F32 matrix");
      assertThat(Arrays.stream(ArrayFiles.byRows(table.features())).average().orElseThrow() / 255)
          .isBetween(0.1324, 0.1326);
    }
    assertThat(Labels.read(sample("mnist/t10k-labels-idx1-ubyte.gz")).numbers(0))
        .hasSize(10_000)
        .startsWith(7, 2, 1, 0, 4, 1, 4, 9, 5, 9);
  }
}

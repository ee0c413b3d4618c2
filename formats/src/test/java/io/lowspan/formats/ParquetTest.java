package io.lowspan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that pyarrow wrote; {@code write.py} beside them shows what they hold. */
class ParquetTest extends FileFixture {
  private static byte[] fixture(String name) throws IOException {
    try (InputStream in = ParquetTest.class.getResourceAsStream("parquet/" + name + ".parquet")) {
      return in.readAllBytes();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd"})
  void numbersWordsAndListsAreRead(String codec) throws IOException {
    Result result = train(write(fixture(codec)));
    assertThat(result.features())
        .containsExactly(
            "big",
            "small",
            "money",
            "half",
            "flag",
            "town=Ely",
            "town=Zürich",
            "vector[0]",
            "vector[1]");
    assertThat(result.values())
        .isEqualTo(
            numbers(
                4e9, 200, 1.25, 0.5, 1, 1, 0, 0.5, 1, 1, 2, -3.5, 1.5, 0, 0, 1, 1.5, 2, 2, 3, 0, -2,
                1, 1, 0, 2.5, 3));
    assertThat(result.targets()).containsExactly("cat", "dog", "cat");
    assertThat(train(write(ArrayFiles.gzip(fixture(codec)))).values()).isEqualTo(result.values());
  }

  @Test
  void aListIsNamedAsAWholeAndKeepsItsPrecision() throws IOException {
    try (DataFile file = DataFile.open(write(fixture("snappy")))) {
      assertThat(file.columnsNamed("Vector")).containsExactly(7, 8);
      try (Table table = file.read(options.withIgnoredColumns(List.of(0, 1, 2, 3, 4, 5, 6)))) {
        assertThat(table.features()).hasToString("3 x 2 F32 matrix");
      }
    }
  }

  @Test
  void whatCannotBeFeaturesIsNamedUnlessItIsIgnored() throws IOException {
    Path file = write(fixture("awkward"));
    assertRefused(file, "column 1 ('point') is not numbers, words or a list of numbers; --ignore");
    assertThatThrownBy(
            () -> train(file, Dialect.detected(), options.withIgnoredColumns(List.of(0))))
        .hasMessageContaining("row 2: the list 'ragged' has 1 values, but its first row had 2");
    ReadOptions rest = options.withIgnoredColumns(List.of(0, 1, 2));
    assertThatThrownBy(() -> train(file, Dialect.detected(), rest))
        .hasMessageContaining("row 2, column 4 ('gap') has no value");
    Result filled = train(file, Dialect.detected(), rest.withMissing(Missing.MEAN));
    assertThat(filled.features()).containsExactly("gap", "day=2024-01-31");
    assertThat(filled.values()).containsExactly(4.0, 1.0, 4.0, 1.0);
  }

  @Test
  void aCutFileIsRefused() throws IOException {
    byte[] whole = fixture("zstd");
    for (int length = 20; length < whole.length; length += 97) {
      assertRefused(write(Arrays.copyOf(whole, length)), "cut short");
    }
  }
}

package io.lowspan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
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
  @ValueSource(strings = {"snappy", "zstd", "lz4", "gzip"})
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
        assertThat(table.features().shape()).isEqualTo("3 x 2 F32 matrix");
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
    assertThat(filled.features()).startsWith("gap", "day:trend", "day:weekday=monday");
    // The last of January 2024 was a Wednesday.
    assertThat(filled.values()).startsWith(4.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0);
  }

  @Test
  void sparkVectorsAreReadDenseOrSparse() throws IOException {
    Result result =
        train(write(fixture("vectors")), Dialect.detected(), options.withMissing(Missing.DROP));
    assertThat(result.features()).containsExactly("features[0]", "features[1]", "features[2]");
    assertThat(result.values()).isEqualTo(numbers(0, 5, 0, 1, 2, 3, 0, 0, 0, 7, 0, 8));
    assertThat(result.targets()).containsExactly("0.5", "1.5", "2.5", "4.5");
  }

  @Test
  void aStructThatComesLastIsNotTheTarget() throws IOException {
    Result result =
        train(write(fixture("nested")), Dialect.detected(), options.withIgnoredColumns(List.of(2)));
    assertThat(result.features()).containsExactly("a.b");
    assertThat(result.values()).containsExactly(1.0, 2.0);
    assertThat(result.targets()).containsExactly("0.5", "1.5");
  }

  @Test
  void rowsStayAlignedAcrossPages() throws IOException {
    List<float[]> lists =
        IntStream.range(0, 130).mapToObj(i -> i % 7 == 0 ? null : new float[] {i, -i}).toList();
    List<Double> ys = IntStream.range(0, 130).mapToObj(i -> i % 11 == 0 ? null : i + 0.5).toList();
    Path file = new ParquetFile().column("v", lists).column("y", ys).write(folder.resolve("pages"));
    Result result = train(file, Dialect.detected(), options.withMissing(Missing.DROP));
    int[] kept = IntStream.range(0, 130).filter(i -> i % 7 != 0 && i % 11 != 0).toArray();
    assertThat(result.values())
        .isEqualTo(
            numbers(
                Arrays.stream(kept).flatMap(i -> IntStream.of(i, -i)).asDoubleStream().toArray()));
    assertThat(result.targets()).isEqualTo(Arrays.stream(kept).mapToObj(i -> i + ".5").toList());
  }

  @Test
  void filesLargerThanTheHeapAreRead() throws IOException, InterruptedException {
    List<Double> ys = Collections.nCopies(8000, 0.5);
    ParquetFile lists = new ParquetFile().column("v", Collections.nCopies(8000, new float[1536]));
    ParquetFile wide = new ParquetFile();
    IntStream.range(0, 3000).forEach(j -> wide.column("g" + j, ys.subList(0, 200)));
    ParquetFile images =
        new ParquetFile().column("ignored", Collections.nCopies(50, "x".repeat(1 << 20)));
    List<Path> files =
        List.of(
            lists.column("y", ys).write(folder.resolve("lists")),
            wide.column("y", ys.subList(0, 200)).write(folder.resolve("wide")),
            images
                .column("x", ys.subList(0, 50))
                .column("y", ys.subList(0, 50))
                .write(folder.resolve("images")));
    assertThat(ChildJvm.read("-Xmx40m", files))
        .contains("lists: 8000 x 1536", "wide: 200 x 3000", "images: 50 x 1");
  }

  @Test
  void aCodecThatCannotBeUsedIsNamed() throws IOException, InterruptedException {
    assertRefused(write(fixture("brotli")), "is compressed with Brotli, which is not read");
    List<Path> files = new ArrayList<>();
    for (String codec : List.of("snappy", "zstd", "lz4")) {
      files.add(Files.write(folder.resolve(codec), fixture(codec)));
    }
    files.add(write(ArrayFiles.gzip(fixture("lz4"))));
    assertThat(ChildJvm.read("-Djava.io.tmpdir=" + folder.resolve("absent"), files))
        .contains(
            "snappy: needs the native library of Snappy, which cannot be unpacked",
            "zstd: needs the native library of Zstd",
            "lz4: 3 x ",
            "data: needs a copy in the temporary folder")
        .doesNotContain("Exception", "damaged");
  }

  @Test
  void aCutFileIsRefused() throws IOException {
    byte[] whole = fixture("zstd");
    for (int length = 20; length < whole.length; length += 97) {
      assertRefused(write(Arrays.copyOf(whole, length)), "cut short");
    }
  }
}

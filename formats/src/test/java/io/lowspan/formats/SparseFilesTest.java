package io.lowspan.formats;

import static io.lowspan.formats.ArrayFiles.npy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** LIBSVM, Matrix Market and npz. */
class SparseFilesTest extends FileFixture {
  private static final String COORDINATE = "%%MatrixMarket matrix coordinate real general|";

  @Test
  void libsvmTakesWhatItsWritersWrite() throws IOException {
    Result result =
        train(write("\uFEFF# c|+1 qid:0 1:520 3:3 # doc a:b\r|\r|1.0  1:1 \t2:2e0 |||-1\r|"));
    assertThat(result.values()).isEqualTo(numbers(520, 0, 3, 1, 2, 0, 0, 0, 0));
    assertThat(result.targets()).containsExactly("1", "1", "-1");
  }

  @Test
  void theIndexBaseIsTheTrainingFilesAndIsNeverGuessedAgain() throws IOException {
    ColumnEncoding zero = train(write("1 0:5 2:6")).encoding();
    assertThat(apply(zero, write("1 1:7 9:1"), options).values()).isEqualTo(numbers(0, 7, 0));
    ColumnEncoding one = train(write("1 1:5 2:6")).encoding();
    assertThatThrownBy(() -> apply(one, write("1 0:7"), options))
        .hasMessageContaining("--index-base 0");
    assertThat(train(write("1 1:5"), Dialect.detected().withIndexBase(0), options).values())
        .isEqualTo(numbers(0, 5));
  }

  @Test
  void linesLongerThanTheBufferAndBreaksAcrossItAreRead() throws IOException {
    String row =
        "1" + IntStream.rangeClosed(1, 9000).mapToObj(j -> " " + j + ":1").collect(joining());
    assertThat(train(write(row + "\r|" + row)).values()).hasSize(18_000).containsOnly(1.0);
    for (int shift = 0; shift < 7; shift++) {
      assertRefused(write(" ".repeat(shift) + "1 1:1\r|".repeat(5000) + "x"), "line 5001:");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '"',
      textBlock =
          """
          1 2:1 2:3             => line 1: index 2 follows index 2
          1 1:1|1 1:1 2         => line 2: '2' is not index:value
          1 1:1|1 -1:1          => '-1:1' is not index:value
          1 1:nan               => the value of '1:nan' is not a finite number
          1 1:1|1 1:1d          => '1:1d'
          1 1:1|1 1:1,5         => '1:1,5'
          1 1:1 2147483648:1    => above 2147483647
          1 2147483647:1        => the limit is 67108864
          @2 2 1|1 1 1|2 2 2    => line 4: has more than the 1 entries
          @2 2 1|1 1 1 5        => has '5' where it should end
          @2 2 1|0 1 1          => line 3: has no row and column index inside
          @2 2 1|1 1 inf        => 'inf' is not a finite number
          @2 2 99999999|1 1 1   => too small for the 99999999 entries
          @2000000000 2 1|1 1 1 => more rows than entries
          """)
  void faultsAreNamedWithTheirLine(String lines, String cause) throws IOException {
    assertRefused(write(lines.replace("@", COORDINATE)), cause);
  }

  @Test
  void aSparseColumnCanBeTheTargetAndRepeatsAddUp() throws IOException {
    Result result = train(write(COORDINATE + "2 3 5|2 3 1|1 2 4|2 3 2|2 1 5|1 2 0.5"));
    assertThat(result.values()).isEqualTo(numbers(0, 4.5, 5, 0));
    assertThat(result.targets()).containsExactly("0", "3");
  }

  @Test
  void everyScipyLayoutGivesTheSameMatrix() throws IOException {
    Map<String, byte[]> csr = ArrayFiles.sparse("csr", 2, 3, 7, 5, 9);
    csr.put("indices.npy", npy("<i4", false, "3,", 1, 0, 2));
    csr.put("indptr.npy", npy("<i8", false, "3,", 0, 2, 3));
    Map<String, byte[]> csc = ArrayFiles.sparse("csc", 2, 3, 5, 7, 9);
    csc.put("indices.npy", npy("<i4", false, "3,", 0, 0, 1));
    csc.put("indptr.npy", npy("<i4", false, "4,", 0, 1, 2, 3));
    Map<String, byte[]> coo = ArrayFiles.sparse("coo", 2, 3, 9, 7, 5);
    coo.put("coords.npy", npy("<i4", false, "2, 3", 1, 0, 0, 2, 1, 0));
    for (Map<String, byte[]> members : List.of(csr, csc, coo)) {
      Result result = train(write(ArrayFiles.gzip(ArrayFiles.zip(members))));
      assertThat(result.values()).isEqualTo(numbers(5, 7, 0, 0));
      assertThat(result.targets()).containsExactly("0", "9");
    }
    csr.put("indptr.npy", npy("<i8", false, "3,", 0, 4, 3));
    assertRefused(write(ArrayFiles.zip(csr)), "indptr: does not rise");
    csc.put("indices.npy", npy("<i4", false, "3,", 0, 0, 2));
    assertRefused(write(ArrayFiles.zip(csc)), "the index 2, outside");
    assertRefused(write(ArrayFiles.zip(ArrayFiles.sparse("dia", 2, 2))), ".tocsr()");
  }

  @Test
  void anArchiveMayHoldDataAndLabelsAndIsChecksummed() throws IOException {
    byte[] data = npy("<f4", false, "2, 2", 1, 2, 3, 4);
    byte[] labels = npy("<i8", false, "2,", 8, 9);
    byte[] archive = ArrayFiles.zip(new TreeMap<>(Map.of("X.npy", data, "y.npy", labels)));
    assertThat(train(write(archive)).targets()).containsExactly("8", "9");
    assertThat(Labels.read(write(archive)).numbers(0)).containsExactly(8, 9);
    assertRefused(write(ArrayFiles.zip(Map.of("a.npy", data, "b.npy", labels))), "--array NAME");
    assertRefused(write(ArrayFiles.zip(Map.of("xl/workbook.xml", data))), "save the sheet as CSV");
    for (int at = 0; at < archive.length; at++) {
      byte[] flipped = archive.clone();
      flipped[at] ^= 4;
      try (Table table = DataFile.read(write(flipped), options)) {
        double[] values = ArrayFiles.byRows(table);
        // A damaged name may leave the labels as the only array.
        assertThat(values)
            .isEqualTo(values.length == 4 ? new double[] {1, 2, 3, 4} : new double[] {8, 9});
      } catch (IOException refusal) {
        assertThat(refusal).hasMessageStartingWith(folder.toString());
      }
    }
  }
}

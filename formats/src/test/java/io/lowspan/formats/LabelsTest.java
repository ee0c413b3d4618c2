package io.lowspan.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelsTest {
  @TempDir Path folder;

  private Labels read(byte[] content) throws IOException {
    return Labels.read(Files.write(folder.resolve("labels"), content));
  }

  @Test
  void wordsSurviveEveryWayOfSavingThem() throws IOException {
    for (byte[] file :
        List.of(
            "cat\nbœuf\ncat".getBytes(UTF_8),
            "\uFEFFcat\r\nbœuf\r\ncat\r\n\r\n".getBytes(UTF_8),
            " cat \r\"bœuf\"\rcat\r".getBytes(UTF_16),
            "\uFEFFcat\nbœuf\ncat\n".getBytes(UTF_16LE),
            ArrayFiles.gzip("cat\nbœuf\ncat\n".getBytes(UTF_8)))) {
      Labels labels = read(file);
      assertThat(IntStream.range(0, labels.rows()).mapToObj(labels::label))
          .containsExactly("cat", "bœuf", "cat");
    }
  }

  @Test
  void numbersAreComparedAsNumbers() throws IOException {
    assertThat(read("+1\n1.0\n-2.5e1\n.5\n".getBytes(UTF_8)).numbers(0))
        .containsExactly(1, 1, -25, 0.5);
    assertThat(read("price\n1\n2\n".getBytes(UTF_8)).numbers(0)).containsExactly(1, 2);
    assertThat(read("1f\n2d\n".getBytes(UTF_8)).isText()).isTrue();
  }

  @Test
  void anArrayMayHoldSeveralTargets() throws IOException {
    Labels targets = read(ArrayFiles.npy("<f4", false, "3, 2", 1, 2, 3, 4, 5, 6));
    assertThat(List.of(targets.rows(), targets.columns())).containsExactly(3, 2);
    assertThat(targets.numbers(1)).containsExactly(2, 4, 6);
  }

  @Test
  void integersThatWouldBeRoundedAreRefused() {
    assertThatThrownBy(() -> read(ArrayFiles.npy("<i8", false, "2,", 1, 1e18)))
        .hasMessageContaining("row 2 holds an integer too large");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "1||2: line 2 is blank",
        "1|label|2: line 2 is 'label'",
        "# a|# b|# c|1.5: line 1 is '# a'",
        "1|(2)|(3): line 2 is '(2)'",
        "1|NaN|2: line 2 is 'NaN'",
        "1|1e999: line 2 is '1e999'",
        "1,5|2,5: line 1 is '1,5'",
        "1 2|3 4: line 1 is '1 2'",
        "café|thé: UTF-8",
        "||: is empty"
      })
  void doubtfulTextIsRefusedWithItsLine(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('|', '\n').getBytes(ISO_8859_1)))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(message);
  }
}

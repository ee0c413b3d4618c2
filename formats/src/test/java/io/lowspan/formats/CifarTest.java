package io.lowspan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Generated files in CIFAR-10's binary format. */
final class CifarTest {
  private static final int RECORD = 3073;

  @TempDir Path folder;

  private static byte[] records(int count) {
    byte[] bytes = new byte[count * RECORD];
    new Random(1).nextBytes(bytes);
    for (int i = 0; i < count; i++) {
      bytes[i * RECORD] = (byte) (i % 10);
    }
    return bytes;
  }

  @ParameterizedTest
  @ValueSource(strings = {"data_batch_1.bin", "renamed", "batch.gz"})
  void eachRecordIsALabelAndThreePlanes(String name) throws IOException {
    byte[] bytes = records(50);
    Path path = folder.resolve(name);
    try (OutputStream file = Files.newOutputStream(path);
        OutputStream out = name.endsWith(".gz") ? new GZIPOutputStream(file) : file) {
      out.write(bytes);
    }
    try (DataFile file = DataFile.open(path);
        Table table =
            file.read(ReadOptions.defaults().withTargetColumns(List.of(0)).withRowLimit(45))) {
      assertThat(file.format()).startsWith("CIFAR-10");
      assertThat(file.featureAxes()).containsExactly(3, 32, 32);
      assertThat(file.labelColumn()).hasValue(0);
      assertThat(file.declaredRows()).hasValue(50);
      assertThat(table.targets().orElseThrow().numbers(0))
          .hasSize(45)
          .startsWith(0, 1, 2)
          .endsWith(4);
      for (int j = 0; j < 3072; j++) {
        assertThat(table.features().get(44, j))
            .isEqualTo(Byte.toUnsignedInt(bytes[44 * RECORD + 1 + j]));
      }
    }
  }

  @Test
  void aBatchThatBeginsAsAnIdxFileDoesIsStillABatch() throws IOException {
    byte[] bytes = records(2);
    System.arraycopy(new byte[] {0, 0, 8, 3}, 0, bytes, 0, 4);
    try (DataFile file = DataFile.open(Files.write(folder.resolve("test_batch.bin"), bytes))) {
      assertThat(file.format()).isEqualTo("CIFAR-10");
    }
  }

  @Test
  void aCutRecordOrAStrayLabelIsNamed() throws IOException {
    byte[] bytes = records(30);
    Path cut = Files.write(folder.resolve("cut.bin"), Arrays.copyOf(bytes, 29 * RECORD + 100));
    assertThatThrownBy(() -> DataFile.open(cut))
        .hasMessageContaining("record 30 has 100 of its 3073 bytes");
    bytes[25 * RECORD] = (byte) 200;
    Path stray = Files.write(folder.resolve("stray.bin"), bytes);
    assertThatThrownBy(() -> DataFile.open(stray))
        .hasMessageContaining("record 26 has the label 200");
  }
}

package io.lowspan.memory;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.internal.npy.NpyHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappedMatrixTest {
  @TempDir Path folder;

  @Test
  void mapsBothOrdersWhereverTheDataStarts() throws IOException {
    try (Matrix byRows = Matrix.map(file("'<f8'", "False", "(2L, 3L)"));
        Matrix byColumns = Matrix.map(file("'<f8'", "True", "(2, 3)"));
        Matrix vector = Matrix.map(file("'<f8'", "False", "(6,)"))) {
      assertThat(byRows.get(1, 0)).isEqualTo(3);
      assertThat(byColumns.get(1, 0)).isEqualTo(1);
      assertThat(vector.shape()).isEqualTo("6 x 1 F64 matrix");
      assertThat(byRows.segment().isReadOnly()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          '<f8';          (2, 4);                   cut short
          '<f8';          (2, 2);                   data after its array
          '>f8';          (2, 3);                   cannot map
          '<i8';          (2, 3);                   cannot map
          '|O';           (2, 3);                   pickled
          '<c16';         (3,);                     complex
          [('a', '<f8')]; (6,);                     records
          '<f8';          (2, -3);                  no valid 'shape'
          '<f8';          (3000000000, 1);          the limit is
          '<f8';          (1, 100000, 100000);      columns
          '<f8';          (2000000000, 2000000000); impossible size
          """)
  void refusalsNameTheFileAndTheCause(String type, String shape, String cause) throws IOException {
    Path file = file(type, "False", shape);
    assertThatThrownBy(() -> Matrix.map(file))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll(file.toString(), cause);
  }

  @Test
  void everyShorterFileIsRefused() throws IOException {
    Path file = file("'<f8'", "False", "(2, 3)");
    byte[] whole = Files.readAllBytes(file);
    for (int length = 0; length < whole.length; length++) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> Matrix.map(file)).isInstanceOf(IOException.class);
    }
  }

  @Test
  void reachesElementsBeyondTwoToThe31() throws IOException {
    Path file = folder.resolve("holes.npy");
    byte[] header = NpyHeader.encode(Precision.F32, 65537, 32768);
    try (FileChannel out =
        FileChannel.open(
            file,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      out.write(ByteBuffer.wrap(header));
      ByteBuffer last = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putFloat(0, 2.5f);
      out.write(last, header.length + 4L * 65537 * 32768 - 4);
    }
    try (Matrix matrix = Matrix.map(file)) {
      assertThat(matrix.get(65536, 32767)).isEqualTo(2.5);
      assertThat(matrix.transposed().column(65536).get(32767, 0)).isEqualTo(2.5);
    }
  }

  /** Writes the doubles 0 to 5 after an unpadded header. */
  private Path file(String type, String fortran, String shape) throws IOException {
    String text =
        "{'shape': " + shape + ", 'descr': " + type + ", 'fortran_order': " + fortran + "}\n";
    ByteBuffer bytes = ByteBuffer.allocate(10 + text.length() + 48).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put("\u0093NUMPY\1\0".getBytes(ISO_8859_1)).putShort((short) text.length());
    bytes.put(text.getBytes(ISO_8859_1));
    for (int i = 0; i < 6; i++) {
      bytes.putDouble(i);
    }
    return Files.write(Files.createTempFile(folder, "matrix", ".npy"), bytes.array());
  }
}

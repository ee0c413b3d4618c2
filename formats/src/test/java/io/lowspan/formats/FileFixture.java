package io.lowspan.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.MemoryBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Reads files that a test writes, and checks that their memory is freed. */
abstract class FileFixture {
  /** What a read gave. */
  record Result(
      List<String> features,
      List<Double> values,
      List<String> targets,
      List<String> notices,
      ColumnEncoding encoding) {}

  @TempDir Path folder;
  final MemoryBudget budget = MemoryBudget.of(1 << 28);
  final ReadOptions options = ReadOptions.defaults().withMemoryBudget(budget);

  @AfterEach
  void memoryIsFreed() {
    assertThat(budget.usedBytes()).isZero();
  }

  /** In the text, {@code |} ends a line. */
  Path write(String lines) throws IOException {
    return write(lines.replace('|', '\n').getBytes(UTF_8));
  }

  Path write(byte[] content) throws IOException {
    return Files.write(folder.resolve("data"), content);
  }

  Result train(Path file) throws IOException {
    return train(file, Dialect.detected(), options);
  }

  /** Reads with the usual target. */
  Result train(Path path, Dialect dialect, ReadOptions how) throws IOException {
    try (DataFile file = DataFile.open(path, dialect);
        Table table =
            file.read(
                file.usualTarget().isEmpty()
                    ? how
                    : how.withTargetColumns(List.of(file.usualTarget().getAsInt())))) {
      return result(file, table);
    }
  }

  Result apply(ColumnEncoding encoding, Path path, ReadOptions how) throws IOException {
    try (DataFile file = DataFile.open(path);
        Table table = file.read(encoding, how)) {
      return result(file, table);
    }
  }

  private static Result result(DataFile file, Table table) {
    return new Result(
        IntStream.range(0, table.columns()).mapToObj(table.encoding()::featureName).toList(),
        Arrays.stream(ArrayFiles.byRows(table)).boxed().toList(),
        table.targets().stream()
            .flatMap(labels -> IntStream.range(0, labels.rows()).mapToObj(labels::label))
            .toList(),
        file.notices(),
        table.encoding());
  }

  void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> train(file))
        .isInstanceOf(IOException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(cause);
  }

  static List<Double> numbers(double... values) {
    return Arrays.stream(values).boxed().toList();
  }
}

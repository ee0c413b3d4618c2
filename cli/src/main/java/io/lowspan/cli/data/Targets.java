package io.lowspan.cli.data;

import io.lowspan.formats.LabelFile;
import io.lowspan.formats.Table;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Dataset;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is to be predicted: words, or one or more columns of numbers. The other list is empty.
 *
 * @param origin the file or column that they came from, for messages
 */
public record Targets(String origin, List<String> words, List<double[]> numbers) {
  private static final int MOST_AUTOMATIC_CLASSES = 20;

  static Targets ofColumns(Path file, Table table, List<Integer> columns) {
    return new Targets(
        file + (columns.size() == 1 ? ", column " : ", columns ") + ColumnLayout.format(columns),
        List.of(),
        columns.stream().map(table::column).toList());
  }

  static Targets read(Path file) throws IOException {
    LabelFile labels = LabelFile.read(file);
    return labels.isText()
        ? new Targets(file.toString(), labels.text(), List.of())
        : new Targets(
            file.toString(),
            List.of(),
            IntStream.range(0, labels.columns()).mapToObj(labels::numbers).toList());
  }

  boolean areWords() {
    return numbers.isEmpty();
  }

  int rows() {
    return areWords() ? words.size() : numbers.getFirst().length;
  }

  public int columns() {
    return areWords() ? 1 : numbers.size();
  }

  Targets select(int[] rows) {
    return new Targets(
        origin,
        areWords() ? Arrays.stream(rows).mapToObj(words::get).toList() : List.of(),
        numbers.stream()
            .map(column -> Arrays.stream(rows).mapToDouble(row -> column[row]).toArray())
            .toList());
  }

  /** Returns a row's class as a model names it. */
  String label(int row) {
    return areWords()
        ? words.get(row)
        : BigDecimal.valueOf(numbers.getFirst()[row]).stripTrailingZeros().toPlainString();
  }

  /** Returns whether these are words, or a few whole numbers that repeat. */
  public boolean lookLikeClasses() {
    if (areWords()) {
      return true;
    }
    double[] values = numbers.getFirst();
    if (columns() > 1 || !Arrays.stream(values).allMatch(value -> value == Math.rint(value))) {
      return false;
    }
    int most = Math.clamp(values.length / 2, 2, MOST_AUTOMATIC_CLASSES);
    return Arrays.stream(values).distinct().limit(most + 1L).count() <= most;
  }

  /** Refuses targets that a classifier, or a regression with this many outputs, cannot have. */
  public void requireKind(boolean classes, int outputs) throws IOException {
    if (!classes && areWords()) {
      throw new IOException(
          origin + ": holds words, such as '" + label(0) + "', and regression needs numbers");
    }
    int wanted = classes ? 1 : outputs;
    if (columns() != wanted) {
      throw new IOException(
          "%s: has %s values in each row, and the model needs %s"
              .formatted(origin, columns(), wanted));
    }
  }

  Dataset attachTo(MatrixView features) {
    if (areWords()) {
      return Dataset.of(features, words.toArray(String[]::new));
    }
    if (columns() == 1) {
      return Dataset.of(features, numbers.getFirst());
    }
    double[] byColumns = numbers.stream().flatMapToDouble(Arrays::stream).toArray();
    return Dataset.of(features, MatrixView.of(byColumns, columns(), rows()).transposed());
  }
}

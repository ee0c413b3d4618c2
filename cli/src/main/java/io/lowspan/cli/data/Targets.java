package io.lowspan.cli.data;

import io.lowspan.formats.Labels;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What is to be predicted, or the weights.
 *
 * @param origin the file or column that they came from, for messages
 */
public record Targets(String origin, Labels labels) {
  private static final int MOST_AUTOMATIC_CLASSES = 20;
  private static final int MOST_CLASSES = 10_000;

  static Targets read(Path file) throws IOException {
    return new Targets(file.toString(), Labels.read(file));
  }

  public int columns() {
    return labels.columns();
  }

  Targets select(int[] rows) {
    return new Targets(origin, labels.select(rows));
  }

  /** Returns whether these are words, or a few whole numbers that repeat. */
  public boolean lookLikeClasses() {
    if (labels.isText()) {
      return true;
    }
    double[] values = labels.numbers(0);
    if (columns() > 1 || !Arrays.stream(values).allMatch(value -> value == Math.rint(value))) {
      return false;
    }
    int most = Math.clamp(values.length / 2, 2, MOST_AUTOMATIC_CLASSES);
    return distinct(most) <= most;
  }

  /** Counts no further than one past the bound. */
  private long distinct(int bound) {
    Stream<Object> values =
        IntStream.range(0, labels.rows())
            .mapToObj(row -> labels.isText() ? labels.label(row) : labels.number(row, 0));
    return values.distinct().limit(bound + 1L).count();
  }

  /** Refuses targets that a classifier, or a regression with this many outputs, cannot have. */
  public void requireKind(boolean classes, int outputs) throws IOException {
    if (!classes && labels.isText()) {
      throw new IOException(
          origin
              + ": holds words, such as '"
              + labels.label(0)
              + "', and regression needs numbers");
    }
    int wanted = classes ? 1 : outputs;
    if (columns() != wanted) {
      throw new IOException(
          "%s: has %s values in each row, and the model needs %s"
              .formatted(origin, columns(), wanted));
    }
  }

  /** Refuses too many classes; and, if nobody asked for classes, words that seldom repeat. */
  public void requireFewClasses(boolean asked) throws IOException {
    long classes = distinct(MOST_CLASSES);
    if (classes > MOST_CLASSES) {
      throw new IOException(origin + ": has more than " + MOST_CLASSES + " classes, the limit");
    }
    if (!asked && classes >= 5 && classes > 0.8 * labels.rows()) {
      throw new IOException(
          "%s: looks like an identifier (%s different words in %s rows); --target chooses another column, and --loss logistic keeps this one"
              .formatted(origin, classes, labels.rows()));
    }
  }
}

package io.lowspan.solver.internal.schema;

import io.lowspan.solver.Column;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns a column of a declared type from Java's values. What it cannot read it skips, since
 * encoding then refuses it by name.
 */
public final class DeclaredColumn {
  private static final Markers MARKERS = new Markers(List.of(), List.of());

  private DeclaredColumn() {}

  /** Learns from the rows of positive weight. */
  public static Column learn(
      String name, Column.Type type, List<@Nullable Object> values, double[] weights) {
    int[] rows = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    IntFunction<String> word = row -> wordOf(values.get(row));
    return switch (type) {
      case NUMBER, BOOLEAN -> {
        IntToDoubleFunction number =
            row ->
                values.get(row) instanceof Number given
                    ? given.doubleValue()
                    : numberOf(word.apply(row), type);
        DoubleSummaryStatistics range =
            Arrays.stream(rows).mapToDouble(number).filter(Double::isFinite).summaryStatistics();
        Column column = type == Column.Type.NUMBER ? Column.number(name) : Column.bool(name);
        yield range.getCount() == 0
            ? column.withFill(0)
            : column
                .withFill(Math.clamp(mean(rows, number, weights), range.getMin(), range.getMax()))
                .withRange(range.getMin(), range.getMax());
      }
      case CATEGORY ->
          Column.category(
              name,
              spellings(Arrays.stream(rows).mapToObj(word)).values().stream().sorted().toList());
      case DATE -> {
        IntToDoubleFunction seconds =
            row -> {
              LocalDateTime date = dateOf(word.apply(row));
              return date == null ? Double.NaN : (double) date.toEpochSecond(ZoneOffset.UTC);
            };
        long hours =
            Arrays.stream(rows)
                .mapToDouble(seconds)
                .filter(Double::isFinite)
                .mapToLong(second -> Math.floorMod((long) second, 86_400) / 3600)
                .distinct()
                .count();
        yield Column.date(name, Math.rint(mean(rows, seconds, weights)), hours > 1);
      }
      case TEXT -> {
        TermWeights terms = new TermWeights();
        Arrays.stream(rows).mapToObj(word).forEach(terms::add);
        yield Column.text(name, terms.among(rows.length));
      }
    };
  }

  /** Returns the first spelling of each value, by its {@link Words#key}. */
  public static Map<String, String> spellings(Stream<String> words) {
    return words
        .distinct()
        .collect(Collectors.toMap(Words::key, first -> first, (first, _) -> first));
  }

  /** Returns the empty word for a missing value. */
  public static String wordOf(@Nullable Object value) {
    String word = value == null ? null : Values.spelling(value);
    return word == null || MARKERS.isMissing(word) ? "" : word;
  }

  private static double numberOf(String word, Column.Type type) {
    int truth = type == Column.Type.BOOLEAN ? Truths.of(word) : Truths.ofPlain(word);
    return truth >= 0 ? truth : WrittenNumbers.read(word, '.');
  }

  private static @Nullable LocalDateTime dateOf(String word) {
    WrittenDate date = WrittenDate.of(word);
    return date == null ? null : date.in(null);
  }

  private static double mean(int[] rows, IntToDoubleFunction value, double[] weights) {
    double sum = 0;
    double total = 0;
    for (int row : rows) {
      double number = value.applyAsDouble(row);
      sum += Double.isFinite(number) ? weights[row] * number : 0;
      total += Double.isFinite(number) ? weights[row] : 0;
    }
    return total > 0 ? sum / total : 0;
  }
}

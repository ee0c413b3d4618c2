package io.lowspan.formats.internal.table;

import io.lowspan.formats.internal.text.Spellings;
import io.lowspan.solver.Column;
import io.lowspan.solver.internal.schema.RowEncoder;
import io.lowspan.solver.internal.schema.TermWeights;
import io.lowspan.solver.internal.schema.Truths;
import io.lowspan.solver.internal.schema.WrittenDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Learns what a settled column needs to become features, from the rows of positive weight. */
final class ColumnLearner {
  private final Staging staged;
  private final double[] weights;
  private final int[] rows;
  private final boolean exact;
  private final double[] sums;
  private final double[] totals;
  private final double[] least;
  private final double[] greatest;

  ColumnLearner(Staging staged, double[] weights, boolean exact) {
    this.staged = staged;
    this.weights = weights;
    this.exact = exact;
    this.rows = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    int width = staged.features().columns();
    this.sums = new double[width];
    this.totals = new double[width];
    this.least = new double[width];
    this.greatest = new double[width];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    for (int row : rows) {
      addNumbers(staged.row(row), weights[row]);
    }
  }

  private void addNumbers(double[] values, double weight) {
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      if (!Double.isNaN(value)) {
        totals[k] += weight;
        sums[k] += weight * value;
        if (value < least[k]) {
          least[k] = value;
        }
        if (value > greatest[k]) {
          greatest[k] = value;
        }
      }
    }
  }

  /** {@code k} is the column's place among the staged ones. */
  Column learn(GuessedColumn column, int k, String name) {
    return switch (column.type()) {
      case NUMBER -> withNumbers(Column.number(name), k);
      case BOOLEAN ->
          column.holdsWords() ? truths(column.pool, name) : withNumbers(Column.bool(name), k);
      case CATEGORY -> categories(column.pool, name);
      case DATE -> dates(column, k, name);
      case TEXT -> text(column.pool, name);
    };
  }

  /** Rounding must not move the mean of a constant column off its value. With no value it is 0. */
  private Column withNumbers(Column column, int k) {
    double mean = sums[k] / totals[k];
    return Double.isFinite(mean)
        ? column.withFill(Math.clamp(mean, least[k], greatest[k])).withRange(least[k], greatest[k])
        : column.withFill(0);
  }

  private Column truths(WordPool pool, String name) {
    int[] truths = pool.words().stream().mapToInt(Truths::of).toArray();
    double sum = 0;
    double total = 0;
    for (int row : rows) {
      if (pool.has(row)) {
        sum += weights[row] * truths[pool.code(row)];
        total += weights[row];
      }
    }
    return Column.bool(name).withFill(total > 0 ? sum / total : 0).withRange(0, 1);
  }

  private Column categories(WordPool pool, String name) {
    long[] counts = new long[pool.words().size()];
    boolean gaps = false;
    for (int row : rows) {
      if (pool.has(row)) {
        counts[pool.code(row)]++;
      } else {
        gaps = true;
      }
    }
    List<String> categories = new ArrayList<>(new Spellings(pool.words(), counts, exact).values());
    if (gaps || categories.isEmpty()) {
      categories.addFirst("");
    }
    return Column.category(name, categories);
  }

  private Column dates(GuessedColumn column, int k, String name) {
    Optional<Column.DateOrder> order = column.dates().order();
    double sum = 0;
    double total = 0;
    LocalTime firstTime = null;
    LocalDateTime[] byCode = new LocalDateTime[column.pool.words().size()];
    boolean hours = false;
    for (int row : rows) {
      if (!column.isMissing(row, k)) {
        int code = column.pool.code(row);
        LocalDateTime date = code >= 0 ? byCode[code] : null;
        if (date == null) {
          date = dateIn(column, row, k);
          if (code >= 0) {
            byCode[code] = date;
          }
        }
        sum += weights[row] * (double) date.toEpochSecond(ZoneOffset.UTC);
        total += weights[row];
        firstTime = firstTime == null ? date.toLocalTime() : firstTime;
        hours |= date.getHour() != firstTime.getHour();
      }
    }
    Column dates = Column.date(name, total > 0 ? Math.rint(sum / total) : 0, hours);
    return order.map(dates::withDateOrder).orElse(dates);
  }

  private LocalDateTime dateIn(GuessedColumn column, int row, int k) {
    return Objects.requireNonNull(
        column.holdsWords()
            ? Objects.requireNonNull(WrittenDate.of(column.pool.word(row)))
                .in(column.dates().order().orElse(null))
            : RowEncoder.compactDate(staged.get(row, k)));
  }

  private Column text(WordPool pool, String name) {
    TermWeights terms = new TermWeights();
    Arrays.stream(rows).filter(pool::has).forEach(row -> terms.add(pool.word(row)));
    return Column.text(name, terms.among(rows.length));
  }
}

package io.lowspan.cli.data;

import static java.util.stream.Collectors.joining;

import io.lowspan.cli.base.Numbers;
import io.lowspan.cli.base.UsageException;
import io.lowspan.formats.ColumnEncoding;
import io.lowspan.formats.DataFile;
import io.lowspan.formats.Dialect;
import io.lowspan.formats.Labels;
import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.Table;
import io.lowspan.solver.InvalidDataException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows of features with their targets and any weights, read from files and checked to agree. */
public final class Examples implements AutoCloseable {
  /** The files beside the data, which are read first so that a fault in them shows at once. */
  public record Companions(@Nullable Targets labels, @Nullable Targets weights) {
    public static Companions read(@Nullable Path labels, @Nullable Path weights, Dialect dialect)
        throws IOException {
      return new Companions(
          labels == null ? null : Targets.read(labels, dialect),
          weights == null ? null : Targets.read(weights, dialect));
    }
  }

  private final Path path;
  private final DataFile file;
  private final Table read;
  private Table table;
  private final boolean limited;
  private final Targets targets;
  private final double @Nullable [] weights;

  private Examples(
      Path path, DataFile file, Table table, int rowLimit, Companions beside, String option)
      throws IOException {
    this.path = path;
    this.file = file;
    this.read = table;
    this.table = table;
    this.limited = table.rowsRead() == rowLimit;
    if (table.columns() == 0) {
      String reasons =
          file.notices().stream()
              .filter(notice -> notice.contains("left out"))
              .map(notice -> notice.substring(notice.indexOf(": ") + 2))
              .collect(joining("; "));
      throw new IOException(
          path
              + ": no column is left as a feature"
              + (reasons.isEmpty()
                  ? "; if the labels are elsewhere, use --labels"
                  : ": " + reasons));
    }
    this.targets = beside.labels() != null ? aligned(beside.labels()) : ownTargets(option);
    double[] values = table.weights().orElse(null);
    String origin = path + ", the weight column";
    if (beside.weights() != null) {
      Targets given = aligned(beside.weights());
      if (given.labels().isText() || given.columns() != 1) {
        throw new IOException(given.origin() + ": weights must be one number for each row");
      }
      values = given.labels().numbers(0);
      origin = given.origin();
    }
    this.weights = values == null ? null : checkedWeights(values, origin);
  }

  /** Takes over a table that was read from the file. {@code option} would name the labels' file. */
  public static Examples of(
      Path path, DataFile file, Table table, int rowLimit, Companions beside, String option)
      throws IOException {
    try {
      return new Examples(path, file, table, rowLimit, beside, option);
    } catch (IOException | RuntimeException | Error e) {
      table.close();
      throw e;
    }
  }

  /** Reads data on which to test a model that was trained with the given encoding. */
  public static Examples readForTest(
      Path path,
      Dialect dialect,
      ColumnEncoding trained,
      ReadOptions options,
      @Nullable Path labels,
      String option)
      throws IOException {
    Dialect known = dialect.withSchema(trained.schema());
    Companions beside = Companions.read(labels, null, known);
    try (DataFile file = DataFile.open(path, known)) {
      Table table =
          file.read(trained, labels == null ? options : options.withTargetColumns(List.of()));
      return of(path, file, table, Integer.MAX_VALUE, beside, option);
    }
  }

  private Targets ownTargets(String option) {
    Labels labels =
        table
            .targets()
            .orElseThrow(() ->
                new UsageException(path + " has no target column: give its labels with " + option));
    List<String> names = table.encoding().targetNames();
    String quote = file.columnNames().isEmpty() ? "" : "'";
    String columns = names.stream().map(name -> quote + name + quote).collect(joining(", "));
    return new Targets(
        path
            + ", "
            + (names.isEmpty() ? "its labels" : quote.isEmpty() ? columns : "column " + columns),
        labels,
        table.encoding().targetNames().isEmpty() || file.labelColumn().isPresent());
  }

  /** A file may match either all the rows of the data or those that a row limit keeps. */
  private Targets aligned(Targets other) throws IOException {
    int count = table.rowsRead();
    int rows = other.labels().rows();
    int whole = file.declaredRows().orElse(limited ? Math.max(count, rows) : count);
    int[] kept = table.keptRows();
    int[] places = rows == count || rows == whole ? kept : table.placesAmong(rows);
    if (places.length > 0) {
      return other.select(places);
    }
    Labels words = other.labels();
    places = rows == whole + 1 ? kept : table.placesAmong(rows - 1);
    boolean headed =
        words.isText()
            && places.length > 0
            && IntStream.range(1, rows).noneMatch(row -> words.label(row).equals(words.label(0)));
    if (!headed) {
      throw new IOException(
          "%s: has %s, but %s has %s"
              .formatted(other.origin(), Numbers.count(rows, "row"), path, whole));
    }
    return other.select(Arrays.stream(places).map(row -> row + 1).toArray());
  }

  private double[] checkedWeights(double[] values, String origin) throws IOException {
    for (int row = 0; row < values.length; row++) {
      if (values[row] < 0) {
        throw new IOException(
            "%s: row %s has the negative weight %s".formatted(origin, rowNumber(row), values[row]));
      }
    }
    if (Arrays.stream(values).allMatch(weight -> weight == 0)) {
      throw new IOException(origin + ": every weight is 0");
    }
    return values;
  }

  /** Returns a row's number in the file, from 1. */
  int rowNumber(int row) {
    return table.keptRows()[row] + 1;
  }

  public Path path() {
    return path;
  }

  /** Returns the file, which has been read. */
  public DataFile file() {
    return file;
  }

  public Table table() {
    return table;
  }

  /** Returns whether there are weights that the table has not seen. */
  boolean hasWeightsApart() {
    return weights != null && read.weights().isEmpty();
  }

  /** Encodes the rows again, as if only those of positive weight had been read. */
  void learnFrom(double[] rowWeights) {
    table = read.learntFrom(rowWeights);
  }

  /** Returns what the user should know of the data and its labels. */
  public List<String> notices() {
    return Stream.concat(file.notices().stream(), targets.labels().notices().stream()).toList();
  }

  public Targets targets() {
    return targets;
  }

  /** Returns a copy of the weights, if there are any. */
  Optional<double[]> weights() {
    return Optional.ofNullable(weights).map(double[]::clone);
  }

  /** Restates the solver's refusal with the files' names, counting rows from 1. */
  public IOException located(InvalidDataException refusal) {
    String origin = targets.origin();
    String files = origin.startsWith(path + ",") ? origin : path + " with " + origin;
    String place =
        (refusal.column() >= 0
                ? path + ": feature " + (refusal.column() + 1)
                : refusal.field().isPresent() ? path.toString() : files)
            + (refusal.row() >= 0 ? ": row " + rowNumber(refusal.row()) : "");
    String subject = refusal.field().map(field -> "the " + field + " ").orElse("");
    return new IOException(place + ": " + subject + refusal.problem(), refusal);
  }

  @Override
  public void close() {
    table.close();
    read.close();
  }
}

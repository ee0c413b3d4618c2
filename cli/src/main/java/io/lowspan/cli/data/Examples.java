package io.lowspan.cli.data;

import io.lowspan.cli.options.UsageException;
import io.lowspan.cli.output.Numbers;
import io.lowspan.formats.DataFile;
import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.Table;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.InvalidDataException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows of features with their targets and any weights, read from files and checked to agree. */
public final class Examples implements AutoCloseable {
  private final Path path;
  private final String format;
  private final List<Integer> featureAxes;
  private final ColumnLayout layout;
  private final Table table;
  private final Targets targets;
  private final @Nullable Targets weights;

  private Examples(
      Path path,
      DataFile file,
      ColumnLayout layout,
      Table table,
      @Nullable Targets labelFile,
      @Nullable Targets weightFile)
      throws IOException {
    this.path = path;
    this.format = file.format();
    this.featureAxes = file.featureAxes();
    this.layout = layout;
    this.table = table;
    this.targets =
        labelFile != null ? aligned(labelFile) : Targets.ofColumns(path, table, layout.targets());
    if (weightFile != null) {
      this.weights = checkedWeights(aligned(weightFile));
    } else if (!layout.weights().isEmpty()) {
      this.weights = checkedWeights(Targets.ofColumns(path, table, layout.weights()));
    } else {
      this.weights = null;
    }
  }

  /** Reads an open file, with targets and weights from the layout's columns or from these files. */
  public static Examples read(
      Path path,
      DataFile file,
      ColumnLayout layout,
      ReadOptions options,
      @Nullable Path labels,
      @Nullable Path weights)
      throws IOException {
    // The small files first, so that a fault in them shows at once.
    Targets labelFile = labels == null ? null : Targets.read(labels);
    Targets weightFile = weights == null ? null : Targets.read(weights);
    Table table =
        file.read(
            options
                .withSeparateColumns(ColumnLayout.join(layout.targets(), layout.weights()))
                .withIgnoredColumns(layout.ignored()));
    try {
      return new Examples(path, file, layout, table, labelFile, weightFile);
    } catch (IOException | RuntimeException e) {
      table.close();
      throw e;
    }
  }

  /** Reads data on which to test a model that was trained on the given layout. */
  public static Examples readForTest(
      Path path, ColumnLayout trained, @Nullable Path labels, String option, MemoryBudget budget)
      throws IOException {
    try (DataFile file = DataFile.open(path)) {
      ColumnLayout layout = trained.matching(path, file.columns());
      UsageException.require(
          labels != null || !layout.targets().isEmpty(),
          path + " has no target column: give its labels with " + option);
      ReadOptions options = ReadOptions.defaults().withBudget(budget);
      return read(
          path, file, labels == null ? layout : layout.ignoringTargets(), options, labels, null);
    }
  }

  /** A file may match either all the rows of the data or those that a row limit keeps. */
  private Targets aligned(Targets file) throws IOException {
    int rows = table.features().rows();
    if (file.rows() != table.rowsInFile() && file.rows() != rows) {
      throw new IOException(
          "%s: has %s, but %s has %s"
              .formatted(
                  file.origin(), Numbers.count(file.rows(), "row"), path, table.rowsInFile()));
    }
    return file.rows() == rows ? file : file.select(IntStream.range(0, rows).toArray());
  }

  private static Targets checkedWeights(Targets weights) throws IOException {
    if (weights.areWords() || weights.columns() != 1) {
      throw new IOException(weights.origin() + ": weights must be one number for each row");
    }
    double[] values = weights.numbers().getFirst();
    for (int row = 0; row < values.length; row++) {
      if (values[row] < 0) {
        throw new IOException(
            "%s: row %s has the negative weight %s"
                .formatted(weights.origin(), row + 1, values[row]));
      }
    }
    if (Arrays.stream(values).allMatch(weight -> weight == 0)) {
      throw new IOException(weights.origin() + ": every weight is 0");
    }
    return weights;
  }

  public Path path() {
    return path;
  }

  public String format() {
    return format;
  }

  /** Returns the shape that the file gives to a row's features. */
  public List<Integer> featureAxes() {
    return featureAxes;
  }

  public ColumnLayout layout() {
    return layout;
  }

  public MatrixView features() {
    return table.features();
  }

  public Targets targets() {
    return targets;
  }

  /** Returns a copy of the weights, if there are any. */
  Optional<double[]> weights() {
    return Optional.ofNullable(weights)
        .map(Targets::numbers)
        .map(List::getFirst)
        .map(double[]::clone);
  }

  /** Restates the solver's refusal with the files' names, counting rows from 1. */
  public IOException located(InvalidDataException refusal) {
    String origin = targets.origin();
    String files = layout.targets().isEmpty() ? path + " with " + origin : origin;
    String place =
        (refusal.column() >= 0 ? path + ": feature " + (refusal.column() + 1) : files)
            + (refusal.row() >= 0 ? ": row " + (refusal.row() + 1) : "");
    return new IOException(place + ": " + refusal.problem(), refusal);
  }

  @Override
  public void close() {
    table.close();
  }
}

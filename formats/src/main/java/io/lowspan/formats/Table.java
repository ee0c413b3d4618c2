package io.lowspan.formats;

import io.lowspan.formats.internal.table.Loaded;
import io.lowspan.formats.internal.table.Roles;
import io.lowspan.formats.internal.table.TrainingTable;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Dataset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The finite numbers read from a {@link DataFile}. Owns their memory or mapping until closed. */
public final class Table implements AutoCloseable {
  private final Loaded rows;
  private final ColumnEncoding encoding;
  private final int targetCount;
  private List<List<String>> copies = List.of();
  private final Roles roles;
  private final @Nullable Labels apart;

  /** The cells that the encoding was learnt from. */
  private final @Nullable TrainingTable staged;

  /** {@code apart} holds targets that were not read with the rows, for all rows of the file. */
  Table(
      Loaded rows,
      ColumnEncoding encoding,
      int targetCount,
      Roles roles,
      @Nullable Labels apart,
      @Nullable TrainingTable staged) {
    this.staged = staged;
    this.rows = rows;
    this.encoding = encoding;
    this.targetCount = targetCount;
    this.roles = roles;
    this.apart = apart;
  }

  /** Returns the number of rows that were kept. */
  public int rows() {
    return rows.rows();
  }

  /** Returns the number of features, after encoding. */
  public int columns() {
    return isSparse() ? sparseFeatures().columns() : features().columns();
  }

  /** Returns whether the file is sparse, or its categories so many that the features are. */
  public boolean isSparse() {
    return rows.sparse() != null;
  }

  /**
   * Returns the features. The view may be read-only, and may be stored by columns if the file is.
   *
   * @throws IllegalStateException if {@link #isSparse}
   */
  public MatrixView features() {
    MatrixView dense = rows.dense();
    if (dense == null) {
      throw new IllegalStateException("the features are sparse; call sparseFeatures()");
    }
    return dense;
  }

  /**
   * Returns the features.
   *
   * @throws IllegalStateException unless {@link #isSparse}
   */
  public CsrView sparseFeatures() {
    CsrView sparse = rows.sparse();
    if (sparse == null) {
      throw new IllegalStateException("the features are dense; call features()");
    }
    return sparse;
  }

  /** Returns a copy of the target columns or, with none, of the labels that the format holds. */
  public Optional<Labels> targets() {
    if (targetCount == 0) {
      return Optional.ofNullable(apart).map(labels -> labels.select(keptRows()));
    }
    Loaded.Targets read = rows.targets();
    List<double[]> columns =
        IntStream.range(0, read.words() ? 0 : targetCount).mapToObj(read.side()).toList();
    return Optional.of(new Labels(columns, read.labels(), List.of()));
  }

  /** Returns a copy of the weight column. */
  public Optional<double[]> weights() {
    return roles.weights().isEmpty()
        ? Optional.empty()
        : Optional.of(rows.targets().side().apply(targetCount + roles.exposure().size()));
  }

  /**
   * Returns a copy of the exposure column. To predict for a row, add its logarithm to the model's
   * scores.
   */
  public Optional<double[]> exposure() {
    return roles.exposure().isEmpty()
        ? Optional.empty()
        : Optional.of(rows.targets().side().apply(targetCount));
  }

  /**
   * Returns the features, targets and any weights, to train on while this is open.
   *
   * @throws IllegalStateException if there are no targets
   */
  public Dataset dataset() {
    Dataset data =
        targets()
            .orElseThrow(() -> new IllegalStateException("no column was read as the target"))
            .attachTo(this);
    return weights().map(data::withWeights).orElse(data);
  }

  /**
   * Returns the same rows under an encoding that only those of positive weight have shaped, so that
   * held-out rows lend it no mean, category or weight of a word. It borrows this table, and must be
   * closed before it.
   *
   * @param weights for the first rows; any further ones weigh 0
   */
  public Table learntFrom(double[] weights) {
    Loaded again = staged == null ? rows.borrowed() : staged.encode(Arrays.copyOf(weights, rows()));
    ColumnEncoding learnt = staged == null ? encoding : new ColumnEncoding(again.schema());
    return new Table(again, learnt, targetCount, roles, apart, staged);
  }

  /**
   * Gives a dataset of this table's first rows its exposure and schema, and a way to learn that in
   * each fold.
   */
  Dataset describe(Dataset data, Function<Table, Dataset> sameRowsOf) {
    Dataset described =
        exposure()
            .map(all -> data.withExposure(Arrays.copyOf(all, data.rows())))
            .orElse(data)
            .withSchema(encoding.schema());
    if (staged == null || !staged.hasLearntFeatures()) {
      return described;
    }
    return described.withEncoder(
        (weights, use) -> {
          try (Table fold = learntFrom(weights)) {
            use.accept(sameRowsOf.apply(fold));
          }
        },
        staged.hasLearntValues());
  }

  /**
   * Returns the place of each row in a list of so many labels, which may count the file's empty
   * rows or not; none if neither way gives that many.
   */
  public int[] placesAmong(int labels) {
    return rows.empty().placesAmong(labels, rowsRead(), keptRows());
  }

  Table withCopies(List<List<String>> cells) {
    copies = List.copyOf(cells);
    return this;
  }

  /**
   * Returns the text of the {@linkplain ReadOptions#withCopiedColumns copied columns} in one of the
   * {@link #rowsRead}.
   */
  public List<String> copiedCells(int rowRead) {
    return copies.isEmpty() ? List.of() : copies.get(rowRead);
  }

  /** Returns how the file's columns became these features. */
  public ColumnEncoding encoding() {
    return encoding;
  }

  /** Returns the number of rows that were read, those left out for a missing value included. */
  public int rowsRead() {
    return rows() + rows.dropped().cardinality();
  }

  /** Returns the place of each row among those that were read, from 0. */
  public int[] keptRows() {
    return IntStream.range(0, rowsRead()).filter(row -> !rows.dropped().get(row)).toArray();
  }

  /** Frees the features. A second call does nothing. */
  @Override
  public void close() {
    rows.release().run();
  }
}

package io.lowspan.formats;

import io.lowspan.formats.internal.Formats;
import io.lowspan.formats.internal.array.ArrayReader;
import io.lowspan.formats.internal.csv.CsvTable;
import io.lowspan.formats.internal.io.Limits;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.sparse.LibsvmReader;
import io.lowspan.formats.internal.table.CellReader;
import io.lowspan.formats.internal.table.FormatReader;
import io.lowspan.formats.internal.table.Matching;
import io.lowspan.formats.internal.table.Names;
import io.lowspan.formats.internal.table.Roles;
import io.lowspan.formats.internal.table.SparseReader;
import io.lowspan.solver.Schema;
import io.lowspan.solver.internal.schema.NameIndex;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * An open file or pipe of CSV, LIBSVM, NumPy, Matrix Market, IDX, CIFAR-10 or Parquet data, gzipped
 * or not. The content tells the format, or else the name. It can be read once, by one thread.
 *
 * <p>A plain {@code .npy} file of float32 or float64 is mapped where it needs no converting, and
 * must then not change while its {@link Table} is open. All else is streamed into native memory.
 * Messages name the file, and count lines, rows and columns from 1.
 */
public final class DataFile implements Closeable {
  /** Receives consecutive rows, in a table that is closed when the call returns. */
  public interface BlockHandler {
    /** Takes the next block, which may have no rows if all were left out. */
    void accept(Table block) throws IOException;
  }

  private final Source source;
  private final Dialect dialect;
  private final FormatReader reader;
  private @Nullable NameIndex names;
  private boolean consumed;

  private DataFile(Source source, Dialect dialect) throws IOException {
    this.source = source;
    this.dialect = dialect;
    this.reader = Formats.open(source, dialect);
    if (!dialect.missingWords().isEmpty() && reader instanceof SparseReader) {
      source.notice("is sparse, so --na does not apply to it");
    }
  }

  /** As {@link #open(Path, Dialect)}, with everything detected. */
  public static DataFile open(Path file) throws IOException {
    return open(file, Dialect.detected());
  }

  /**
   * Opens a file and reads its header. The path {@code -} is standard input.
   *
   * @throws IOException if the format is unknown or ambiguous, or a declared size is impossible
   */
  public static DataFile open(Path file, Dialect dialect) throws IOException {
    Source source = Source.open(file);
    try {
      return new DataFile(source, dialect);
    } catch (IOException | RuntimeException | Error e) {
      source.close();
      throw e;
    }
  }

  /** Opens a file, {@linkplain #read(ReadOptions) reads} it and closes it. */
  public static Table read(Path file, ReadOptions options) throws IOException {
    try (DataFile data = open(file)) {
      return data.read(options);
    }
  }

  /**
   * Reads training data, and learns its encoding. The table outlives this file's {@link #close}.
   *
   * @throws IOException if the file is damaged or has no rows, or a value that is kept is missing,
   *     infinite or a word among numbers
   * @throws IndexOutOfBoundsException if the options name a column that the file lacks
   * @throws io.lowspan.memory.MemoryBudgetException if the features do not fit in the budget
   */
  public Table read(ReadOptions options) throws IOException {
    Roles roles = options.roles(columns());
    if (reader instanceof SparseReader && roles.width() > Limits.SPARSE_COLUMNS) {
      throw source.error(
          "has %s columns; the limit is %s".formatted(roles.width(), Limits.SPARSE_COLUMNS));
    }
    consume();
    return new Reading(source, reader, dialect, withoutIndex(roles, options), options, null)
        .whole();
  }

  /** An index that the file declares is no feature, unless the options give it a type. */
  private Roles withoutIndex(Roles roles, ReadOptions options) {
    List<Integer> unused = new ArrayList<>();
    for (int column :
        reader instanceof CellReader cells ? cells.indexColumns() : List.<Integer>of()) {
      if (Arrays.binarySearch(roles.leftOut(), column) < 0
          && !options.columnTypes().containsKey(column)) {
        unused.add(column);
        source.notice(
            Names.describe(columnNames(), column)
                + " is the table's index, and is left out; --numeric or --categorical keeps it");
      }
    }
    return roles.ignoring(unused);
  }

  /**
   * As {@link #read(ReadOptions)}, for the features of a trained model. Columns are found by name
   * if both files have names, and otherwise by position. Targets are read if the file has them. The
   * options' own columns are not used.
   */
  public Table read(ColumnEncoding encoding, ReadOptions options) throws IOException {
    return matching(encoding, options).whole();
  }

  /**
   * As {@link #read(ColumnEncoding, ReadOptions)}, a block at a time and without targets. Memory
   * does not grow with the rows, unless the file is stored by columns or in no order.
   */
  public void readBlocks(ColumnEncoding encoding, ReadOptions options, BlockHandler handler)
      throws IOException {
    matching(encoding, options.withTargetColumns(List.of())).inBlocks(handler);
  }

  private Reading matching(ColumnEncoding encoding, ReadOptions options) throws IOException {
    consume();
    Schema schema = encoding.schema();
    FormatReader actual = reader instanceof CsvTable table ? asTrained(table, schema) : reader;
    Roles roles = Matching.of(schema, actual, source);
    roles = options.wantsTargets() ? roles : roles.ignoringTargets();
    return new Reading(source, actual, dialect.withSchema(schema), roles, options, encoding);
  }

  private FormatReader asTrained(CsvTable table, Schema trained) throws IOException {
    // LIBSVM rows of zeros look like one column.
    if (trained.indexBase().isPresent() && table.isBare()) {
      return new LibsvmReader(table.text(), OptionalInt.empty());
    }
    if (dialect.schema().equals(Optional.of(trained))) {
      return table;
    }
    source.forgetNotices();
    return new CsvTable(table.text(), dialect.withSchema(trained));
  }

  private void consume() {
    if (consumed) {
      throw new IllegalStateException(source.name() + " has been read or closed");
    }
    consumed = true;
  }

  /** Returns the format's name for people to read, such as {@code IDX, gzip}. */
  public String format() {
    return reader.format() + (source.isCompressed() ? ", gzip" : "");
  }

  /** Returns whether the columns are separate quantities, as in CSV and Parquet. */
  public boolean isTable() {
    return reader instanceof CellReader cells && cells.isTable();
  }

  /** Returns whether the rows are images of bytes: an array of them with 2 axes, or 64 columns. */
  public boolean holdsImages() {
    return reader instanceof ArrayReader array && array.holdsImages();
  }

  /**
   * Returns the number of columns, row names apart. For LIBSVM, that takes a pass over the file.
   */
  public int columns() throws IOException {
    return reader.columns();
  }

  /** Returns the number of rows, if the file is an array, which declares it. */
  public OptionalInt declaredRows() {
    return reader instanceof ArrayReader array ? OptionalInt.of(array.rows()) : OptionalInt.empty();
  }

  /** Returns every column's name, made distinct; none if the file has no names. */
  public List<String> columnNames() {
    return reader.names();
  }

  /**
   * Returns the column of this name, whatever its letter case, blanks and underscores, or all the
   * columns of a Parquet list. The result is empty if there is none.
   */
  public List<Integer> columnsNamed(String name) {
    if (names == null) {
      names = new NameIndex(columnNames());
    }
    if (names.find(name) >= 0) {
      return List.of(names.find(name));
    }
    List<Integer> elements = new ArrayList<>();
    for (int column; (column = names.find(name + "[" + elements.size() + "]")) >= 0; ) {
      elements.add(column);
    }
    return List.copyOf(elements);
  }

  /** Returns the shape of a row's features, such as 28 and 28 for MNIST; empty if not an array. */
  public List<Integer> featureAxes() {
    return reader.featureAxes();
  }

  /** Returns the column that the format sets aside for labels: the first, for CIFAR-10. */
  public OptionalInt labelColumn() {
    return reader.labelColumn();
  }

  /**
   * Returns the column that would be the target: the {@link #labelColumn}, or the last that is no
   * part of a list. It is empty if the file holds labels apart from its columns, as LIBSVM does.
   */
  public OptionalInt usualTarget() throws IOException {
    return reader.hasLabels() ? OptionalInt.empty() : OptionalInt.of(reader.usualTarget());
  }

  /** Returns what was decided or left out so far that the user should know, a sentence for each. */
  public List<String> notices() {
    return source.notices();
  }

  /** Closes the file. */
  @Override
  public void close() throws IOException {
    consumed = true;
    source.close();
  }
}

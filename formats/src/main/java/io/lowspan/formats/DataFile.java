package io.lowspan.formats;

import io.lowspan.formats.internal.array.ArrayReader;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.io.TableReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * An open IDX, NumPy {@code .npy} or CIFAR-10 binary file or pipe, gzipped or not. The content
 * tells the format. The first axis counts rows, and the others are flattened into columns.
 *
 * <p>A plain {@code .npy} file of float32 or float64 is mapped where it needs no converting, and
 * must then not change while its {@link Table} is open. All else is streamed into native memory.
 * Messages name the file, and count rows and columns from 1.
 */
public final class DataFile implements Closeable {
  private final Source source;
  private final TableReader reader;
  private boolean consumed;

  private DataFile(Source source) throws IOException {
    this.source = source;
    String fault =
        source.peek(1).length == 0 ? "is empty" : "is not an IDX, NumPy .npy or CIFAR-10 file";
    this.reader = ArrayReader.ofData(source).orElseThrow(() -> source.error(fault));
  }

  /**
   * Opens a file and reads its header.
   *
   * @throws IOException if the format is unknown, or the declared size cannot be the file's
   */
  public static DataFile open(Path file) throws IOException {
    Source source = Source.open(file);
    try {
      return new DataFile(source);
    } catch (IOException | RuntimeException e) {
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
   * Reads the data, which can be done once. The table outlives this file's {@link #close}.
   *
   * @throws IOException if the file is damaged or cut short, or a value that is kept is NaN or
   *     infinite
   * @throws IndexOutOfBoundsException if the options name a column that the file lacks
   * @throws io.lowspan.memory.MemoryBudgetException if the features do not fit in the budget
   */
  public Table read(ReadOptions options) throws IOException {
    if (consumed) {
      throw new IllegalStateException(source.path() + " has been read or closed");
    }
    options.separateColumns().forEach(column -> Objects.checkIndex(column, columns()));
    options.ignoredColumns().forEach(column -> Objects.checkIndex(column, columns()));
    consumed = true;
    return new Table(reader.read(options));
  }

  /** Returns the format's name for people to read, such as {@code IDX, gzip}. */
  public String format() {
    return reader.format() + (source.isCompressed() ? ", gzip" : "");
  }

  /** Returns the number of columns in the file. */
  public int columns() {
    return reader.columns();
  }

  /** Returns the shape of a row's features, last axis fastest, such as 28 and 28 for MNIST. */
  public List<Integer> featureAxes() {
    return reader.featureAxes();
  }

  /** Returns the column that the format sets aside for labels: the first, for CIFAR-10. */
  public OptionalInt labelColumn() {
    return reader.labelColumn();
  }

  /** Closes the file. */
  @Override
  public void close() throws IOException {
    consumed = true;
    source.close();
  }
}

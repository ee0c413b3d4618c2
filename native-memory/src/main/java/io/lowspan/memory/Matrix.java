package io.lowspan.memory;

import io.lowspan.memory.internal.file.MappedFile;
import io.lowspan.memory.internal.npy.NpyHeader;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * A dense matrix that owns its native memory or file mapping. Any thread may use it. After {@link
 * #close}, using it or a view of it throws {@link IllegalStateException}.
 */
public final class Matrix extends MatrixView implements AutoCloseable {
  private final Workspace memory;

  private Matrix(MatrixView view, Workspace memory) {
    super(view);
    this.memory = memory;
  }

  /** Allocates a matrix of zeros, charged to {@link MemoryBudget#process()}. */
  public static Matrix allocate(Precision precision, int rows, int columns) {
    return allocate(precision, rows, columns, MemoryBudget.process());
  }

  /**
   * Allocates a matrix of zeros, laid out as by {@link Workspace#matrix}.
   *
   * @throws MemoryBudgetException if the budget or the system refuses
   */
  public static Matrix allocate(Precision precision, int rows, int columns, MemoryBudget budget) {
    Workspace memory = Workspace.shared(budget);
    return new Matrix(memory.matrix(precision, rows, columns), memory);
  }

  /**
   * Allocates a matrix, charged to {@link MemoryBudget#process()}, that holds one array's elements
   * in each row.
   */
  public static Matrix copyOf(Precision precision, double[][] rows) {
    int columns = rows.length == 0 ? 0 : rows[0].length;
    Elements.checkLengths(rows, columns);
    Matrix matrix = allocate(precision, rows.length, columns);
    matrix.copyFrom(rows);
    return matrix;
  }

  /**
   * Maps a NumPy {@code .npy} file of float32 or float64, read-only and without copying it. The
   * first axis counts rows and the others are flattened, so a vector becomes one column. The file
   * must not change while it is mapped, though it may be deleted, or replaced by a rename. If it
   * does, fitting and scoring throw an {@link java.io.UncheckedIOException} that names it; any
   * other read past its new end gives zeros or an {@link InternalError}.
   *
   * @throws IOException if the file is damaged or cut short, or would need converting: another
   *     element type, a foreign byte order, or three or more axes in Fortran order
   */
  public static Matrix map(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      NpyHeader header = NpyHeader.read(Channels.newInputStream(channel), file.toString());
      header.checkFileLength(channel.size());
      Precision precision = header.mappablePrecision();
      if (precision == null) {
        throw new IOException(
            file + ": cannot map " + header + "; save it as a float32 or float64 array in C order");
      }
      Workspace memory = Workspace.shared(MemoryBudget.of(0));
      MemorySegment data =
          channel.map(
              FileChannel.MapMode.READ_ONLY,
              header.dataOffset(),
              header.dataBytes(),
              memory.arena());
      MappedFile.remember(data, file, attributes);
      int rows = header.rows();
      int columns = header.columns();
      return new Matrix(
          header.fortranOrder()
              ? of(data, precision, rows, columns, Order.BY_COLUMNS, rows)
              : of(data, precision, rows, columns),
          memory);
    }
  }

  /** Frees the memory or unmaps the file. A second call does nothing. */
  @Override
  public void close() {
    memory.close();
    MappedFile.forget(segment());
  }
}

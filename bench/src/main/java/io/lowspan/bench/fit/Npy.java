package io.lowspan.bench.fit;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.internal.npy.NpyHeader;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Objects;

/** The {@code .npy} files through which data and coefficients pass between processes. */
final class Npy {
  private Npy() {}

  /** Writes a matrix that is stored by rows in native memory. */
  static void write(Path file, MatrixView matrix) throws IOException {
    try (FileChannel out = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING)) {
      writeFully(
          out,
          ByteBuffer.wrap(NpyHeader.encode(matrix.precision(), matrix.rows(), matrix.columns())));
      for (int row = 0; row < matrix.rows(); row++) {
        writeFully(out, matrix.row(row).segment().asByteBuffer());
      }
    }
  }

  static void write(Path file, double[][] rows) throws IOException {
    try (Matrix matrix = Matrix.allocate(Precision.F64, rows.length, rows[0].length)) {
      for (int row = 0; row < rows.length; row++) {
        matrix.row(row).segment().copyFrom(MatrixView.of(rows[row]).segment());
      }
      write(file, matrix);
    }
  }

  private static void writeFully(FileChannel out, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      out.write(bytes);
    }
  }

  /** Reads a file into memory, so that no page fault of a mapping counts as part of a fit. */
  static Matrix load(Path file, MemoryBudget budget) throws IOException {
    try (FileChannel in = FileChannel.open(file)) {
      NpyHeader header = NpyHeader.read(Channels.newInputStream(in), file.toString());
      Precision precision = Objects.requireNonNull(header.mappablePrecision());
      Matrix matrix = Matrix.allocate(precision, header.rows(), header.columns(), budget);
      for (int row = 0; row < matrix.rows(); row++) {
        ByteBuffer bytes = matrix.row(row).segment().asByteBuffer();
        while (bytes.hasRemaining()) {
          if (in.read(bytes) < 0) {
            matrix.close();
            throw new EOFException(file + " is cut short");
          }
        }
      }
      return matrix;
    }
  }

  static double[][] readRows(Path file) throws IOException {
    try (Matrix matrix = Matrix.map(file)) {
      double[][] rows = new double[matrix.rows()][matrix.columns()];
      for (int row = 0; row < rows.length; row++) {
        StoredData.copyRow(matrix, row, rows[row]);
      }
      return rows;
    }
  }
}

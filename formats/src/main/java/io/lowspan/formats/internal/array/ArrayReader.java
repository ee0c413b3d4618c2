package io.lowspan.formats.internal.array;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.io.TableReader;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * Reads IDX, {@code .npy} and CIFAR-10 arrays: mapped where they need no converting, otherwise
 * streamed.
 */
public final class ArrayReader implements TableReader {
  private final Source source;
  private final ArrayHeader header;
  private final int columns;
  private final double[] doubles = new double[ElementStream.CHUNK];
  private final float[] floats = new float[ElementStream.CHUNK];
  private final Map<Integer, double[]> separated = new HashMap<>();

  /** Reads the header of a source that {@link #matches}. */
  public ArrayReader(Source source) throws IOException {
    this(source, ArrayHeader.read(source));
  }

  private ArrayReader(Source source, ArrayHeader header) {
    this.source = source;
    this.header = header;
    this.columns = header.columns();
  }

  /** Returns a reader of an array or of CIFAR-10 records, if the source holds either. */
  public static Optional<TableReader> ofData(Source source) throws IOException {
    // A record can begin as an IDX file does.
    if ((!matches(source) || CifarRecords.isBatchFile(source)) && CifarRecords.matches(source)) {
      return Optional.of(new ArrayReader(source, CifarRecords.scan(source)));
    }
    return matches(source) ? Optional.of(new ArrayReader(source)) : Optional.empty();
  }

  public static boolean matches(Source source) throws IOException {
    return ArrayHeader.matches(source);
  }

  @Override
  public String format() {
    return header.format();
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public List<Integer> featureAxes() {
    return labelColumn().isPresent()
        ? CifarRecords.IMAGE_AXES
        : header.shape().subList(1, header.shape().size());
  }

  @Override
  public OptionalInt labelColumn() {
    return format().equals(CifarRecords.FORMAT) ? OptionalInt.of(0) : OptionalInt.empty();
  }

  /** Returns whether the elements are integers that a {@code double} might round. */
  public boolean holdsLongs() {
    return header.type() == ElementType.I8 || header.type() == ElementType.U8;
  }

  @Override
  public Contents read(ReadOptions options) throws IOException {
    int[] leftOut =
        Stream.concat(options.separateColumns().stream(), options.ignoredColumns().stream())
            .mapToInt(Integer::intValue)
            .distinct()
            .sorted()
            .toArray();
    int rows = Math.min(header.rows(), options.rowLimit());
    int width = columns - leftOut.length;
    Precision natural = header.type().naturalPrecision();
    Precision precision = options.precision().orElse(natural);
    int first = fileColumn(0, leftOut);
    boolean adjacent = width > 0 && fileColumn(width - 1, leftOut) == first + width - 1;
    boolean mapped = header.mappable() && precision == natural && adjacent;

    Matrix owner =
        mapped
            ? Matrix.map(source.path())
            : header.fortranOrder()
                ? Matrix.allocate(precision, width, rows, options.budget())
                : Matrix.allocate(precision, rows, width, options.budget());
    try {
      options.separateColumns().forEach(column -> separated.put(column, new double[rows]));
      MatrixView features;
      if (mapped) {
        features = owner.block(0, first, rows, width);
        separated.forEach((column, values) -> Arrays.setAll(values, row -> owner.get(row, column)));
      } else if (header.fortranOrder()) {
        features = owner.transposed();
        streamColumns(owner, leftOut);
      } else {
        features = owner;
        streamRows(owner, leftOut);
      }
      requireFinite(features, leftOut, precision != natural && precision == Precision.F32);
      return new Contents(owner, features, Map.copyOf(separated), header.rows());
    } catch (IOException | RuntimeException | Error e) {
      owner.close();
      throw e;
    }
  }

  private void streamRows(MatrixView out, int[] leftOut) throws IOException {
    ElementStream in = new ElementStream(source, header);
    for (int row = 0; row < out.rows(); row++) {
      int written = 0;
      for (int i = 0; i < leftOut.length; i++) {
        copy(in, out, row, written, leftOut[i] - i - written);
        written = leftOut[i] - i;
        double value = in.next();
        double[] values = separated.get(leftOut[i]);
        if (values != null) {
          values[row] = value;
        }
      }
      copy(in, out, row, written, out.columns() - written);
    }
    in.finish();
  }

  /** Writes each column of the file to a row of {@code transpose}, so that writes are in order. */
  private void streamColumns(MatrixView transpose, int[] leftOut) throws IOException {
    ElementStream in = new ElementStream(source, header);
    int rows = transpose.columns();
    for (int position = 0; position < columns; position++) {
      int column = header.columnStoredAt(position);
      int found = Arrays.binarySearch(leftOut, column);
      double[] values = separated.get(column);
      if (found < 0) {
        int leftOutBefore = -found - 1;
        copy(in, transpose, column - leftOutBefore, 0, rows);
      } else if (values != null) {
        copy(in, MatrixView.of(values, 1, rows), 0, 0, rows);
      } else {
        in.skip(rows);
      }
      in.skip(header.rows() - rows);
    }
    in.finish();
  }

  private void copy(ElementStream in, MatrixView out, int row, int column, int count)
      throws IOException {
    for (int done = 0; done < count; ) {
      int step = in.read(doubles, count - done);
      long at = (row * out.rowStride() + column + done) * out.precision().bytes();
      if (out.precision() == Precision.F64) {
        MemorySegment.copy(doubles, 0, out.segment(), JAVA_DOUBLE_UNALIGNED, at, step);
      } else {
        for (int i = 0; i < step; i++) {
          floats[i] = (float) doubles[i];
        }
        MemorySegment.copy(floats, 0, out.segment(), JAVA_FLOAT_UNALIGNED, at, step);
      }
      done += step;
    }
  }

  private void requireFinite(MatrixView features, int[] leftOut, boolean narrowed)
      throws IOException {
    Optional<FiniteCheck.Place> fault = FiniteCheck.firstFault(features);
    if (fault.isPresent()) {
      FiniteCheck.Place place = fault.get();
      double value = features.get(place.row(), place.column());
      throw notFinite(place.row(), fileColumn(place.column(), leftOut), value, narrowed);
    }
    for (Map.Entry<Integer, double[]> column : separated.entrySet()) {
      double[] values = column.getValue();
      for (int row = 0; row < values.length; row++) {
        if (!Double.isFinite(values[row])) {
          throw notFinite(row, column.getKey(), values[row], false);
        }
      }
    }
  }

  private IOException notFinite(int row, int column, double value, boolean narrowed) {
    String kind =
        Double.isNaN(value) ? "NaN" : narrowed ? "infinite, or too large for f32" : "infinite";
    return source.error("row " + (row + 1) + ", column " + (column + 1) + " is " + kind);
  }

  /** Returns where a feature lies among all of the file's columns. */
  private static int fileColumn(int feature, int[] leftOut) {
    int column = feature;
    for (int skipped : leftOut) {
      if (skipped <= column) {
        column++;
      }
    }
    return column;
  }
}

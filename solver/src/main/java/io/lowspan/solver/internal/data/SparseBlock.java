package io.lowspan.solver.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.lowspan.kernels.Context;
import io.lowspan.kernels.SparseBlas;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.vector.CompensatedSum;
import io.lowspan.solver.internal.vector.Vectors;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Rows in compressed sparse row form. */
public final class SparseBlock implements RowBlock {
  private static final long VISIT_ENTRIES = 1 << 23;

  private final CsrView matrix;

  /** The user's number of each column, if the empty ones were left out. */
  private final int @Nullable [] originalColumns;

  /** The columns, by the user's numbers, whose values are shares between 0 and 1. */
  private final BitSet shares;

  public SparseBlock(CsrView matrix) {
    this(matrix, null, new BitSet());
  }

  public SparseBlock withShares(BitSet columns) {
    return new SparseBlock(matrix, originalColumns, columns);
  }

  /** Returns these rows in another matrix, which has only some of the columns. */
  SparseBlock narrowed(CsrView narrow, int[] kept) {
    return new SparseBlock(narrow, kept, shares);
  }

  private SparseBlock(CsrView matrix, int @Nullable [] originalColumns, BitSet shares) {
    this.shares = shares;
    this.matrix = matrix;
    this.originalColumns = originalColumns;
  }

  @Override
  public int rows() {
    return matrix.rows();
  }

  @Override
  public int columns() {
    return matrix.columns();
  }

  @Override
  public long entries() {
    return matrix.entries();
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public Precision precision() {
    return matrix.precision();
  }

  @Override
  public MemorySegment storage() {
    return matrix.values();
  }

  @Override
  public boolean isSameAs(RowBlock other) {
    return other instanceof SparseBlock that
        && matrix.rowStarts().equals(that.matrix.rowStarts())
        && rows() == that.rows()
        && columns() == that.columns();
  }

  @Override
  public double get(int row, int column) {
    return matrix.get(row, column);
  }

  @Override
  public RowBlock slice(int first, int rows) {
    return new SparseBlock(matrix.rowBlock(first, rows), originalColumns, shares);
  }

  @Override
  public int rowsPerVisit() {
    // Each transposed product also passes over all columns, which its entries must outweigh.
    double wanted = (double) Math.max(VISIT_ENTRIES, 64L * columns());
    return (int) Math.max(256, wanted * rows() / Math.max(1L, entries()));
  }

  @Override
  public void multiply(MatrixView x, MatrixView out, Context context) {
    SparseBlas.multiply(1, matrix, x, 0, out, context);
  }

  @Override
  public void multiplyTransposed(MatrixView g, double beta, MatrixView out, Context context) {
    SparseBlas.multiplyTransposed(1, matrix, g, beta, out, context);
  }

  @Override
  public void addRow(int row, double factor, MatrixView target, Context context) {
    MemorySegment sums = target.segment();
    for (long entry = start(row), end = start(row + 1); entry < end; entry++) {
      int j = column(entry);
      sums.setAtIndex(JAVA_DOUBLE, j, sums.getAtIndex(JAVA_DOUBLE, j) + factor * value(entry));
    }
  }

  @Override
  public void readRow(int row, double[] out) {
    Arrays.fill(out, 0);
    for (long entry = start(row); entry < start(row + 1) && column(entry) < out.length; entry++) {
      out[column(entry)] = value(entry);
    }
  }

  @Override
  public ColumnMoments moments(double[] weights, boolean exact, Run run) {
    run.countRead();
    // Only a column that is stored in every row can have a mean far above its deviation, so only
    // such columns need a shift, and the zeros of all the others add nothing to the sums.
    MomentSums sums = new MomentSums(valuesOfFullColumns(weights));
    for (int i = 0; i < rows(); i++) {
      if (i % 4096 == 0) {
        run.checkStop();
      }
      if (weights[i] > 0) {
        for (long entry = start(i), end = start(i + 1); entry < end; entry++) {
          sums.add(weights[i], column(entry), value(entry));
        }
      }
    }
    ColumnMoments moments = sums.finish(CompensatedSum.of(weights), this);
    // With their whole range, they are scaled as indicators are.
    for (int j = 0; !shares.isEmpty() && j < columns(); j++) {
      if (shares.get(originalColumns == null ? j : originalColumns[j])) {
        moments.lowest()[j] = Math.min(0, moments.lowest()[j]);
        moments.highest()[j] = Math.max(1, moments.highest()[j]);
      }
    }
    return moments;
  }

  /** Returns the heaviest row, with zeros wherever another row of positive weight has one. */
  private double[] valuesOfFullColumns(double[] weights) {
    int heaviest = Vectors.placeOfLargest(weights);
    double[] values = new double[columns()];
    for (long entry = start(heaviest); entry < start(heaviest + 1); entry++) {
      int j = column(entry);
      int i = 0;
      // In a table, a full column keeps its place in every row.
      long place = entry - start(heaviest);
      while (i < rows() && (weights[i] == 0 || holds(i, j, start(i) + place))) {
        i++;
      }
      values[j] = i == rows() ? value(entry) : 0;
    }
    return values;
  }

  @Override
  public void requireFinite() {
    for (int i = 0; i < rows(); i++) {
      for (long entry = start(i), end = start(i + 1); entry < end; entry++) {
        if (!Double.isFinite(value(entry))) {
          int j = originalColumns == null ? column(entry) : originalColumns[column(entry)];
          throw new InvalidDataException("a feature is " + value(entry), i, j);
        }
      }
    }
  }

  /** Returns the number of the row's first entry. */
  public long start(int row) {
    return matrix.rowStarts().getAtIndex(JAVA_LONG, row);
  }

  public int column(long entry) {
    return matrix.columnIndices().getAtIndex(JAVA_INT, entry);
  }

  public double value(long entry) {
    return matrix.precision() == Precision.F64
        ? matrix.values().getAtIndex(JAVA_DOUBLE, entry)
        : matrix.values().getAtIndex(JAVA_FLOAT, entry);
  }

  private boolean holds(int row, int column, long likelyEntry) {
    return (likelyEntry < start(row + 1) && column(likelyEntry) == column
            ? value(likelyEntry)
            : matrix.get(row, column))
        != 0;
  }
}

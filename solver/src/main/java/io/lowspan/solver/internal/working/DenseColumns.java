package io.lowspan.solver.internal.working;

import io.lowspan.kernels.Blas;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.BlockSource;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.plan.SketchPlan;
import io.lowspan.solver.internal.rows.Curvatures;
import io.lowspan.solver.internal.rows.Entries;
import io.lowspan.solver.internal.rows.EntryHessian;
import io.lowspan.solver.internal.rows.LocalRows;
import io.lowspan.solver.internal.rows.Products;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.space.Coordinates;
import java.util.Arrays;
import java.util.stream.IntStream;

/** An F64 copy of some dense columns, each as a row. Those that stay are not read again. */
public final class DenseColumns extends CopiedColumns {
  private final long mostValues;
  private final Products products;
  private final int[] placeOf;
  private MatrixView storage;

  public DenseColumns(LocalRows rows, Coordinates coordinates, long mostValues, Run run) {
    super(rows, coordinates, run);
    this.mostValues = mostValues;
    this.products = new Products(run);
    this.placeOf = new int[coordinates.columns()];
    this.storage = run.memory().matrix(Precision.F64, 0, rows.count());
    Arrays.fill(placeOf, -1);
  }

  @Override
  public boolean hold(int[] columns) {
    long room = Math.min(placeOf.length, mostValues / rows.count());
    if (columns.length > room) {
      run.memory().free(storage);
      return false;
    }
    int kept = keepOnly(columns);
    if (columns.length > storage.rows()) {
      MatrixView larger =
          run.memory()
              .matrix(Precision.F64, (int) Math.min(room, 2L * columns.length), rows.count());
      Blas.copy(
          storage.block(0, 0, kept, rows.count()),
          larger.block(0, 0, kept, rows.count()),
          run.engine());
      run.memory().free(storage);
      storage = larger;
    }
    int[] added = Arrays.stream(columns).filter(j -> placeOf[j] < 0).toArray();
    held = Arrays.copyOf(held, columns.length);
    for (int k = 0; k < added.length; k++) {
      held[kept + k] = added[k];
      placeOf[added[k]] = kept + k;
    }
    if (added.length > 0) {
      Entries entries = coordinates.entries(new int[added.length], added);
      BlockSource data =
          rows.held().stored().isPresent() ? rows.held().stored().get() : rows.held().read();
      data.visit(
          data.rowsPerVisit(),
          run,
          (first, block) ->
              EntryHessian.gather(
                  (DenseBlock) block,
                  entries,
                  storage.block(kept, first, added.length, block.rows()),
                  run.engine()));
    }
    return true;
  }

  /** Fills the places of the columns that go with the last that stay, and returns how many stay. */
  private int keepOnly(int[] columns) {
    int count = held.length;
    for (int place = count - 1; place >= 0; place--) {
      if (Arrays.binarySearch(columns, held[place]) < 0) {
        placeOf[held[place]] = -1;
        if (place < --count) {
          Blas.copy(storage.row(count), storage.row(place), run.engine());
          held[place] = held[count];
          placeOf[held[place]] = place;
        }
      }
    }
    return count;
  }

  private DenseBlock block() {
    return new DenseBlock(storage.block(0, 0, held.length, rows.count()).transposed());
  }

  @Override
  void multiply(double[][] x, double[][] out) {
    for (int c = 0; c < x.length; c++) {
      int output = c;
      int[] used = IntStream.range(0, held.length).filter(place -> x[output][place] != 0).toArray();
      MatrixView sums = run.memory().passing(1, rows.count());
      sums.fill(x[c][held.length]);
      for (int place : used) {
        Blas.axpy(x[c][place], storage.row(place), sums, run.engine());
      }
      sums.copyTo(out[c]);
      run.memory().free(sums);
    }
  }

  @Override
  double[][] multiplyTransposed(double[][] slopes) {
    return products.multiplyTransposed(block(), Precision.F64, slopes);
  }

  @Override
  public Hessians hessians(int problem) {
    Curvatures curvatures = Curvatures.of(rows.term(problem));
    return (entries, from, out) -> {
      try (EntryHessian sums = new EntryHessian(entries.outputs(), from, curvatures, out, run)) {
        for (int first = 0, count; first < rows.count(); first += count) {
          count = Math.min(sums.room().columns(), rows.count() - first);
          for (int k = 0; k < entries.count(); k++) {
            int column = entries.columns()[k];
            MatrixView line = sums.room().block(k, 0, 1, count);
            if (column < 0) {
              line.fill(1);
            } else {
              line.segment().copyFrom(storage.block(placeOf[column], first, 1, count).segment());
            }
          }
          sums.add(first, count);
        }
      }
    };
  }

  @Override
  public boolean keepsHessians() {
    return true;
  }

  @Override
  public double hessianInSteps(int entries) {
    return SketchPlan.hessianInRounds(rows.count(), held.length, entries);
  }
}

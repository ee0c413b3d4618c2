package io.lowspan.solver.internal.space;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.internal.range.RangeFinder;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.rows.Products;
import io.lowspan.solver.internal.rows.SketchRows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.sketch.Recipe;
import io.lowspan.solver.internal.vector.Points;
import io.lowspan.solver.internal.vector.Vectors;

/** A basis of a space of coefficients. */
public final class ColumnBasis implements Basis {
  private final Coordinates coordinates;
  private final SketchRows rows;
  private final int rowCount;
  private final Recipe recipe;
  private final Products products;
  private final Run run;
  private MatrixView storage;
  private MatrixView q;

  /** Starts from an existing Q, which is borrowed and may have no columns. */
  public ColumnBasis(
      MatrixView q,
      Coordinates coordinates,
      SketchRows rows,
      int rowCount,
      Recipe recipe,
      Products products,
      Run run) {
    this.storage = q;
    this.q = q;
    this.coordinates = coordinates;
    this.rows = rows;
    this.rowCount = rowCount;
    this.recipe = recipe;
    this.products = products;
    this.run = run;
  }

  @Override
  public MatrixView columns() {
    return q;
  }

  @Override
  public Coordinates coordinates() {
    return coordinates;
  }

  @Override
  public boolean isWholeSpace() {
    return size() == q.rows();
  }

  @Override
  public void grow(int size) {
    int d = q.rows();
    // The whole space, or all the rows, are spanned only by a fresh start.
    int kept = (size == d || size == rowCount) ? 0 : size();
    MatrixView wider = run.memory().matrix(Precision.F64, d, size);
    Blas.copy(q.block(0, 0, d, kept), wider.block(0, 0, d, kept), run.engine());
    int rank = size;
    if (size == d) {
      for (int j = 0; j < d; j++) {
        wider.set(j, j, 1);
      }
    } else {
      rank = sketch(wider, kept);
    }
    free();
    storage = wider;
    q = wider.block(0, 0, d, rank);
    project(kept);
  }

  @Override
  public void makeExact() {
    rows.useExactProducts();
    project(0);
  }

  @Override
  public Points inside(Points points) {
    double[][] vectors = points.vectors();
    if (isWholeSpace()) {
      return points.regroup(Vectors.copy(vectors));
    }
    double[][] result =
        size() == 0
            ? new double[vectors.length][1]
            : products.multiplyTransposed(new DenseBlock(q), Precision.F64, vectors);
    for (int c = 0; c < result.length; c++) {
      result[c][size()] = vectors[c][q.rows()];
    }
    return points.regroup(result);
  }

  @Override
  public void addLifted(double factor, Points inside, Points out) {
    double[][] changes = Vectors.copy(inside.vectors());
    double[][] targets = out.vectors();
    Vectors.scale(factor, changes);
    if (isWholeSpace()) {
      Vectors.add(1, changes, targets);
      return;
    }
    for (int c = 0; c < changes.length; c++) {
      targets[c][q.rows()] += changes[c][size()];
      changes[c][size()] = 0;
    }
    if (size() > 0) {
      products.multiply(new DenseBlock(q), Precision.F64, changes, 1, targets);
    }
  }

  @Override
  public void refresh(Points points) {
    // A point is its coefficients alone.
  }

  @Override
  public boolean holdsAllBut(double[][] gradient, Space space) {
    return false; // A line search along any coefficients is sound.
  }

  @Override
  public void free() {
    run.memory().free(storage);
  }

  /** Fills the columns after the first {@code kept} from {@code (A^T A)^q A^T T}. */
  private int sketch(MatrixView wider, int kept) {
    return RangeFinder.grow(
        wider,
        kept,
        recipe.powerSteps(),
        (fresh, step) -> {
          if (step > 0) {
            double[] offsets = coordinates.makeRaw(fresh, run.engine());
            coordinates.pullBack(fresh, rows.powerStep(fresh, offsets, fresh), run.engine());
          } else if (recipe.oblivious()) {
            recipe.draw(rowCount, kept, fresh.columns(), run.engine()).fill(0, fresh, run.engine());
          } else {
            coordinates.pullBack(fresh, rows.sketch(recipe, kept, fresh), run.engine());
          }
        },
        run.engine());
  }

  /** Computes the columns of B after the first {@code kept}. */
  public void project(int kept) {
    int d = q.rows();
    MatrixView raw = run.memory().matrix(Precision.F64, d, size() - kept);
    Blas.copy(q.block(0, kept, d, size() - kept), raw, run.engine());
    rows.project(kept, raw, coordinates.makeRaw(raw, run.engine()));
    run.memory().free(raw);
  }
}

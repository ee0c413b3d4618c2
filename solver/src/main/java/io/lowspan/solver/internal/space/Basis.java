package io.lowspan.solver.internal.space;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Orthonormal;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Progress;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.rows.Products;
import io.lowspan.solver.internal.rows.SketchRows;
import io.lowspan.solver.internal.rows.TestMatrix;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Vectors;

/**
 * The orthonormal basis Q of the sketched subspace, which {@link SketchRows} mirrors as B = AQ. The
 * intercept always counts as inside the subspace.
 */
public final class Basis {
  /** How new columns are drawn. */
  public record Recipe(TestMatrix.Kind kind, int powerSteps, long seed) {}

  private final Coordinates coordinates;
  private final SketchRows rows;
  private final int rowCount;
  private final Recipe recipe;
  private final Products products;
  private final Run run;
  private MatrixView storage;
  private MatrixView q;

  /** Starts from an existing Q, which is borrowed and may have no columns. */
  public Basis(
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

  /** Returns m. */
  public int size() {
    return q.columns();
  }

  /** Returns Q, which is d x m. */
  public MatrixView columns() {
    return q;
  }

  public Coordinates coordinates() {
    return coordinates;
  }

  /** Returns whether Q is the identity, so that subspace steps are exact Newton steps. */
  public boolean isWholeSpace() {
    return size() == q.rows();
  }

  /** Extends the basis to at most {@code size} columns; to fewer if A lacks the rank. */
  public void grow(int size) {
    run.listener().report(Progress.Phase.SKETCH, 0, Double.NaN, 0);
    int d = q.rows();
    // The whole space, or all the rows, are spanned only by a fresh start.
    int kept = size >= Math.min(d, rowCount) ? 0 : size();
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
    run.memory().free(storage);
    storage = wider;
    q = wider.block(0, 0, d, rank);
    project(kept);
  }

  /** Switches to F64 products and rebuilds B with them. */
  public void makeExact() {
    rows.useExactProducts();
    project(0);
  }

  /** Returns {@code Q^T v} for each vector: m numbers and the intercept. */
  public double[][][] inside(double[][][] points) {
    double[][] vectors = Vectors.flatten(points);
    if (isWholeSpace()) {
      return Vectors.groupLike(points, Vectors.copy(vectors));
    }
    double[][] result =
        size() == 0
            ? new double[vectors.length][1]
            : products.multiplyTransposed(new DenseBlock(q), Precision.F64, vectors);
    for (int c = 0; c < result.length; c++) {
      result[c][size()] = vectors[c][q.rows()];
    }
    return Vectors.groupLike(points, result);
  }

  /** Adds {@code factor * Q u} to each vector of {@code out}, intercept included. */
  public void addLifted(double factor, double[][][] inside, double[][][] out) {
    double[][] changes = Vectors.copy(Vectors.flatten(inside));
    double[][] targets = Vectors.flatten(out);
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

  /** Removes from each vector its part inside the subspace. */
  public void keepOutside(double[][][] points) {
    addLifted(-1, inside(points), points);
  }

  /** Fills the columns after the first {@code kept} from {@code (A^T A)^q A^T T}. */
  private int sketch(MatrixView wider, int kept) {
    int d = wider.rows();
    MatrixView fresh = wider.block(0, kept, d, wider.columns() - kept);
    // With a row to each column, signs span everything and Gaussians could only lose digits.
    TestMatrix.Kind kind = wider.columns() == rowCount ? TestMatrix.Kind.SPARSE : recipe.kind();
    double[] sums = rows.sketch(new TestMatrix(kind, recipe.seed(), kept), fresh);
    coordinates.pullBack(fresh, sums, run.engine());
    int rank = Orthonormal.columnsInPlace(wider, kept, run.engine());
    for (int step = 0; step < recipe.powerSteps() && rank > kept; step++) {
      fresh = wider.block(0, kept, d, rank - kept);
      double[] offsets = coordinates.makeRaw(fresh, run.engine());
      coordinates.pullBack(fresh, rows.powerStep(fresh, offsets, fresh), run.engine());
      rank = Orthonormal.columnsInPlace(wider.block(0, 0, d, rank), kept, run.engine());
    }
    return rank;
  }

  private void project(int kept) {
    int d = q.rows();
    MatrixView raw = run.memory().matrix(Precision.F64, d, size() - kept);
    Blas.copy(q.block(0, kept, d, size() - kept), raw, run.engine());
    rows.project(kept, raw, coordinates.makeRaw(raw, run.engine()));
    run.memory().free(raw);
  }
}

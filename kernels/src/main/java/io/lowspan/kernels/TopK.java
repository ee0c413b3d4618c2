package io.lowspan.kernels;

import io.lowspan.kernels.internal.Checks;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.search.Search;
import io.lowspan.memory.MatrixView;

/**
 * The k best of many, exactly. Each method answers several lists at once. It writes a list's k
 * scores, best first, to a row of an output that has k columns, and their indices, from 0, to
 * {@code indices}, one list after another. Of equal scores the lower index comes first. With one
 * list, its vectors may lie either way. The rules of {@link Blas} hold here too.
 */
public final class TopK {
  private TopK() {}

  /**
   * Finds the largest elements of each row of A. A single column counts as one row.
   *
   * @throws IllegalArgumentException also if A holds NaN
   */
  public static void largest(MatrixView a, MatrixView values, int[] indices) {
    try (Context context = Engine.forOneCall()) {
      largest(a, values, indices, context);
    }
  }

  /** As {@link #largest(MatrixView, MatrixView, int[])}, with a context. */
  public static void largest(MatrixView a, MatrixView values, int[] indices, Context context) {
    int lists = a.columns() == 1 ? 1 : a.rows();
    find(
        Search.Measure.GIVEN,
        a,
        a,
        lists,
        lists == a.rows() ? a.columns() : a.rows(),
        values,
        indices,
        context);
  }

  /**
   * For each row of the queries, finds the rows with the largest dot products. For cosines, scale
   * both to length 1 first.
   *
   * @throws IllegalArgumentException also if a product is NaN or positive infinity
   */
  public static void byDotProduct(
      MatrixView rows, MatrixView queries, MatrixView products, int[] indices) {
    try (Context context = Engine.forOneCall()) {
      byDotProduct(rows, queries, products, indices, context);
    }
  }

  /** As {@link #byDotProduct(MatrixView, MatrixView, MatrixView, int[])}, with a context. */
  public static void byDotProduct(
      MatrixView rows, MatrixView queries, MatrixView products, int[] indices, Context context) {
    search(Search.Measure.DOT_PRODUCT, rows, queries, products, indices, context);
  }

  /**
   * For each row of the queries, finds the nearest rows and their Euclidean distances. Those are
   * measured directly, so they are accurate however far the data lies from the origin.
   *
   * @throws IllegalArgumentException also if a row or a query holds NaN or infinity
   */
  public static void byDistance(
      MatrixView rows, MatrixView queries, MatrixView distances, int[] indices) {
    try (Context context = Engine.forOneCall()) {
      byDistance(rows, queries, distances, indices, context);
    }
  }

  /** As {@link #byDistance(MatrixView, MatrixView, MatrixView, int[])}, with a context. */
  public static void byDistance(
      MatrixView rows, MatrixView queries, MatrixView distances, int[] indices, Context context) {
    search(Search.Measure.DISTANCE, rows, queries, distances, indices, context);
  }

  private static void search(
      Search.Measure measure,
      MatrixView rows,
      MatrixView queries,
      MatrixView out,
      int[] indices,
      Context context) {
    Checks.notEmpty(rows, "the matrix of rows");
    boolean column = queries.columns() == 1 && queries.rows() == rows.columns();
    if (!column) {
      Checks.shape(queries, "the queries", queries.rows(), rows.columns());
    }
    find(measure, rows, queries, column ? 1 : queries.rows(), rows.rows(), out, indices, context);
  }

  private static void find(
      Search.Measure measure,
      MatrixView rows,
      MatrixView queries,
      int lists,
      int candidates,
      MatrixView out,
      int[] indices,
      Context context) {
    int k = lists == 1 && out.columns() == 1 ? out.rows() : out.columns();
    if (lists == 1) {
      Checks.vector(out, "the output", k);
    } else {
      Checks.shape(out, "the output", lists, k);
    }
    if (k < 1 || k > candidates) {
      throw new IllegalArgumentException("cannot find the best " + k + " of " + candidates);
    }
    Checks.length(indices, "the indices", (long) lists * k);
    Checks.output(out, "of scores", rows, "the input");
    Checks.apart(out, "of scores", queries, "the queries");
    Engine engine = Engine.of(context);
    int mark = engine.enter();
    try {
      Search.find(
          measure,
          engine.operand(rows),
          engine.operand(queries, lists),
          engine.operand(out, lists),
          indices,
          engine);
    } finally {
      engine.leave(mark);
    }
  }
}

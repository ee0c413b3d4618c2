package io.lowspan.bench.kernels;

import io.lowspan.kernels.LeastSquares;
import io.lowspan.kernels.Lu;
import io.lowspan.kernels.Qr;
import io.lowspan.kernels.Svd;
import io.lowspan.memory.MatrixView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The rows for LU, QR, least squares and the SVD. We take A by rows and LAPACK by columns, and its
 * copy of A is not timed.
 */
final class FactorRows {
  private static final double TARGET = 0.9;

  private FactorRows() {}

  static List<Row> all() {
    List<Row> rows = new ArrayList<>();
    for (int n : new int[] {64, 128, 256, 512, 1024, 2048}) {
      double cube = Math.pow(n, 3);
      rows.add(new Row("LU " + n, TARGET, false, 2 * cube / 3, n, 1, in -> lu(in, n)));
      rows.add(new Row("QR " + n, TARGET, false, 8 * cube / 3, n, 1, in -> qr(in, n, false)));
      rows.add(
          new Row("pivoted QR " + n, TARGET, false, 8 * cube / 3, 1, 1, in -> qr(in, n, true)));
      rows.add(
          new Row(
              "least squares " + n, TARGET, false, 10 * cube / 3, n, 1, in -> leastSquares(in, n)));
      rows.add(new Row("SVD " + n, TARGET, false, Double.NaN, n, 1, in -> svd(in, n, true)));
      rows.add(
          new Row(
              "singular values " + n, TARGET, false, Double.NaN, n, 1, in -> svd(in, n, false)));
    }
    return rows;
  }

  /** Rounding may change later pivots, so only the first row of U is compared. */
  private static List<Contender> lu(Inputs in, int n) {
    MatrixView a = in.random(n, n);
    MatrixView source = in.byColumns(a);
    MatrixView ours = in.zeros(n, n);
    MatrixView theirs = in.byColumns(a);
    int[] pivots = new int[n];
    Runnable reset = copy(source, theirs);
    List<Contender> all = new ArrayList<>();
    all.add(
        new Contender(
            Contender.OURS,
            Rows.after(copy(a, ours), () -> Lu.factorInPlace(ours, pivots, in.context)),
            (i, _) -> ours.get(0, i)));
    for (NativeBlas blas : NativeBlas.WITH_LAPACK) {
      all.add(
          new Contender(
              blas.name,
              Rows.after(reset, new Lapack(blas, n, in).lu(theirs)),
              (i, _) -> theirs.get(0, i)));
    }
    all.add(new Contender(Contender.RESET, reset, null));
    return all;
  }

  /** Both sides form Q, whose first column is compared. */
  private static List<Contender> qr(Inputs in, int n, boolean pivoted) {
    MatrixView a = in.random(n, n);
    MatrixView q = in.zeros(n, n);
    MatrixView r = in.zeros(n, n);
    MatrixView theirs = in.byColumns(a);
    int[] order = new int[n];
    Runnable ours =
        pivoted
            ? () -> Qr.decomposePivoted(a, q, r, order, in.context)
            : () -> Qr.decompose(a, q, r, in.context);
    return race(
        in,
        n,
        ours,
        (i, _) -> Math.abs(q.get(i, 0)),
        copy(in.byColumns(a), theirs),
        lapack ->
            Rows.after(
                pivoted ? lapack.pivotedQr(theirs) : lapack.qr(theirs), lapack.formQ(theirs)),
        (i, _) -> Math.abs(theirs.get(i, 0)));
  }

  private static List<Contender> leastSquares(Inputs in, int n) {
    MatrixView a = in.random(2 * n, n);
    MatrixView b = in.random(2 * n, 1);
    MatrixView x = in.zeros(n, 1);
    MatrixView theirs = in.byColumns(a);
    MatrixView sides = in.zeros(2 * n, 1);
    return race(
        in,
        n,
        () -> LeastSquares.solve(a, b, x, in.context),
        x::get,
        Rows.after(copy(in.byColumns(a), theirs), copy(b, sides)),
        lapack -> lapack.leastSquares(theirs, sides),
        sides::get);
  }

  private static List<Contender> svd(Inputs in, int n, boolean vectors) {
    MatrixView a = in.random(n, n);
    MatrixView values = in.zeros(n, 1);
    MatrixView u = in.zeros(n, n);
    MatrixView v = in.zeros(n, n);
    MatrixView theirs = in.byColumns(a);
    Runnable ours =
        vectors
            ? () -> Svd.decompose(a, values, u, v, in.context)
            : () -> Svd.values(a, values, in.context);
    return race(
        in,
        n,
        ours,
        values::get,
        copy(in.byColumns(a), theirs),
        lapack -> lapack.svd(theirs, values, vectors),
        values::get);
  }

  /** We leave A alone, but make the peer's copy too, since its time is taken off both. */
  private static List<Contender> race(
      Inputs in,
      int n,
      Runnable ours,
      Contender.Entries ourResult,
      Runnable reset,
      Function<Lapack, Runnable> theirs,
      Contender.Entries theirResult) {
    List<Contender> all = new ArrayList<>();
    all.add(new Contender(Contender.OURS, Rows.after(reset, ours), ourResult));
    for (NativeBlas blas : NativeBlas.WITH_LAPACK) {
      all.add(
          new Contender(
              blas.name, Rows.after(reset, theirs.apply(new Lapack(blas, n, in))), theirResult));
    }
    all.add(new Contender(Contender.RESET, reset, null));
    return all;
  }

  private static Runnable copy(MatrixView from, MatrixView to) {
    return () -> to.segment().copyFrom(from.segment());
  }
}

package io.lowspan.bench.kernels;

import static io.lowspan.bench.kernels.Contender.OURS;

import io.lowspan.kernels.Backend;
import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Cholesky;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.SymmetricEigen;
import io.lowspan.kernels.Triangle;
import io.lowspan.kernels.Uniform;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The table's rows. Each native library enters with every layout and routine that could serve it
 * best.
 */
final class Rows {
  private static final int DRAWS = 1 << 16;

  private static final double LARGE_TARGET = Backend.current().vectorBits() == 512 ? 1 : 0.95;

  private Rows() {}

  static List<Row> all(Precision precision, boolean everySize) {
    List<Row> rows = new ArrayList<>();
    // The quick form spends most of its minute waiting for compilations, so it has one f64 row.
    boolean single = precision == Precision.F32;
    IntStream small =
        everySize
            ? IntStream.rangeClosed(8, 128)
            : IntStream.of(8, 12, 17, 24, 33, 48, 64, 99, 128);
    for (int n : IntStream.concat(small, IntStream.of(256, 1000, 1024, 2047)).toArray()) {
      rows.add(
          product(
              "gemm " + n,
              n <= 128 ? 0.9 : LARGE_TARGET,
              (single && n == 48) || n == 1024,
              n,
              n,
              n,
              in ->
                  gemm(
                      in,
                      in.random(n, n),
                      in.random(n, n),
                      in.zeros(n, n),
                      in.javaPeers && n >= 64)));
    }
    rows.add(
        product(
            "gemm 20000x2000x256",
            LARGE_TARGET,
            false,
            20_000,
            256,
            2000,
            in ->
                gemm(
                    in,
                    in.random(20_000, 2000),
                    in.random(2000, 256),
                    in.zeros(20_000, 256),
                    false)));
    rows.add(
        product(
            "gemm 20000x2000x256, A^T",
            LARGE_TARGET,
            false,
            2000,
            256,
            20_000,
            in ->
                gemm(
                    in,
                    in.random(20_000, 2000).transposed(),
                    in.random(20_000, 256),
                    in.zeros(2000, 256),
                    false)));
    rows.add(
        product(
            "gemm 1000, heap arrays",
            0.9,
            false,
            1000,
            1000,
            1000,
            in ->
                gemm(
                    in,
                    in.onHeap(1000, 1000),
                    in.onHeap(1000, 1000),
                    in.onHeap(1000, 1000),
                    false)));
    for (int k : new int[] {1, 2, 4, 10, 16}) {
      double target = k == 1 ? 1 : 2;
      boolean quick = single && k == 10;
      rows.add(
          product(
              "A X, " + k,
              target,
              quick,
              Inputs.DATA_ROWS,
              k,
              Inputs.DATA_COLUMNS,
              in -> skinny(in, in.data(), k)));
      rows.add(
          product(
              "A^T G, " + k,
              target,
              quick,
              Inputs.DATA_COLUMNS,
              k,
              Inputs.DATA_ROWS,
              in -> skinny(in, in.data().transposed(), k)));
    }
    for (int m : new int[] {64, 256, 1024}) {
      rows.add(
          new Row(
              "Newton step " + m,
              LARGE_TARGET,
              single && m == 256,
              (16 + 1 / 3.0) * m * m * m,
              m,
              1,
              in -> newton(in, m)));
    }
    for (int m : new int[] {32, 64, 128, 256, 512, 1024, 2048}) {
      rows.add(
          new Row(
              "Cholesky " + m,
              1,
              single && m == 256,
              Math.pow(m, 3) / 3,
              m,
              m,
              in -> cholesky(in, m)));
    }
    for (int m : new int[] {64, 256, 1024}) {
      rows.add(
          new Row("eigen " + m, 0.6, single && m == 256, Double.NaN, m, 1, in -> eigen(in, m)));
    }
    rows.add(new Row("Gaussians", single ? 3 : 2, single, Double.NaN, 0, 0, Rows::gaussians));
    rows.addAll(FactorRows.all());
    rows.addAll(ServiceRows.all(precision));
    return rows;
  }

  private static Row product(
      String name,
      double target,
      boolean quick,
      int m,
      int n,
      int k,
      Function<Inputs, List<Contender>> contenders) {
    return new Row(name, target, quick, 2.0 * m * n * k, m, n, contenders);
  }

  private static List<Contender> gemm(
      Inputs in, MatrixView a, MatrixView b, MatrixView c, boolean javaPeers) {
    List<Contender> all = new ArrayList<>();
    all.add(new Contender(OURS, () -> Blas.gemm(1, a, b, 0, c, in.context), c::get));
    NativeBlas.ALL.forEach(blas -> all.add(new Contender(blas.name, blas.gemm(a, b, c), c::get)));
    if (a.rows() <= 128) {
      all.add(new Contender(Xsmm.NAME, Xsmm.gemm(a, b, c, in), c::get));
    }
    if (javaPeers) {
      all.addAll(JavaPeers.gemm(a, b, in.context.threads()));
    }
    return all;
  }

  private static List<Contender> skinny(Inputs in, MatrixView a, int k) {
    MatrixView x = in.random(a.columns(), k);
    MatrixView y = in.zeros(a.rows(), k);
    List<Contender> all = gemm(in, a, x, y, false);
    MatrixView xColumns = in.byColumns(x);
    MatrixView yColumns = in.byColumns(y);
    for (NativeBlas blas : NativeBlas.ALL) {
      all.add(
          k == 1
              ? new Contender(blas.name, () -> blas.gemv(a, x, y), y::get)
              : new Contender(blas.name, blas.gemm(a, xColumns, yColumns), yColumns::get));
    }
    for (int streams : new int[] {1, 2, 4}) {
      all.add(
          new Contender(
              Contender.READ,
              () -> PlainLoops.read(in.data().segment(), streams, in.context.threads()),
              null));
    }
    return all;
  }

  /**
   * Solves {@code (B^T diag(w) B + I) x = g}. BLAS has no weights, so it first scales a copy of B.
   */
  private static List<Contender> newton(Inputs in, int m) {
    MatrixView b = in.random(16 * m, m);
    MatrixView weights = in.zeros(16 * m, 1);
    Uniform.fill(weights, 1);
    MatrixView gradient = in.random(m, 1);
    MatrixView identity = in.zeros(m, m);
    for (int i = 0; i < m; i++) {
      identity.set(i, i, 1);
    }
    MatrixView hessian = in.zeros(m, m);
    MatrixView step = in.zeros(m, 1);
    MatrixView scaled = in.zeros(16 * m, m);
    Runnable reset =
        () -> {
          hessian.segment().copyFrom(identity.segment());
          step.segment().copyFrom(gradient.segment());
        };
    List<Contender> all = new ArrayList<>();
    Runnable ours =
        () -> {
          reset.run();
          Blas.syrk(Triangle.LOWER, 1, b, weights, 1, hessian, in.context);
          Cholesky.factorInPlace(hessian, in.context);
          Cholesky.solveInPlace(hessian, step, in.context);
        };
    all.add(new Contender(OURS, ours, step::get));
    for (NativeBlas blas : NativeBlas.WITH_LAPACK) {
      for (MatrixView view : List.of(hessian, hessian.transposed())) {
        Runnable theirs =
            () -> {
              reset.run();
              PlainLoops.scaleRowsByRoots(b, weights, scaled);
              blas.syrk(scaled, view);
              blas.potrf(view);
              blas.solve(view, step);
            };
        all.add(new Contender(blas.name, theirs, step::get));
      }
    }
    all.add(new Contender(Contender.RESET, reset, null));
    return all;
  }

  private static List<Contender> cholesky(Inputs in, int m) {
    MatrixView a = in.positiveDefinite(m);
    MatrixView factor = in.zeros(m, m);
    Runnable reset = () -> factor.segment().copyFrom(a.segment());
    List<Contender> all = new ArrayList<>();
    all.add(
        new Contender(
            OURS,
            after(reset, () -> Cholesky.factorInPlace(factor, in.context)),
            lower(factor::get)));
    for (NativeBlas blas : NativeBlas.WITH_LAPACK) {
      for (MatrixView view : List.of(factor, factor.transposed())) {
        all.add(new Contender(blas.name, after(reset, () -> blas.potrf(view)), lower(view::get)));
      }
    }
    all.add(new Contender(Contender.RESET, reset, null));
    if (in.javaPeers && m >= 64) {
      all.addAll(JavaPeers.cholesky(a, in.context.threads()));
    }
    return all;
  }

  private static List<Contender> eigen(Inputs in, int m) {
    MatrixView a = in.positiveDefinite(m);
    MatrixView values = in.zeros(m, 1);
    MatrixView vectors = in.zeros(m, m);
    MatrixView work = in.zeros(NativeBlas.syevdWork(m), 1);
    MemorySegment integers = in.bytes(4 * (5L * m + 3));
    List<Contender> all = new ArrayList<>();
    all.add(
        new Contender(
            OURS, () -> SymmetricEigen.decompose(a, values, vectors, in.context), values::get));
    for (NativeBlas blas : NativeBlas.WITH_LAPACK) {
      for (MatrixView view : List.of(vectors, vectors.transposed())) {
        Runnable theirs =
            after(
                () -> vectors.segment().copyFrom(a.segment()),
                () -> blas.syevd(view, values, work, integers));
        all.add(new Contender(blas.name, theirs, values::get));
      }
    }
    if (in.javaPeers) {
      all.addAll(JavaPeers.eigen(a));
    }
    return all;
  }

  private static List<Contender> gaussians(Inputs in) {
    MatrixView matrix = in.zeros(DRAWS / 1024, 1024);
    SplittableRandom random = new SplittableRandom(1);
    double[] draws = new double[DRAWS];
    Runnable theirs =
        () -> {
          for (int i = 0; i < draws.length; i++) {
            draws[i] = random.nextGaussian();
          }
        };
    return List.of(
        new Contender(OURS, () -> Gaussian.fill(matrix, 1, in.context), null),
        new Contender(Contender.SPLITTABLE_RANDOM, theirs, null));
  }

  static Contender.Entries lower(Contender.Entries entries) {
    return (i, j) -> entries.at(Math.max(i, j), Math.min(i, j));
  }

  static Runnable after(Runnable first, Runnable second) {
    return () -> {
      first.run();
      second.run();
    };
  }
}

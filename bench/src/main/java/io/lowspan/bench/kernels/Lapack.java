package io.lowspan.bench.kernels;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A native library's general factorisations, on matrices stored by columns, with ample work space.
 */
final class Lapack {
  private static final int COLUMN_MAJOR = 102;

  private final NativeBlas blas;
  private final Inputs in;
  private final MatrixView work;
  private final MatrixView taus;
  private final MemorySegment integers;

  /** For matrices of up to n columns. */
  Lapack(NativeBlas blas, int n, Inputs in) {
    this.blas = blas;
    this.in = in;
    work = in.zeros(5 * n * n + 500 * n + 10_000, 1);
    taus = in.zeros(n, 1);
    integers = in.bytes(32L * n);
  }

  Runnable lu(MatrixView a) {
    return call("getrf", a.rows(), a.columns(), a, a.rows(), integers);
  }

  /** Leaves R in A, and the reflectors below it. */
  Runnable qr(MatrixView a) {
    return call("geqrf", a.rows(), a.columns(), a, a.rows(), taus, work, work.rows());
  }

  Runnable pivotedQr(MatrixView a) {
    return Rows.after(
        () -> integers.fill((byte) 0),
        call("geqp3", a.rows(), a.columns(), a, a.rows(), integers, taus, work, work.rows()));
  }

  /** Turns the reflectors into Q. */
  Runnable formQ(MatrixView a) {
    return call("orgqr", a.rows(), a.columns(), a.columns(), a, a.rows(), taus, work, work.rows());
  }

  /** The fastest driver, which is for full rank alone. */
  Runnable leastSquares(MatrixView a, MatrixView b) {
    return call(
        "gels", (int) 'N', a.rows(), a.columns(), 1, a, a.rows(), b, b.rows(), work, work.rows());
  }

  Runnable svd(MatrixView a, MatrixView values, boolean vectors) {
    int n = a.columns();
    return call(
        "gesdd",
        (int) (vectors ? 'S' : 'N'),
        n,
        n,
        a,
        n,
        values,
        in.zeros(n, n),
        n,
        in.zeros(n, n),
        n,
        work,
        work.rows(),
        integers);
  }

  private Runnable call(String routine, Object... arguments) {
    Object[] values =
        Stream.concat(Stream.of(COLUMN_MAJOR), Stream.of(arguments))
            .map(value -> value instanceof MatrixView view ? view.segment() : value)
            .toArray();
    String signature =
        Stream.of(values)
            .map(value -> value instanceof Integer ? "i" : "p")
            .collect(Collectors.joining("", "i", ""));
    String name = "LAPACKE_" + (in.precision == Precision.F32 ? "s" : "d") + routine + "_work";
    MethodHandle bound =
        MethodHandles.insertArguments(NativeBlas.handle(blas.library, name, signature), 0, values);
    return () -> {
      try {
        NativeBlas.check((int) bound.invokeExact());
      } catch (Throwable e) {
        throw new IllegalStateException(e);
      }
    };
  }
}

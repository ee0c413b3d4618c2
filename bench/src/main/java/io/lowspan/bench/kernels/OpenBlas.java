package io.lowspan.bench.kernels;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/**
 * OpenBLAS through FFM at its cheapest: constant handles, and critical calls, which skip the thread
 * transition and take heap arrays without a copy. LAPACK is called by columns, so nothing is
 * copied.
 */
@SuppressWarnings("restricted")
final class OpenBlas {
  private static final int ROW_MAJOR = 101;
  private static final int COLUMN_MAJOR = 102;
  private static final int PLAIN = 111;
  private static final int TRANSPOSED = 112;
  private static final int UPPER = 121;
  private static final int LOWER = 122;

  private static final SymbolLookup LIBRARY = load();
  private static final MethodHandle SET_THREADS = handle("openblas_set_num_threads", "vi");
  private static final MethodHandle CONFIG = handle("openblas_get_config", "p");
  private static final MethodHandle SGEMM = handle("cblas_sgemm", "viiiiiifpipifpi");
  private static final MethodHandle DGEMM = handle("cblas_dgemm", "viiiiiidpipidpi");
  private static final MethodHandle SGEMV = handle("cblas_sgemv", "viiiifpipifpi");
  private static final MethodHandle DGEMV = handle("cblas_dgemv", "viiiidpipidpi");
  private static final MethodHandle SSYRK = handle("cblas_ssyrk", "viiiiifpifpi");
  private static final MethodHandle DSYRK = handle("cblas_dsyrk", "viiiiidpidpi");
  private static final MethodHandle SPOTRF = handle("LAPACKE_spotrf_work", "iiiipi");
  private static final MethodHandle DPOTRF = handle("LAPACKE_dpotrf_work", "iiiipi");
  private static final MethodHandle STRSV = handle("cblas_strsv", "viiiiipipi");
  private static final MethodHandle DTRSV = handle("cblas_dtrsv", "viiiiipipi");
  private static final MethodHandle SSYEVD = handle("LAPACKE_ssyevd_work", "iiiiipippipi");
  private static final MethodHandle DSYEVD = handle("LAPACKE_dsyevd_work", "iiiiipippipi");

  private OpenBlas() {}

  /** Returns the version, the build options and the kernel chosen for this processor. */
  static String configuration() {
    try {
      return ((MemorySegment) CONFIG.invokeExact()).reinterpret(1024).getString(0);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  static void setThreads(int threads) {
    try {
      SET_THREADS.invokeExact(threads);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns a call of {@code C = A B}, with its arguments worked out beforehand. */
  static Runnable gemm(MatrixView a, MatrixView b, MatrixView c) {
    if (!byRows(c)) {
      return gemm(b.transposed(), a.transposed(), c.transposed());
    }
    boolean single = c.precision() == Precision.F32;
    int aForm = byRows(a) ? PLAIN : TRANSPOSED;
    int bForm = byRows(b) ? PLAIN : TRANSPOSED;
    int m = c.rows();
    int n = c.columns();
    int k = a.columns();
    int lda = stride(a);
    int ldb = stride(b);
    int ldc = stride(c);
    return () -> {
      try {
        if (single) {
          SGEMM.invokeExact(
              ROW_MAJOR,
              aForm,
              bForm,
              m,
              n,
              k,
              1f,
              a.segment(),
              lda,
              b.segment(),
              ldb,
              0f,
              c.segment(),
              ldc);
        } else {
          DGEMM.invokeExact(
              ROW_MAJOR,
              aForm,
              bForm,
              m,
              n,
              k,
              1.0,
              a.segment(),
              lda,
              b.segment(),
              ldb,
              0.0,
              c.segment(),
              ldc);
        }
      } catch (Throwable e) {
        throw new IllegalStateException(e);
      }
    };
  }

  /** Computes {@code y = A x} for contiguous vectors. */
  static void gemv(MatrixView a, MatrixView x, MatrixView y) {
    int order = byRows(a) ? ROW_MAJOR : COLUMN_MAJOR;
    try {
      if (a.precision() == Precision.F32) {
        SGEMV.invokeExact(
            order,
            PLAIN,
            a.rows(),
            a.columns(),
            1f,
            a.segment(),
            stride(a),
            x.segment(),
            1,
            0f,
            y.segment(),
            1);
      } else {
        DGEMV.invokeExact(
            order,
            PLAIN,
            a.rows(),
            a.columns(),
            1.0,
            a.segment(),
            stride(a),
            x.segment(),
            1,
            0.0,
            y.segment(),
            1);
      }
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Adds {@code A^T A}, for A by rows, to the lower triangle of C. */
  static void syrk(MatrixView a, MatrixView c) {
    int triangle = byRows(c) ? LOWER : UPPER;
    try {
      if (a.precision() == Precision.F32) {
        SSYRK.invokeExact(
            ROW_MAJOR,
            triangle,
            TRANSPOSED,
            c.rows(),
            a.rows(),
            1f,
            a.segment(),
            stride(a),
            1f,
            c.segment(),
            stride(c));
      } else {
        DSYRK.invokeExact(
            ROW_MAJOR,
            triangle,
            TRANSPOSED,
            c.rows(),
            a.rows(),
            1.0,
            a.segment(),
            stride(a),
            1.0,
            c.segment(),
            stride(c));
      }
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Factors the lower triangle of the view. */
  static void potrf(MatrixView a) {
    try {
      check(
          a.precision() == Precision.F32
              ? (int)
                  SPOTRF.invokeExact(
                      COLUMN_MAJOR, lapackTriangle(a), a.rows(), a.segment(), stride(a))
              : (int)
                  DPOTRF.invokeExact(
                      COLUMN_MAJOR, lapackTriangle(a), a.rows(), a.segment(), stride(a)));
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Solves with a Cholesky factor by two TRSVs, which for one vector beat POTRS. */
  static void solve(MatrixView lower, MatrixView x) {
    int order = byRows(lower) ? ROW_MAJOR : COLUMN_MAJOR;
    int nonUnit = 131;
    MethodHandle trsv = lower.precision() == Precision.F32 ? STRSV : DTRSV;
    try {
      trsv.invokeExact(
          order,
          LOWER,
          PLAIN,
          nonUnit,
          lower.rows(),
          lower.segment(),
          stride(lower),
          x.segment(),
          1);
      trsv.invokeExact(
          order,
          LOWER,
          TRANSPOSED,
          nonUnit,
          lower.rows(),
          lower.segment(),
          stride(lower),
          x.segment(),
          1);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the elements of work space that lets {@link #syevd} use its blocked code. */
  static int syevdWork(int n) {
    return 3 * n * n + 200 * n + 10_000;
  }

  /** Overwrites A with its eigenvectors. {@code integers} holds at least 5n + 3 ints. */
  static void syevd(MatrixView a, MatrixView values, MatrixView work, MemorySegment integers) {
    MethodHandle syevd = a.precision() == Precision.F32 ? SSYEVD : DSYEVD;
    try {
      check(
          (int)
              syevd.invokeExact(
                  COLUMN_MAJOR,
                  (int) 'V',
                  lapackTriangle(a),
                  a.rows(),
                  a.segment(),
                  stride(a),
                  values.segment(),
                  work.segment(),
                  work.rows(),
                  integers,
                  5 * a.rows() + 3));
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private static int lapackTriangle(MatrixView a) {
    return byRows(a) ? 'U' : 'L';
  }

  private static boolean byRows(MatrixView a) {
    return a.columnStride() == 1 && a.rowStride() >= a.columns();
  }

  private static int stride(MatrixView a) {
    return (int) (byRows(a) ? a.rowStride() : a.columnStride());
  }

  private static void check(int info) {
    if (info != 0) {
      throw new IllegalStateException("LAPACK returned " + info);
    }
  }

  private static SymbolLookup load() {
    Path loaded = Path.of(Loader.load(openblas.class));
    Path library =
        Stream.of("libopenblas.so.0", "libopenblas.0.dylib", "libopenblas.dll")
            .map(loaded::resolveSibling)
            .filter(Files::exists)
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("no OpenBLAS library beside " + loaded));
    return SymbolLookup.libraryLookup(library, Arena.global());
  }

  /**
   * The signature has a letter for the result and one for each argument: void, int, float, double,
   * pointer.
   */
  private static MethodHandle handle(String name, String signature) {
    MemoryLayout[] arguments =
        signature.chars().skip(1).mapToObj(OpenBlas::layout).toArray(MemoryLayout[]::new);
    FunctionDescriptor descriptor =
        signature.charAt(0) == 'v'
            ? FunctionDescriptor.ofVoid(arguments)
            : FunctionDescriptor.of(layout(signature.charAt(0)), arguments);
    return Linker.nativeLinker()
        .downcallHandle(LIBRARY.findOrThrow(name), descriptor, Linker.Option.critical(true));
  }

  private static MemoryLayout layout(int letter) {
    return switch (letter) {
      case 'i' -> JAVA_INT;
      case 'f' -> JAVA_FLOAT;
      case 'd' -> JAVA_DOUBLE;
      default -> ADDRESS;
    };
  }
}

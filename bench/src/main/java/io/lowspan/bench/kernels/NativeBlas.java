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
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.List;

/**
 * The native peers, through FFM at its cheapest: critical calls, which skip the thread transition
 * and take heap arrays without a copy. LAPACK is called by columns, so nothing is copied.
 */
@SuppressWarnings("restricted")
final class NativeBlas {
  private static final int ROW_MAJOR = 101;
  private static final int COLUMN_MAJOR = 102;
  private static final int PLAIN = 111;
  private static final int TRANSPOSED = 112;
  private static final int UPPER = 121;
  private static final int LOWER = 122;

  /** Names the folder with the libraries. */
  static final String FOLDER = "lowspan.blas";

  static final List<NativeBlas> ALL =
      List.of(
          new NativeBlas("OpenBLAS", "libopenblas.so.0", "openblas_set_num_threads", true),
          new NativeBlas("BLIS", "libblis.so", "bli_thread_set_num_threads", false),
          new NativeBlas("MKL", "libmkl_rt.so", "MKL_Set_Num_Threads", true));

  /** BLIS has no LAPACK. */
  static final List<NativeBlas> WITH_LAPACK = ALL.stream().filter(blas -> blas.hasLapack).toList();

  final String name;
  private final boolean hasLapack;
  final SymbolLookup library;
  private final MethodHandle setThreads;
  private final MethodHandle sgemm;
  private final MethodHandle dgemm;
  private final MethodHandle sgemv;
  private final MethodHandle dgemv;
  private final MethodHandle ssyrk;
  private final MethodHandle dsyrk;
  private final MethodHandle spotrf;
  private final MethodHandle dpotrf;
  private final MethodHandle strsv;
  private final MethodHandle dtrsv;
  private final MethodHandle ssyevd;
  private final MethodHandle dsyevd;

  private NativeBlas(String name, String file, String threadsFunction, boolean hasLapack) {
    this.name = name;
    this.hasLapack = hasLapack;
    library = open(file);
    setThreads = handle(library, threadsFunction, "vl");
    SymbolLookup lapack = hasLapack ? library : open("libopenblas.so.0");
    sgemm = handle(library, "cblas_sgemm", "viiiiiifpipifpi");
    dgemm = handle(library, "cblas_dgemm", "viiiiiidpipidpi");
    sgemv = handle(library, "cblas_sgemv", "viiiifpipifpi");
    dgemv = handle(library, "cblas_dgemv", "viiiidpipidpi");
    ssyrk = handle(library, "cblas_ssyrk", "viiiiifpifpi");
    dsyrk = handle(library, "cblas_dsyrk", "viiiiidpidpi");
    spotrf = handle(lapack, "LAPACKE_spotrf_work", "iiiipi");
    dpotrf = handle(lapack, "LAPACKE_dpotrf_work", "iiiipi");
    strsv = handle(library, "cblas_strsv", "viiiiipipi");
    dtrsv = handle(library, "cblas_dtrsv", "viiiiipipi");
    ssyevd = handle(lapack, "LAPACKE_ssyevd_work", "iiiiipippipi");
    dsyevd = handle(lapack, "LAPACKE_dsyevd_work", "iiiiipippipi");
  }

  /** Sets the threads of every library. */
  static void setThreads(int threads) {
    try {
      for (NativeBlas blas : ALL) {
        blas.setThreads.invokeExact((long) threads);
      }
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns a call of {@code C = A B}, with its arguments worked out beforehand. */
  Runnable gemm(MatrixView a, MatrixView b, MatrixView c) {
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
          sgemm.invokeExact(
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
          dgemm.invokeExact(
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
  void gemv(MatrixView a, MatrixView x, MatrixView y) {
    int order = byRows(a) ? ROW_MAJOR : COLUMN_MAJOR;
    try {
      if (a.precision() == Precision.F32) {
        sgemv.invokeExact(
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
        dgemv.invokeExact(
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
  void syrk(MatrixView a, MatrixView c) {
    int triangle = byRows(c) ? LOWER : UPPER;
    try {
      if (a.precision() == Precision.F32) {
        ssyrk.invokeExact(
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
        dsyrk.invokeExact(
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
  void potrf(MatrixView a) {
    try {
      check(
          a.precision() == Precision.F32
              ? (int)
                  spotrf.invokeExact(
                      COLUMN_MAJOR, lapackTriangle(a), a.rows(), a.segment(), stride(a))
              : (int)
                  dpotrf.invokeExact(
                      COLUMN_MAJOR, lapackTriangle(a), a.rows(), a.segment(), stride(a)));
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Solves with a Cholesky factor by two TRSVs, which for one vector beat POTRS. */
  void solve(MatrixView lower, MatrixView x) {
    int order = byRows(lower) ? ROW_MAJOR : COLUMN_MAJOR;
    int nonUnit = 131;
    MethodHandle trsv = lower.precision() == Precision.F32 ? strsv : dtrsv;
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
  void syevd(MatrixView a, MatrixView values, MatrixView work, MemorySegment integers) {
    MethodHandle syevd = a.precision() == Precision.F32 ? ssyevd : dsyevd;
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

  static void check(int info) {
    if (info != 0) {
      throw new IllegalStateException("LAPACK returned " + info);
    }
  }

  static SymbolLookup open(String file) {
    return SymbolLookup.libraryLookup(Path.of(System.getProperty(FOLDER), file), Arena.global());
  }

  /**
   * The signature has a letter for the result and one for each argument: void, int, long, float,
   * double, pointer.
   */
  static MethodHandle handle(SymbolLookup library, String name, String signature) {
    MemoryLayout[] arguments =
        signature.chars().skip(1).mapToObj(NativeBlas::layout).toArray(MemoryLayout[]::new);
    FunctionDescriptor descriptor =
        signature.charAt(0) == 'v'
            ? FunctionDescriptor.ofVoid(arguments)
            : FunctionDescriptor.of(layout(signature.charAt(0)), arguments);
    return Linker.nativeLinker()
        .downcallHandle(library.findOrThrow(name), descriptor, Linker.Option.critical(true));
  }

  private static MemoryLayout layout(int letter) {
    return switch (letter) {
      case 'i' -> JAVA_INT;
      case 'l' -> ValueLayout.JAVA_LONG;
      case 'f' -> JAVA_FLOAT;
      case 'd' -> JAVA_DOUBLE;
      default -> ADDRESS;
    };
  }
}

package io.lowspan.bench.jmh;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Cholesky;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.Orthonormal;
import io.lowspan.kernels.Signs;
import io.lowspan.kernels.SparseBlas;
import io.lowspan.kernels.SymmetricEigen;
import io.lowspan.kernels.Triangle;
import io.lowspan.kernels.Uniform;
import io.lowspan.kernels.VectorMath;
import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Each kernel on n x n or 16n x n operands. Those that work in place first copy their input. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and then calls setUp.
public class Kernels {
  @Param public Precision precision;

  @Param("256")
  public int n;

  @Param("1")
  public int threads;

  private Workspace memory;
  private Context context;
  private CsrMatrix csr;
  private MatrixView square;
  private MatrixView flipped;
  private MatrixView spd;
  private MatrixView factor;
  private MatrixView out;
  private MatrixView heap;
  private MatrixView otherPrecision;
  private MatrixView vector;
  private MatrixView values;
  private MatrixView tall;
  private MatrixView wide;
  private MatrixView tallOut;
  private MatrixView weights;
  private MatrixView thin;
  private MatrixView thinOut;
  private MatrixView tallThin;
  private MatrixView exactSums;

  @Setup
  public void setUp() {
    memory = Workspace.shared(MemoryBudget.process());
    context = Context.of(threads);
    square = uniform(n, n);
    flipped = square.transposed();
    out = uniform(n, n);
    heap =
        precision == Precision.F32
            ? MatrixView.of(new float[n * n], n, n)
            : MatrixView.of(new double[n * n], n, n);
    otherPrecision =
        memory.matrix(precision == Precision.F32 ? Precision.F64 : Precision.F32, n, n);
    vector = uniform(n, 1);
    values = uniform(n, 1);
    tall = uniform(16 * n, n);
    Gaussian.fill(tall, 1);
    wide = tall.transposed();
    tallOut = uniform(16 * n, n);
    weights = uniform(16 * n, 1);
    thin = uniform(n, 10);
    thinOut = uniform(n, 10);
    tallThin = uniform(16 * n, 10);
    exactSums = memory.matrix(Precision.F64, 16 * n, 10);
    spd = uniform(n, n);
    Blas.gemm(1, wide, tall, 0, spd);
    factor = uniform(n, n);
    Blas.copy(spd, factor);
    Cholesky.factorInPlace(factor);
    SplittableRandom random = new SplittableRandom(1);
    try (CsrMatrix.Builder builder = CsrMatrix.builder(precision, n)) {
      for (int i = 0; i < 16 * n; i++) {
        builder.addRow(random.ints(n / 8, 0, n).toArray(), random.doubles(n / 8).toArray());
      }
      csr = builder.build();
    }
  }

  @TearDown
  public void tearDown() {
    context.close();
    csr.close();
    memory.close();
  }

  @Benchmark
  public void gemm() {
    Blas.gemm(1, square, spd, 0, out, context);
  }

  @Benchmark
  public void gemmHeap() {
    Blas.gemm(1, square, spd, 0, heap, context);
  }

  @Benchmark
  public void gemv() {
    Blas.gemv(1, square, vector, 0, values, context);
  }

  @Benchmark
  public void skinny() {
    Blas.gemm(1, tall, thin, 0, tallThin, context);
  }

  @Benchmark
  public void skinnyTransposed() {
    Blas.gemm(1, wide, tallThin, 0, thinOut, context);
  }

  @Benchmark
  public void skinnyWithF64Sums() {
    Blas.gemm(1, tall, thin, 0, exactSums, context);
  }

  @Benchmark
  public void weightedSyrk() {
    Blas.syrk(Triangle.LOWER, 1, tall, weights, 0, out, context);
  }

  @Benchmark
  public void trsm() {
    Blas.copy(square, out, context);
    Blas.trsm(Triangle.LOWER, 1, factor, out, context);
  }

  @Benchmark
  public double dot() {
    return Blas.dot(square, spd, context);
  }

  @Benchmark
  public void axpy() {
    Blas.axpy(1e-3, square, out, context);
  }

  @Benchmark
  public double norm() {
    return Blas.norm(square, context);
  }

  @Benchmark
  public void transpose() {
    Blas.copy(flipped, out, context);
  }

  @Benchmark
  public void convert() {
    Blas.copy(square, otherPrecision, context);
  }

  @Benchmark
  public void cholesky() {
    Blas.copy(spd, out, context);
    Cholesky.factorInPlace(out, context);
  }

  @Benchmark
  public void choleskySolve() {
    Blas.copy(vector, values, context);
    Cholesky.solveInPlace(factor, values, context);
  }

  @Benchmark
  public void eigen() {
    SymmetricEigen.decompose(spd, values, out, context);
  }

  @Benchmark
  public int inverseSquareRoot() {
    return SymmetricEigen.inverseSquareRoot(spd, out, context);
  }

  @Benchmark
  public int orthonormalise() {
    Blas.copy(tall, tallOut, context);
    return Orthonormal.columnsInPlace(tallOut, context);
  }

  @Benchmark
  public void sparse() {
    SparseBlas.multiply(1, csr, thin, 0, exactSums, context);
  }

  @Benchmark
  public void sparseTransposed() {
    SparseBlas.multiplyTransposed(1, csr, tallThin, 0, thinOut, context);
  }

  @Benchmark
  public void gaussian() {
    Gaussian.fill(out, 1, context);
  }

  @Benchmark
  public void uniform() {
    Uniform.fill(out, 1, context);
  }

  @Benchmark
  public void signs() {
    Signs.fill(out, 1, context);
  }

  @Benchmark
  public void exp() {
    VectorMath.exp(square, out, context);
  }

  @Benchmark
  public void log() {
    VectorMath.log(square, out, context);
  }

  @Benchmark
  public void cos() {
    VectorMath.cos(square, out, context);
  }

  private MatrixView uniform(int rows, int columns) {
    MatrixView matrix = memory.matrix(precision, rows, columns);
    Uniform.fill(matrix, (long) rows * columns);
    return matrix;
  }
}

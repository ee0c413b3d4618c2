package io.lowspan.kernels;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** One call of every kernel, on operands made beforehand, so that a run need allocate nothing. */
final class Workload implements AutoCloseable {
  private final Workspace memory;
  private final Precision precision;
  private final CsrMatrix sparse;
  private final Step[] steps;

  private record Step(MatrixView output, Consumer<Context> call) {}

  Workload(Workspace memory, Precision precision, int rows, int n) {
    this.memory = memory;
    this.precision = precision;
    SplittableRandom random = new SplittableRandom(1);
    sparse =
        SparseBlasTest.sparse(
            new Reference(rows, n, (_, _) -> random.nextBoolean() ? random.nextFloat() : 0),
            precision);
    MatrixView a = matrix(rows, n);
    MatrixView transposed = a.transposed();
    MatrixView weights = a.column(0);
    MatrixView square = a.block(0, 0, n, n);
    MatrixView flipped = square.transposed();
    MatrixView thin = a.block(0, 0, n, 12);
    MatrixView tall = a.block(0, 0, rows, 12);
    MatrixView gram = matrix(n, n);
    MatrixView exact = memory.matrix(Precision.F64, rows, 12);
    MatrixView exactTransposed = memory.matrix(Precision.F64, n, 12);
    MatrixView wide = matrix(8, 523);
    MatrixView wideTransposed = wide.transposed();
    MatrixView fewRows = a.block(0, 0, 8, 9);
    MatrixView fewColumns = a.block(0, 0, n, 2);
    MatrixView exactWide = memory.matrix(Precision.F64, 523, 9);
    MatrixView fewWeights = fewRows.column(0);
    MatrixView exactColumn = memory.matrix(Precision.F64, 523, 1);
    MatrixView values = matrix(n, 1);
    MatrixView mostlyZeros = matrix(512, 128);
    MatrixView fewValues = mostlyZeros.block(0, 7, 512, 2);
    MatrixView broad = matrix(128, 1024);
    Blas.scale(0, mostlyZeros);
    Signs.fill(fewValues, 3);
    Signs.fill(broad, 4);
    MatrixView heap = MatrixView.of(new double[rows * n], rows, n);
    MatrixView heapRow = MatrixView.of(new double[n]);
    MatrixView heapFirst = heap.row(0);
    MatrixView heapSums = MatrixView.of(new double[rows]);
    MatrixView corner = gram.block(0, 0, 11, 11);
    MatrixView fewSides = a.block(0, 0, 11, 29);
    MatrixView factor = matrix(n, n);
    MatrixView left = matrix(rows, n);
    MatrixView queries = a.block(0, 0, 20, n);
    int[] pivots = new int[n];
    int[] nearest = new int[20 * 3];
    steps =
        List.of(
                new Step(a, c -> Gaussian.fill(a, 1, c)),
                step(rows, n, (out, c) -> Blas.gemm(0.7, a, flipped, 0, out, c)),
                new Step(heap, c -> Blas.gemm(0.7, a, square, 0, heap, c)),
                step(512, 1024, (out, c) -> Blas.gemm(0.7, mostlyZeros, broad, 0, out, c)),
                step(rows, 12, (out, c) -> Blas.gemm(1, a, thin, 0, out, c)),
                step(n, 12, (out, c) -> Blas.gemm(1, transposed, tall, 0, out, c)),
                step(n, n, (out, c) -> Blas.syrk(Triangle.UPPER, 1, a, weights, 0, out, c)),
                new Step(exact, c -> Blas.gemm(1, a, thin, 0, exact, c)),
                new Step(
                    exactTransposed, c -> Blas.gemm(1, transposed, tall, 0, exactTransposed, c)),
                step(rows, 2, (out, c) -> Blas.gemm(1, a, fewColumns, 0, out, c)),
                new Step(wide, c -> Signs.fill(wide, 1, c)),
                new Step(exactWide, c -> Blas.gemm(1, wideTransposed, fewRows, 0, exactWide, c)),
                new Step(
                    exactColumn, c -> Blas.gemv(1, wideTransposed, fewWeights, 0, exactColumn, c)),
                step(523, 1, (out, c) -> Blas.gemv(1, wideTransposed, fewWeights, 0, out, c)),
                step(n, 1, (out, c) -> Blas.gemv(0.7, transposed, weights, 0, out, c)),
                new Step(gram, c -> Blas.syrk(Triangle.LOWER, 1, a, 0, gram, c)),
                step(n, n, (out, c) -> SymmetricEigen.decompose(gram, values, out, c)),
                new Step(gram, c -> Cholesky.factorInPlace(gram, c)),
                step(
                    n,
                    n,
                    (out, c) -> {
                      Blas.copy(flipped, out, c);
                      Cholesky.solveInPlace(gram, out, c);
                    }),
                step(
                    rows,
                    n,
                    (out, c) -> {
                      Uniform.fill(out, 2, c);
                      VectorMath.log(out, out, c);
                      VectorMath.cos(out, out, c);
                      VectorMath.exp(out, out, c);
                      Blas.axpy(Blas.dot(a, out, c) / Blas.norm(a, c), a, out, c);
                      Orthonormal.columnsInPlace(out, c);
                    }),
                step(
                    11,
                    29,
                    (out, c) -> {
                      Blas.copy(fewSides, out, c);
                      Cholesky.solveInPlace(corner, out, c);
                    }),
                new Step(
                    heapSums,
                    c -> {
                      Blas.copy(heapFirst, heapRow, c);
                      Blas.gemv(Blas.dot(heapFirst, heapRow), heap, heapRow, 0, heapSums, c);
                    }),
                step(
                    n,
                    n,
                    (out, c) -> {
                      Blas.copy(square, factor, c);
                      Lu.factorInPlace(factor, pivots, c);
                      Lu.inverse(factor, pivots, out, c);
                    }),
                step(n, n, (out, c) -> Qr.decomposePivoted(a, left, out, pivots, c)),
                step(n, 1, (out, c) -> LeastSquares.solve(a, weights, out, c)),
                step(n, n, (out, c) -> Svd.decompose(a, values, left, out, c)),
                step(20, 3, (out, c) -> TopK.byDistance(left, queries, out, nearest, c)),
                step(
                    rows,
                    n,
                    (out, c) -> {
                      VectorMath.relu(a, out, c);
                      Rows.softmax(out, out, c);
                    }),
                step(rows, 12, (out, c) -> SparseBlas.multiply(1, sparse, thin, 0, out, c)),
                step(
                    n, 1, (out, c) -> SparseBlas.multiplyTransposed(1, sparse, weights, 0, out, c)))
            .toArray(Step[]::new);
  }

  void run(Context context) {
    for (Step step : steps) {
      step.call().accept(context);
    }
  }

  /** Returns a hash of each step's output. */
  List<Integer> fingerprint() {
    return Arrays.stream(steps)
        .map(step -> Arrays.hashCode(Reference.of(step.output()).flat()))
        .toList();
  }

  @Override
  public void close() {
    sparse.close();
    memory.close();
  }

  private Step step(int rows, int columns, BiConsumer<MatrixView, Context> call) {
    MatrixView output = matrix(rows, columns);
    return new Step(output, context -> call.accept(output, context));
  }

  private MatrixView matrix(int rows, int columns) {
    return memory.matrix(precision, rows, columns);
  }
}

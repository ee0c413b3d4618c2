package io.lowspan.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.kernels.internal.leaf.Gate;
import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The plain leaves and the vector ones give the same bits, wherever one takes over from the other.
 */
class SwitchTest {
  private static final double[] SPECIAL = {
    0,
    -0.0,
    1,
    -1,
    1e-40,
    1e-310,
    88.8,
    -104,
    710,
    -746,
    4097,
    1e9,
    1e300,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    Double.NaN
  };

  @AfterEach
  void restore() {
    Gate.openAfter(Long.getLong("lowspan.test.switch", -1));
  }

  private static void assertSameAtAnyMoment(Supplier<List<Integer>> work, long... moments) {
    Gate.openAfter(Long.MAX_VALUE);
    List<Integer> plain = work.get();
    for (long calls : moments) {
      Gate.openAfter(calls);
      assertThat(work.get()).as("with a switch after %s calls", calls).isEqualTo(plain);
    }
  }

  @ParameterizedTest
  @EnumSource
  void smallShapesAndSpecialValues(Precision precision) {
    assertSameAtAnyMoment(() -> randomCalls(precision, 12, 40, 40), 0, 300);
  }

  @ParameterizedTest
  @EnumSource
  void aTileOfAnotherHeightStandsInForAClosedOne(Precision precision) {
    Gate.openAfter(Long.MAX_VALUE);
    List<Integer> plain = products(precision, 1, 21);
    for (int compiledRows : new int[] {2, 6}) {
      Gate.openAfter(0);
      products(precision, compiledRows, compiledRows);
      Gate.openNoMore();
      assertThat(products(precision, 1, 21)).isEqualTo(plain);
    }
  }

  private static List<Integer> products(Precision precision, int fewestRows, int mostRows) {
    List<Integer> hashes = new ArrayList<>();
    try (Workspace memory = Workspace.confined(MemoryBudget.process())) {
      for (int rows = fewestRows; rows <= mostRows; rows++) {
        MatrixView a = memory.matrix(precision, rows, 5);
        MatrixView b = memory.matrix(precision, 5, 61);
        MatrixView c = memory.matrix(precision, rows, 61);
        List.of(a, b, c).forEach(operand -> Gaussian.fill(operand, 1));
        Blas.gemm(0.7, a, b, 0.3, c);
        hashes.add(hash(c));
      }
    }
    return hashes;
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void productsOfManyBlocks(Precision precision) {
    assertSameAtAnyMoment(() -> randomCalls(precision, 60, 700, 2500), 0, 1, 3, 50, 4000, 200_000);
  }

  @Tag("large")
  @ParameterizedTest
  @EnumSource
  void everyKernel(Precision precision) {
    try (Context context = Context.of(2);
        Workload workload =
            new Workload(Workspace.shared(MemoryBudget.process()), precision, 700, 301)) {
      assertSameAtAnyMoment(
          () -> {
            workload.run(context);
            return workload.fingerprint();
          },
          0,
          20,
          1000,
          30_000,
          100_000);
    }
  }

  private static List<Integer> randomCalls(
      Precision precision, int trials, int longest, int deepest) {
    SplittableRandom random = new SplittableRandom(17);
    List<Integer> hashes = new ArrayList<>();
    for (int trial = 0; trial < trials; trial++) {
      try (Context context = Context.of(1 + trial % 2);
          Workspace memory = Workspace.shared(MemoryBudget.process())) {
        int m = random.nextInt(1, random.nextBoolean() ? 18 : longest);
        int n = random.nextInt(1, random.nextBoolean() ? 18 : longest);
        int k = random.nextInt(1, random.nextBoolean() ? 40 : deepest);
        Precision data = trial % 4 == 3 ? Precision.F32 : precision;
        MatrixView a = operand(data, m, k, memory, random);
        MatrixView b = operand(trial % 5 == 4 ? Precision.F64 : precision, k, n, memory, random);
        MatrixView c = operand(precision, m, n, memory, random);
        MatrixView gram = operand(precision, n, n, memory, random);
        MatrixView sides = operand(precision, n, m, memory, random);
        Triangle triangle = random.nextBoolean() ? Triangle.LOWER : Triangle.UPPER;
        Blas.gemm(0.7, a, b, trial % 3 * 0.3, c, context);
        Blas.syrk(triangle, 0.3, b, operand(precision, k, 1, memory, random), 0.1, gram, context);
        for (int j = 0; j < n; j++) {
          gram.set(j, j, k + 1.0 + n);
        }
        Blas.trsm(triangle, 1, gram, sides, context);
        MatrixView spread = memory.matrix(Precision.F64, 9, n);
        try (CsrMatrix sparse =
            SparseBlasTest.sparse(
                new Reference(m, 9, (_, _) -> random.nextInt(-1, 2) * 0.3), data)) {
          SparseBlas.multiplyTransposed(1, sparse, c, 0, spread, context);
        }
        List.of(c, gram, sides, spread).forEach(result -> hashes.add(hash(result)));
        hashes.add(Double.hashCode(Blas.dot(c, c, context)));
      }
    }
    for (int function = 0; function < 3; function++) {
      MatrixView values = MatrixView.of(SPECIAL.clone());
      try (Workspace memory = Workspace.confined(MemoryBudget.process())) {
        MatrixView out = memory.matrix(precision, SPECIAL.length, 1);
        Blas.copy(values, out);
        switch (function) {
          case 0 -> VectorMath.exp(out, out);
          case 1 -> VectorMath.log(out, out);
          default -> VectorMath.cos(out, out);
        }
        hashes.add(hash(out));
      }
    }
    return hashes;
  }

  private static int hash(MatrixView matrix) {
    return Arrays.hashCode(Reference.of(matrix).flat());
  }

  /** Returns Gaussians by rows or by columns, and sometimes on the heap. */
  private static MatrixView operand(
      Precision precision, int rows, int columns, Workspace memory, SplittableRandom random) {
    boolean flipped = random.nextBoolean();
    int height = flipped ? columns : rows;
    int width = flipped ? rows : columns;
    MatrixView stored =
        random.nextInt(5) > 0
            ? memory.matrix(precision, height, width)
            : precision == Precision.F32
                ? MatrixView.of(new float[rows * columns], height, width)
                : MatrixView.of(new double[rows * columns], height, width);
    Gaussian.fill(stored, random.nextLong());
    return flipped ? stored.transposed() : stored;
  }
}

package io.lowspan.solver;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.kernels.Context;
import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scorers, batch scoring and Fourier features. */
final class ScoringTest {
  private final Random random = new Random(1);
  private final double[][] a = Data.thinned(Data.gaussian(300, 9, random), 0.7, random);
  private final MatrixView narrow = Data.viewF32(a);
  private final int[] y = Data.classes(a, 3, random);

  private Model model(boolean mapped) {
    Trainer.Builder builder = Trainer.builder(Loss.logistic()).scaling(Scaling.STANDARD);
    return (mapped ? builder.featureMap(FeatureMap.fourier(70, 0.05)) : builder)
        .build()
        .fit(Dataset.of(Data.view(a), y))
        .model();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyWayOfScoringAgrees(boolean mapped) {
    Model model = model(mapped);
    Scorer scorer = model.newScorer();
    double[] expected = new double[900];
    double[] out = new double[3];
    for (int i = 0; i < 300; i++) {
      scorer.scores(a[i], out);
      System.arraycopy(out, 0, expected, 3 * i, 3);
      double[] dense = out.clone();
      scorer.scores(narrow.row(i).segment().toArray(JAVA_FLOAT), out);
      assertThat(out).containsExactly(dense, within(1e-12));
      scorer.scores(narrow.segment(), 36L * i, Precision.F32, out);
      assertThat(out).containsExactly(dense, within(1e-12));
      scorer.scores(MemorySegment.ofArray(a[i]), 0, Precision.F64, out);
      assertThat(out).containsExactly(dense).containsExactly(model.scores(a[i]));
      scorer.scores(IntStream.range(0, 10).toArray(), Arrays.copyOf(a[i], 10), 10, out);
      assertThat(out).containsExactly(dense, within(1e-12));
    }
    double[] batch = new double[900];
    model.scores(Data.view(a), MatrixView.of(batch, 300, 3));
    assertThat(batch).containsExactly(expected, within(1e-11));
    double[] probabilities = new double[900];
    model.probabilitiesOf(MatrixView.of(batch, 300, 3), MatrixView.of(probabilities, 300, 3));
    assertThat(Arrays.copyOfRange(probabilities, 21, 24))
        .containsExactly(model.probabilities(a[7]), within(1e-11));
    assertThat(model.classesOf(MatrixView.of(batch, 300, 3)))
        .containsExactly(Arrays.stream(a).map(model::label).mapToInt(Integer::parseInt).toArray());
    model.scores(narrow, MatrixView.of(batch, 300, 3));
    assertThat(batch).containsExactly(expected, within(mapped ? 1e-4 : 1e-11));
    for (int width : new int[] {9, 20}) {
      try (CsrMatrix sparse = Data.sparse(a, width, 1);
          Context context = Context.of(2)) {
        model.scores(sparse, MatrixView.of(batch, 300, 3), context);
        assertThat(batch).containsExactly(expected, within(1e-11));
      }
    }
  }

  /** The widths end inside a vector, and pass the length that is widened at a time. */
  @ParameterizedTest
  @ValueSource(ints = {31, 32, 101, 1100})
  void wideRowsMatchAPlainLoopOnAnyThread(int width) throws Exception {
    double[][] rows = Data.gaussian(20, width, random);
    MatrixView floats = Data.viewF32(rows);
    Model model =
        Trainer.builder(Loss.logistic())
            .build()
            .fit(Dataset.of(floats, Data.classes(rows, 5, random)))
            .model();
    double[] expected =
        IntStream.range(0, 5)
            .mapToDouble(c -> Data.dot(rows[3], model.coefficients(c)) + model.intercept(c))
            .toArray();
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      Future<double[]> wide = threads.submit(() -> model.scores(rows[3]));
      Future<double[]> widened =
          threads.submit(() -> model.scores(floats.row(3).segment().toArray(JAVA_FLOAT)));
      assertThat(wide.get()).containsExactly(expected, within(1e-12));
      assertThat(widened.get()).containsExactly(expected, within(1e-12));
    }
  }

  /** The objective is computed from the training margins, so this ties scoring to training. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e5})
  void servedProbabilitiesReproduceTheObjective(double offset) {
    Arrays.stream(a).forEach(row -> row[0] += offset);
    Model model =
        Trainer.builder(Loss.logistic())
            .featureMap(FeatureMap.fourier(70, 0.05))
            .build()
            .fit(Dataset.of(Data.viewF32(a), y))
            .model();
    Scorer scorer = model.newScorer();
    double[] p = new double[3];
    double objective = model.lambda() / 2 * Math.pow(Data.norm(Data.coefficients(model)), 2);
    for (int i = 0; i < 300; i++) {
      scorer.probabilities(a[i], p);
      objective -= Math.log(p[y[i]]) / 300;
    }
    assertThat(objective).isCloseTo(model.report().objective(), within(1e-6));
  }

  @Test
  void fourierRidgeApproachesKernelRidge() {
    int n = 30;
    double[][] rows = Arrays.copyOf(a, n);
    double[] targets = Data.margins(rows, 0.1, random);
    double[][] kernel = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        kernel[i][j] =
            Math.exp(-0.1 * Math.pow(Data.distance(rows[i], rows[j]), 2)) + (i == j ? 1 : 0);
      }
    }
    double[] dual = DenseNewton.eliminate(kernel, targets.clone());
    Model model =
        Trainer.builder(Loss.squared())
            .intercept(false)
            .featureMap(FeatureMap.fourier(20_000, 0.1))
            .build()
            .fit(Dataset.of(Data.view(rows), targets))
            .model();
    double[] fitted = new double[n];
    model.scores(Data.view(rows), MatrixView.of(fitted));
    // Each kernel entry is off by about 1 / sqrt(20000), and the dual has a norm of about 3.
    assertThat(fitted)
        .containsExactly(
            IntStream.range(0, n).mapToDouble(i -> targets[i] - dual[i]).toArray(), within(0.05));
  }

  @ParameterizedTest
  @EnumSource(Multiclass.class)
  void probabilitiesAreFiniteForAnyScores(Multiclass multiclass) {
    Model model =
        Trainer.builder(Loss.logistic())
            .multiclass(multiclass)
            .build()
            .fit(Dataset.of(narrow, y))
            .model();
    double[] p = new double[3];
    model.probabilitiesOf(new double[] {-1e300, -2e300, -1e300}, p);
    assertThat(p).containsExactly(0.5, 0, 0.5);
    model.probabilitiesOf(new double[] {-800, Double.POSITIVE_INFINITY, -800}, p);
    assertThat(p).containsExactly(0, 1, 0);
  }

  static Stream<Trainer.Builder> kindsOfModel() {
    return Stream.of(
        Trainer.builder(Loss.logistic()),
        Trainer.builder(Loss.logistic()).featureMap(FeatureMap.fourier(70)),
        Trainer.builder(Loss.logistic()).featureMap(FeatureMap.nystrom(40, Kernel.laplacian())),
        Trainer.builder(Loss.logistic())
            .featureMap(FeatureMap.convolution(18, 6, 6))
            .kernel(Kernel.rbf()));
  }

  @ParameterizedTest
  @MethodSource("kindsOfModel")
  void aCompiledScorerAllocatesNothing(Trainer.Builder builder) {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[][] rows = Data.gaussian(50, 36, random);
    Scorer scorer =
        builder
            .build()
            .fit(Dataset.of(Data.view(rows), Data.classes(rows, 3, random)))
            .model()
            .newScorer();
    float[] row = new float[36];
    MemorySegment segment = MemorySegment.ofArray(row);
    int[] indices = {3, 5};
    double[] out = new double[3];
    long allocated = 1;
    for (int attempt = 0; attempt < 200_000 && allocated > 0; attempt++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      scorer.scores(rows[0], out);
      scorer.probabilities(row, out);
      scorer.scores(segment, 0, Precision.F32, out);
      scorer.scores(indices, rows[0], 2, out);
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void badRowsAreRefused(boolean mapped) {
    Model model = model(mapped);
    MatrixView out = MatrixView.of(new double[900], 300, 3);
    assertThatThrownBy(() -> model.scores(narrow.block(0, 0, 300, 4), out))
        .hasMessageContaining("takes 9 columns, but the data has 4");
    a[200][3] = Double.NaN;
    assertThatThrownBy(() -> model.scores(Data.view(a), out))
        .hasMessageContaining("row 200, column 3");
    assertThatThrownBy(() -> model.newScorer().classify(a[200]))
        .isInstanceOf(InvalidDataException.class);
  }
}

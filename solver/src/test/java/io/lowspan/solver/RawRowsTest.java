package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.lowspan.memory.MatrixView;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Training from records, and scoring rows by name. */
final class RawRowsTest {
  private enum Plan {
    PRO
  }

  private final List<Map<String, Object>> rows = new ArrayList<>();

  /** The bill is exactly 2 age + 30 for the pro plan + 5 for autopay. */
  RawRowsTest() {
    Random random = new Random(1);
    for (int i = 0; i < 60; i++) {
      int age = random.nextInt(18, 80);
      boolean autopay = random.nextBoolean();
      rows.add(
          new HashMap<>(
              Map.of(
                  "plan",
                  i % 3 == 0 ? "pro" : "free",
                  "age",
                  age,
                  "autopay",
                  autopay,
                  "bill",
                  2 * age + (i % 3 == 0 ? 30 : 0) + (autopay ? 5 : 0))));
    }
  }

  private static Records.Builder declared() {
    return Records.builder()
        .features(Column.Type.CATEGORY, "plan")
        .features(Column.Type.NUMBER, "age")
        .features(Column.Type.BOOLEAN, "autopay")
        .target("bill");
  }

  private Model fit(Records.Builder fields) {
    try (Records records = fields.read(rows)) {
      return Trainer.builder(Loss.squared())
          .lambda(1e-9)
          .scaling(Scaling.AUTO)
          .build()
          .fit(records.dataset())
          .model();
    }
  }

  @Test
  void everySpellingOfARowGivesItsValue() {
    Model model = fit(declared());
    for (Map<String, ?> row :
        List.<Map<String, ?>>of(
            Map.of("plan", "pro", "age", 26, "autopay", true),
            Map.of("plan", Plan.PRO, "age", 26.0f, "autopay", 1),
            Map.of("Plan", " Pro ", "age", "26", "autopay", "yes", "id", List.of()))) {
      Prediction prediction = model.predict(row);
      assertThat(prediction.value()).isCloseTo(87, within(1e-3));
      assertThat(prediction.unknownWords()).isEmpty();
    }
    double meanAge = rows.stream().mapToInt(row -> (int) row.get("age")).average().orElseThrow();
    assertThat(
            model
                .predict(Map.of("plan", "pro", "age", 26, "autopay", true))
                .contributions()
                .get("age"))
        .isCloseTo(2 * (26 - meanAge), within(1e-3));
    assertThat(model.predict(Map.of("plan", "gold", "age", 26, "autopay", true)).unknownWords())
        .isEqualTo(Map.of("plan", "gold"));
  }

  @Test
  void aBadFieldIsRefusedByNameAndLeavesNothingBehind() {
    Model model = fit(declared());
    for (Object age :
        List.of(
            "old",
            Double.NaN,
            Double.POSITIVE_INFINITY,
            "",
            List.of(1),
            LocalDate.of(2020, 1, 1))) {
      assertThatThrownBy(() -> model.predict(Map.of("plan", "pro", "age", age, "autopay", true)))
          .isInstanceOfSatisfying(
              InvalidDataException.class, e -> assertThat(e.field()).contains("age"));
    }
    Form form = model.newForm();
    form.set(form.field("plan"), "free")
        .set(form.field("age"), 20)
        .set(form.field("autopay"), false);
    assertThat(form.value()).isCloseTo(40, within(1e-3));
    form.set(form.field("plan"), "free").set(form.field("autopay"), false);
    assertThatThrownBy(form::value).hasMessageContainingAll("age", "absent");
    assertThatThrownBy(() -> form.field("bill")).hasMessageContaining("no field 'bill'");
  }

  @Test
  void gapsAreRefusedWithTheirRowUnlessFilled() {
    rows.get(7).put("age", null);
    assertThatThrownBy(() -> fit(declared()))
        .isInstanceOfSatisfying(
            InvalidDataException.class,
            e -> assertThat(e.getMessage()).contains("age", "7", "fillGaps"));
    assertThat(fit(declared().fillGaps()).predict(rows.get(7)).contributions().get("age")).isZero();
  }

  @Test
  void aFormRefusesASecondThreadInMidRow() {
    Form form = fit(declared()).newForm();
    form.set(0, "pro");
    assertThatThrownBy(() ->
            CompletableFuture.runAsync(() -> form.set(1, 30), Thread::startVirtualThread).join())
        .hasCauseInstanceOf(IllegalStateException.class);
    assertThat(form.set(1, 26).set(2, true).value()).isCloseTo(87, within(1e-3));
  }

  /** The kernel calls the scorer from another thread while it is at work. */
  @Test
  void aScorerRefusesASecondThread() {
    List<Runnable> intruders = new ArrayList<>();
    Kernel kernel =
        Kernel.of(
            "intruding",
            (a, b) -> {
              intruders.forEach(Runnable::run);
              return Data.dot(a, b);
            });
    Scorer scorer =
        Trainer.builder(Loss.squared())
            .kernel(kernel)
            .build()
            .fit(Dataset.of(MatrixView.of(new double[] {1, 2, 4}), new double[] {1, 2, 3}))
            .model()
            .newScorer();
    intruders.add(() ->
        CompletableFuture.runAsync(
                () -> {
                  intruders.clear();
                  scorer.scores(new double[1], new double[1]);
                },
                Thread::startVirtualThread)
            .join());
    assertThatThrownBy(() -> scorer.scores(new double[1], new double[1]))
        .rootCause()
        .hasMessageContaining("two threads");
  }

  @Test
  void aSharedModelServesVirtualThreads() throws Exception {
    Model model = fit(declared());
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      List<Future<Double>> errors =
          rows.stream()
              .map(row ->
                  threads.submit(() ->
                      IntStream.range(0, 300)
                          .mapToDouble(
                              _ -> Math.abs(model.predict(row).value() - (int) row.get("bill")))
                          .max()
                          .orElseThrow()))
              .toList();
      for (Future<Double> error : errors) {
        assertThat(error.get()).isLessThan(1e-3);
      }
    }
  }

  @Test
  void aFormMakesNoGarbageAndAModelOnlyItsResult() {
    Model model = fit(declared());
    Form form = model.newForm();
    double[] row = new double[model.columns()];
    assertThat(leastGarbage(() -> form.set(0, "pro").set(1, 26).set(2, true).value())).isZero();
    assertThat(leastGarbage(() -> model.scores(row))).isLessThanOrEqualTo(32);
    assertThat(leastGarbage(() -> model.predict(rows.getFirst()))).isLessThanOrEqualTo(200);
  }

  private static long leastGarbage(Runnable call) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 2000; i++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      call.run();
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }

  @Test
  void coefficientsFromElsewhereServeAndSave(@TempDir Path folder) throws IOException {
    Schema schema =
        Schema.builder(2)
            .column(0, Column.number("age"))
            .column(1, Column.category("plan", List.of("free", "pro")))
            .build();
    Model.of(
            Loss.logistic(),
            List.of("stay", "leave"),
            new double[][] {{0.5, -1, 2}},
            new double[] {-3})
        .withSchema(schema)
        .save(folder.resolve("model"));
    Prediction prediction =
        Model.load(folder.resolve("model")).predict(Map.of("age", 4, "plan", "pro"));
    assertThat(prediction.label()).isEqualTo("leave");
    assertThat(prediction.probabilities().get("leave"))
        .isCloseTo(1 / (1 + Math.exp(-1)), within(1e-15));
    assertThatThrownBy(() -> Model.of(Loss.squared(), new double[][] {{Double.NaN}}, new double[1]))
        .isInstanceOf(IllegalArgumentException.class);
  }

  /** Rows far from the origin need the mended distances, and huge angles the exact cosine. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void singleRowsOfMappedModelsMatchALargeBatch(int kind) {
    Random random = new Random(kind);
    for (double offset : new double[] {0, kind == 3 ? 3 : 1e7}) {
      for (boolean narrow : List.of(false, true)) {
        double[][] a = Data.gaussian(203, 21, random);
        Arrays.stream(a).forEach(row -> row[0] += offset * Math.signum(row[1]));
        Trainer.Builder trainer = Trainer.builder(Loss.squared()).lambda(1e-3);
        switch (kind) {
          case 0 -> trainer.featureMap(FeatureMap.fourier(101, 0.1));
          case 1 -> trainer.kernel(Kernel.rbf().withGamma(0.1));
          case 2 -> trainer.kernel(Kernel.laplacian().withGamma(0.1));
          case 3 -> trainer.kernel(Kernel.polynomial(2, 1));
          default -> trainer.featureMap(FeatureMap.nystrom(43, Kernel.rbf().withGamma(0.1)));
        }
        Model model =
            trainer
                .build()
                .fit(
                    Dataset.of(
                        narrow ? Data.viewF32(a) : Data.view(a),
                        random.doubles(a.length).toArray()))
                .model();
        double[] batch = new double[a.length];
        model.scores(Data.view(a), MatrixView.of(batch));
        assertThat(Arrays.stream(a).mapToDouble(row -> model.scores(row)[0]).toArray())
            .containsExactly(batch, within(kind == 0 ? 1e-7 : 1e-10));
      }
    }
  }
}

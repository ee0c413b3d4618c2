package io.lowspan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Column;
import io.lowspan.solver.Form;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Prediction;
import io.lowspan.solver.Scaling;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A random table's rows get the same scores from a file, from both raw forms and from ONNX Runtime.
 */
class RawRowsAgreeTest extends FileFixture {
  private static final int ROWS = 80;
  private static final List<String> WORDS = List.of("Ely", "St Ives", "Zürich", "007x", "Rye");

  /** A cell as a file has it, and as a program has it. */
  private record Cell(String text, Object value) {
    static final Cell GAP = new Cell("", null);
  }

  private static Cell draw(Column.Type type, boolean unseen, Random random) {
    return switch (type) {
      case NUMBER -> {
        double number = random.nextInt(-4000, 4000) / 8.0;
        yield new Cell("" + number, number);
      }
      case BOOLEAN -> {
        boolean truth = random.nextBoolean();
        yield new Cell(truth ? "TRUE" : "false", truth);
      }
      case CATEGORY -> {
        String word = unseen ? "Bath" : WORDS.get(random.nextInt(WORDS.size()));
        yield new Cell(word, random.nextInt(4) == 0 ? word.toUpperCase(Locale.ROOT) : word);
      }
      case DATE -> {
        LocalDate date = LocalDate.of(2020, 1, 1).plusDays(random.nextInt(900));
        yield new Cell(date.toString(), date);
      }
      case TEXT -> {
        String text =
            random.ints(6, 0, WORDS.size()).mapToObj(WORDS::get).collect(Collectors.joining(" "));
        yield new Cell(text, text);
      }
    };
  }

  private static List<List<Cell>> draw(List<Column.Type> types, boolean scoring, Random random) {
    List<List<Cell>> rows = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      List<Cell> row = new ArrayList<>();
      types.forEach(type ->
          row.add(
              random.nextInt(12) == 0
                  ? Cell.GAP
                  : draw(type, scoring && random.nextInt(9) == 0, random)));
      double years = random.nextInt(1, 9) / 4.0;
      row.add(new Cell("" + years, years));
      rows.add(row);
    }
    return rows;
  }

  private Path write(List<List<Cell>> rows, int classes) throws IOException {
    StringBuilder text =
        new StringBuilder(
            IntStream.range(0, rows.getFirst().size())
                .mapToObj(j -> "c" + j + ",")
                .collect(Collectors.joining("", "", "y|")));
    for (int i = 0; i < ROWS; i++) {
      rows.get(i).forEach(cell -> text.append(cell.text()).append(','));
      text.append(classes == 0 ? "" + i % 5 : "k" + i % classes).append('|');
    }
    return write(text.toString());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyWayGivesTheSameScores(int seed) throws IOException, OrtException {
    Random random = new Random(seed * 7919L);
    boolean exportable = seed % 2 == 0;
    boolean exposed = seed % 4 == 0;
    int classes = exposed ? 0 : new int[] {0, 2, 3}[seed % 3];
    List<Column.Type> choices =
        exportable
            ? List.of(Column.Type.NUMBER, Column.Type.BOOLEAN, Column.Type.CATEGORY)
            : List.of(Column.Type.values());
    List<Column.Type> types =
        random.ints(random.nextInt(1, 7), 0, choices.size()).mapToObj(choices::get).toList();
    int last = types.size();
    ReadOptions how =
        options
            .withMissing(Missing.MEAN)
            .withTargetColumns(List.of(last + 1))
            .withTextColumns(
                IntStream.range(0, last)
                    .filter(j -> types.get(j) == Column.Type.TEXT)
                    .boxed()
                    .toList());
    Model model;
    try (Table table =
        DataFile.read(
            write(draw(types, false, random), classes),
            exposed ? how.withExposureColumn(last) : how)) {
      Trainer.builder(exposed ? Loss.poisson() : classes == 0 ? Loss.squared() : Loss.logistic())
          .lambda(0.01)
          .l1Ratio(seed % 5 == 0 ? 0.5 : 0)
          .scaling(Scaling.AUTO)
          .build()
          .fit(table.dataset())
          .model()
          .save(folder.resolve("model"));
      model = Model.load(folder.resolve("model"));
    }

    List<List<Cell>> rows = draw(types, true, random);
    double[][] expected = fromFile(model, write(rows, classes));
    Form form = model.newForm();
    double[] out = new double[model.outputs()];
    for (int i = 0; i < ROWS; i++) {
      Map<String, Object> values = new HashMap<>();
      Map<String, String> texts = new HashMap<>();
      for (int j = 0; j <= last; j++) {
        Cell cell = rows.get(i).get(j);
        values.put("c" + j, cell.value());
        texts.put("c" + j, cell.text());
        if (cell.value() instanceof Double number) {
          form.set(form.field("c" + j), number.doubleValue());
        } else {
          form.set(form.field("c" + j), cell.value());
        }
      }
      form.scores(out);
      Prediction prediction = model.predict(values);
      for (double[] scores : List.of(out, prediction.scores(), model.predict(texts).scores())) {
        assertThat(scores).as("%s", texts).containsExactly(expected[i], within(1e-9));
      }
      for (int c = 0; c < out.length; c++) {
        assertThat(
                prediction.contributions(c).values().stream()
                    .reduce(prediction.baseline(c), Double::sum))
            .isCloseTo(out[c], within(1e-9));
      }
      assertThat(form.unknownWords())
          .isEqualTo(Collections.frequency(texts.values(), "Bath"))
          .isEqualTo(prediction.unknownWords().size());
    }
    if (exportable) {
      assertOnnxAgrees(model, types, rows, exposed, expected);
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  private double[][] fromFile(Model model, Path path) throws IOException {
    try (DataFile file = DataFile.open(path);
        Table table = file.read(ColumnEncoding.of(model), options)) {
      MatrixView scores = MatrixView.of(new double[ROWS * model.outputs()], ROWS, model.outputs());
      if (table.isSparse()) {
        model.scores(table.sparseFeatures(), scores);
      } else {
        model.scores(table.features(), scores);
      }
      return IntStream.range(0, ROWS)
          .mapToObj(i ->
              IntStream.range(0, model.outputs())
                  .mapToDouble(c ->
                      scores.get(i, c)
                          + table.exposure().map(years -> Math.log(years[i])).orElse(0.0))
                  .toArray())
          .toArray(double[][]::new);
    }
  }

  private static void assertOnnxAgrees(
      Model model,
      List<Column.Type> types,
      List<List<Cell>> rows,
      boolean exposed,
      double[][] expected)
      throws IOException, OrtException {
    int[] words =
        IntStream.range(0, types.size())
            .filter(j -> model.schema().columns().get(j).type() == Column.Type.CATEGORY)
            .toArray();
    int[] numbers =
        IntStream.range(0, types.size() + (exposed ? 0 : 1))
            .filter(j -> Arrays.binarySearch(words, j) < 0)
            .toArray();
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    Map<String, OnnxTensor> inputs = new HashMap<>();
    try (OrtSession session = runtime.createSession(Export.onnx(model))) {
      if (numbers.length > 0) {
        inputs.put("features", OnnxTensor.createTensor(runtime, floats(rows, numbers)));
      }
      if (exposed) {
        inputs.put("exposure", OnnxTensor.createTensor(runtime, floats(rows, types.size())));
      }
      if (words.length > 0) {
        inputs.put(
            "text",
            OnnxTensor.createTensor(
                runtime,
                rows.stream()
                    .map(row ->
                        Arrays.stream(words)
                            .mapToObj(j -> Objects.toString(row.get(j).value(), ""))
                            .toArray(String[]::new))
                    .toArray(String[][]::new)));
      }
      try (OrtSession.Result result = session.run(inputs)) {
        float[][] scores = (float[][]) result.get("scores").orElseThrow().getValue();
        for (int i = 0; i < ROWS; i++) {
          for (int c = 0; c < model.outputs(); c++) {
            assertThat((double) scores[i][c])
                .isCloseTo(expected[i][c], within(2e-6 * (1 + Math.abs(expected[i][c]))));
          }
        }
      }
    } finally {
      inputs.values().forEach(OnnxTensor::close);
    }
  }

  private static float[][] floats(List<List<Cell>> rows, int... columns) {
    float[][] values = new float[ROWS][columns.length];
    for (int i = 0; i < ROWS; i++) {
      for (int k = 0; k < columns.length; k++) {
        values[i][k] =
            switch (rows.get(i).get(columns[k]).value()) {
              case Double number -> number.floatValue();
              case Boolean truth -> truth ? 1 : 0;
              case null, default -> Float.NaN;
            };
      }
    }
    return values;
  }
}

package io.lowspan.formats.internal.export;

import static java.util.stream.Collectors.joining;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Column;
import io.lowspan.solver.FeatureMap;
import io.lowspan.solver.Model;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Schema;
import io.lowspan.solver.internal.schema.Markers;
import io.lowspan.solver.internal.schema.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model as an ONNX graph. Sums are float64, since raw columns may cancel to many digits. */
public final class OnnxExport {

  /** Protocol buffers end at 2 GiB. */
  private static final long MOST_BYTES = 2000L << 20;

  private final Model model;
  private final Schema schema;
  private final OnnxGraph graph = new OnnxGraph();
  private final Map<String, String> metadata = new TreeMap<>();

  private final Markers markers;
  private final DataType real;

  private OnnxExport(Model model) {
    this.model = model;
    this.schema = model.schema();
    this.markers = new Markers(schema.missingMarkers(), schema.realWords());
    this.real = FloatLoss.matters(model) ? DataType.DOUBLE : DataType.FLOAT;
  }

  public static byte[] of(Model model) {
    for (Column.Type type : List.of(Column.Type.DATE, Column.Type.TEXT)) {
      int[] columns = model.schema().columnsOf(type);
      if (columns.length > 0) {
        throw refusal(
            "the %s in '%s'; train with --ignore or --categorical for it"
                .formatted(
                    type == Column.Type.DATE ? "dates" : "free text",
                    model.schema().columnName(columns[0])));
      }
    }
    if (model.kernel().isPresent()) {
      throw refusal("a kernel machine; --features fourier:D approximates one that can be exported");
    }
    Optional<FeatureMap> map = model.featureMap();
    if (map.isPresent() && model.fourierDirections().isEmpty()) {
      throw refusal(map.get().name() + " features");
    }
    long width = map.map(FeatureMap::count).orElse(model.columns());
    long directions = map.isPresent() ? width * model.columns() * Float.BYTES : 0;
    if (directions + width * model.outputs() * Double.BYTES > MOST_BYTES) {
      throw refusal("a model of more than " + (MOST_BYTES >> 20) + " MiB");
    }
    return new OnnxExport(model).build();
  }

  private static IllegalArgumentException refusal(String what) {
    return new IllegalArgumentException("the ONNX export cannot express " + what);
  }

  private byte[] build() {
    String features = schema.isNumeric() ? numbers(model.columns()) : encoded();
    if (model.featureMap().isPresent()) {
      features = fourier(features);
    }
    String scores = scores(features);
    for (int column : schema.columnsOf(Column.Role.EXPOSURE)) {
      describe("exposure", Stream.of(schema.columnName(column)));
      scores =
          graph.apply(
              "Add",
              scores,
              graph.apply("Log", graph.cast(graph.input("exposure", real, 1), DataType.DOUBLE)));
    }
    if (model.isClassifier()) {
      label(scores);
    } else {
      output("prediction", prediction(scores), model.outputs());
    }
    output("scores", scores, model.outputs());
    if (model.hasProbabilities()) {
      String probabilities = graph.apply("Softmax", Map.of("axis", 1), List.of(logits(scores)));
      output("probabilities", probabilities, model.classes().size());
    }
    return graph.toBytes(metadata);
  }

  private void output(String name, String doubles, int columns) {
    graph.output(name, graph.cast(doubles, real), real, columns);
  }

  /** Declares the numeric input. A missing value is filled if training did so, and else is NaN. */
  private String numbers(int count) {
    String input = graph.cast(graph.input("features", real, count), DataType.DOUBLE);
    int[] numeric =
        Arrays.stream(schema.columnsOf(Column.Role.FEATURE)).filter(j -> !holdsWords(j)).toArray();
    if (schema.columns().get(numeric[0]).fill().isEmpty()) {
      return input;
    }
    describe("features", Arrays.stream(numeric).mapToObj(schema::columnName));
    for (double marker : markers.numbers()) {
      double given = real == DataType.FLOAT ? (double) (float) marker : marker;
      input =
          graph.apply(
              "Where", graph.apply("Equal", input, graph.row(given)), graph.row(Double.NaN), input);
    }
    if (schema.gaps() != Schema.Gaps.FILL) {
      return input;
    }
    double[] means =
        Arrays.stream(numeric)
            .mapToDouble(j -> schema.columns().get(j).fill().orElseThrow())
            .toArray();
    // Runtimes test only floats for NaN.
    String missing = graph.apply("IsNaN", graph.cast(input, DataType.FLOAT));
    return graph.apply("Where", missing, graph.row(means), input);
  }

  private boolean holdsWords(int column) {
    return schema.columns().get(column).type() == Column.Type.CATEGORY;
  }

  /** Puts the numbers and each word's indicators in the model's order. */
  private String encoded() {
    int[] columns = schema.columnsOf(Column.Role.FEATURE);
    int[] words = schema.columnsOf(Column.Type.CATEGORY);
    String numbers = columns.length > words.length ? numbers(columns.length - words.length) : "";
    String text = graph.input("text", DataType.STRING, words.length);
    describe("text", Arrays.stream(words).mapToObj(schema::columnName));
    List<String> parts = new ArrayList<>();
    for (int k = 0, wordsSeen = 0; k < columns.length; ) {
      if (holdsWords(columns[k])) {
        List<String> categories = schema.columns().get(columns[k++]).categories();
        parts.add(new OnnxWords(graph, categories, markers).indicators(pick(text, wordsSeen++, 1)));
      } else {
        int first = k;
        while (k < columns.length && !holdsWords(columns[k])) {
          k++;
        }
        parts.add(pick(numbers, first - wordsSeen, k - first));
      }
    }
    return graph.apply("Concat", Map.of("axis", 1), parts);
  }

  private String pick(String matrix, int first, int count) {
    return graph.apply(
        "Gather", Map.of("axis", 1), List.of(matrix, graph.longs(range(first, count))));
  }

  private static long[] range(int first, int count) {
    return IntStream.range(first, first + count).asLongStream().toArray();
  }

  private void describe(String key, Stream<String> names) {
    metadata.put(key, names.map(name -> name.replace('\n', ' ')).collect(joining("\n")));
  }

  /** Runtimes have a float32 cosine only, so whole turns are taken off the angle first. */
  private String fourier(String rows) {
    String directions =
        graph.cast(graph.constant(model.fourierDirections().orElseThrow()), DataType.DOUBLE);
    String phases =
        graph.cast(graph.constant(model.fourierPhases().orElseThrow()), DataType.DOUBLE);
    String angles = graph.apply("Add", graph.apply("MatMul", rows, directions), phases);
    String reduced = graph.apply("Mod", Map.of("fmod", 1), List.of(angles, graph.row(2 * Math.PI)));
    String cosines = graph.apply("Cos", graph.cast(reduced, DataType.FLOAT));
    double amplitude = Math.sqrt(2.0 / model.featureMap().orElseThrow().count());
    return graph.apply("Mul", graph.cast(cosines, DataType.DOUBLE), graph.row(amplitude));
  }

  private String scores(String features) {
    int outputs = model.outputs();
    double[] weights =
        IntStream.range(0, outputs)
            .mapToObj(model::coefficients)
            .flatMapToDouble(Arrays::stream)
            .toArray();
    String matrix =
        graph.constant(MatrixView.of(weights, outputs, weights.length / outputs).transposed());
    String intercepts =
        graph.row(IntStream.range(0, outputs).mapToDouble(model::intercept).toArray());
    return graph.apply("Add", graph.apply("MatMul", features, matrix), intercepts);
  }

  private String prediction(String scores) {
    return switch (model.link()) {
      case "log" -> graph.apply("Exp", scores);
      case "rectifier" -> graph.apply("Max", scores, graph.row(0));
      default -> scores;
    };
  }

  private void label(String scores) {
    List<String> classes = model.classes();
    describe("classes", classes.stream());
    // A score of 0 goes to the negative class, as a tie goes to the first.
    boolean two = classes.size() == 2;
    List<String> ordered = model.positiveClass() == 0 ? classes.reversed() : classes;
    String ranked = two ? spread(scores, 1) : scores;
    String best = graph.apply("ArgMax", Map.of("axis", 1, "keepdims", 0), List.of(ranked));
    List<String> keys = ordered.stream().map(Words::key).distinct().toList();
    boolean whole =
        keys.size() == classes.size()
            && keys.stream().allMatch(key -> key.matches("0|-?[1-9]\\d{0,17}"));
    String labels =
        whole
            ? graph.longs(keys.stream().mapToLong(Long::parseLong).toArray())
            : graph.strings(ordered);
    graph.output(
        "label", graph.apply("Gather", labels, best), whole ? DataType.INT64 : DataType.STRING, 0);
  }

  /** Returns two columns: the one score at the given place, and 0. */
  private String spread(String score, int place) {
    return graph.apply("Mul", score, graph.row(1 - place, place));
  }

  /** Returns the logarithms of the probabilities, up to a constant in each row. */
  private String logits(String scores) {
    if (model.classes().size() == 2) {
      return spread(scores, model.positiveClass());
    }
    if (model.multiclass().orElseThrow() == Multiclass.SOFTMAX) {
      return scores;
    }
    String small = graph.apply("Exp", graph.apply("Neg", graph.apply("Abs", scores)));
    String rest = graph.apply("Log", graph.apply("Add", small, graph.row(1)));
    return graph.apply("Sub", graph.apply("Min", scores, graph.row(0)), rest);
  }
}

package io.lowspan.formats.internal.export;

import static java.util.stream.Collectors.joining;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import io.lowspan.formats.Missing;
import io.lowspan.formats.internal.table.Schema;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.FeatureMap;
import io.lowspan.solver.Model;
import io.lowspan.solver.Multiclass;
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

  private OnnxExport(Model model, Schema schema) {
    this.model = model;
    this.schema = schema;
  }

  public static byte[] of(Model model, Schema schema) {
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
    return new OnnxExport(model, schema).build();
  }

  private static IllegalArgumentException refusal(String what) {
    return new IllegalArgumentException("the ONNX export cannot express " + what);
  }

  private byte[] build() {
    String features = schema.categories().isEmpty() ? numbers(model.columns()) : encoded();
    if (model.featureMap().isPresent()) {
      features = fourier(features);
    }
    String scores = scores(features);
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
    graph.output(name, graph.cast(doubles, DataType.FLOAT), DataType.FLOAT, columns);
  }

  /** Declares the numeric input, and fills its NaNs if training did. */
  private String numbers(int count) {
    String input = graph.cast(graph.input("features", DataType.FLOAT, count), DataType.DOUBLE);
    if (schema.means().isEmpty()) {
      return input;
    }
    int[] columns = schema.roles().features();
    int[] numeric =
        IntStream.range(0, columns.length)
            .filter(k -> !schema.categories().containsKey(columns[k]))
            .toArray();
    describe("features", Arrays.stream(numeric).mapToObj(k -> schema.name(columns[k])));
    if (schema.missing() != Missing.MEAN) {
      return input;
    }
    double[] means = Arrays.stream(numeric).mapToDouble(schema.means()::get).toArray();
    return graph.apply("Where", graph.apply("IsNaN", "features"), graph.row(means), input);
  }

  /** Puts the numbers and each word's indicators in the model's order. */
  private String encoded() {
    int[] columns = schema.roles().features();
    int wordColumns = schema.categories().size();
    String numbers = columns.length > wordColumns ? numbers(columns.length - wordColumns) : "";
    String text = graph.input("text", DataType.STRING, wordColumns);
    describe("text", schema.categories().keySet().stream().map(schema::name));
    List<String> parts = new ArrayList<>();
    for (int k = 0, wordsSeen = 0; k < columns.length; ) {
      List<String> words = schema.categories().get(columns[k]);
      if (words != null) {
        String index = graph.indexAmong(pick(text, wordsSeen++, 1), words);
        String matches = graph.apply("Equal", index, graph.longs(range(0, words.size())));
        parts.add(graph.cast(matches, DataType.DOUBLE));
        k++;
      } else {
        int first = k;
        while (k < columns.length && !schema.categories().containsKey(columns[k])) {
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
    return switch (model.lossName()) {
      case "poisson" -> graph.apply("Exp", scores);
      case "relu" -> graph.apply("Max", scores, graph.row(0));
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
    boolean whole = classes.stream().allMatch(label -> label.matches("0|-?[1-9]\\d{0,17}"));
    String labels =
        whole
            ? graph.longs(ordered.stream().mapToLong(Long::parseLong).toArray())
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

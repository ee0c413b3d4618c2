package io.lowspan.bench.latency;

import ai.onnx.proto.OnnxMl;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import io.lowspan.solver.Model;
import io.lowspan.solver.Scorer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tribuo.Example;
import org.tribuo.classification.Label;
import org.tribuo.common.liblinear.LibLinearModel;

/**
 * One library's quickest way to score a row, which it is given in its own form beforehand.
 *
 * @param call scores all classes for the row of that number, and returns the score of class 0
 */
record Entrant(String name, IntToDoubleFunction call) {
  static final String TRIBUO = "Tribuo";

  static Entrant ofDoubles(Model model, double[][] rows) {
    Scorer scorer = model.newScorer();
    double[] out = new double[model.outputs()];
    return new Entrant(
        "lowspan, double[]",
        i -> {
          scorer.scores(rows[i], out);
          return out[0];
        });
  }

  static Entrant ofFloats(Model model, double[][] rows) {
    Scorer scorer = model.newScorer();
    float[][] narrow = Arrays.stream(rows).map(Entrant::narrow).toArray(float[][]::new);
    double[] out = new double[model.outputs()];
    return new Entrant(
        "lowspan, float[]",
        i -> {
          scorer.scores(narrow[i], out);
          return out[0];
        });
  }

  static Entrant ofLiblinear(LibLinearModel<Label> wrapper, double[][] rows) {
    de.bwaldvogel.liblinear.Model model = wrapper.getInnerModels().getFirst();
    int id = wrapper.getOutputIDInfo().getID(new Label("0"));
    int place = Arrays.stream(model.getLabels()).boxed().toList().indexOf(id);
    Feature[][] nodes = new Feature[rows.length][];
    Arrays.setAll(
        nodes,
        i ->
            IntStream.range(0, rows[i].length)
                .mapToObj(j -> new FeatureNode(j + 1, rows[i][j]))
                .toArray(Feature[]::new));
    double[] out = new double[SharedModel.CLASSES];
    return new Entrant(
        "liblinear-java",
        i -> {
          Linear.predictValues(model, nodes[i], out);
          return out[place];
        });
  }

  /** Tribuo gives probabilities in place of scores. Its weights are liblinear-java's. */
  static Entrant ofTribuo(LibLinearModel<Label> model, double[][] rows) {
    List<Example<Label>> examples =
        Arrays.stream(rows).map(row -> SharedModel.example(row, 0)).toList();
    return new Entrant(TRIBUO, i -> model.predict(examples.get(i)).getOutput().getScore());
  }

  /** One f32 matrix product on one thread, between tensors that are allocated once. */
  static Entrant ofOnnx(Model model, double[][] rows) throws OrtException {
    OrtEnvironment environment = OrtEnvironment.getEnvironment();
    List<Map<String, OnnxTensor>> inputs = new ArrayList<>();
    for (double[] row : rows) {
      FloatBuffer values = direct(row.length).put(narrow(row)).flip();
      inputs.add(
          Map.of("row", OnnxTensor.createTensor(environment, values, new long[] {1, row.length})));
    }
    return ofSession(session(graph(model)), inputs, model.outputs());
  }

  static OrtSession session(byte[] graph) throws OrtException {
    OrtSession.SessionOptions options = new OrtSession.SessionOptions();
    options.setIntraOpNumThreads(1);
    return OrtEnvironment.getEnvironment().createSession(graph, options);
  }

  static Entrant ofSession(OrtSession session, List<Map<String, OnnxTensor>> inputs, int scores)
      throws OrtException {
    FloatBuffer out = direct(scores);
    Map<String, OnnxTensor> outputs =
        Map.of(
            "scores",
            OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), out, new long[] {1, scores}));
    return new Entrant(
        "ONNX Runtime",
        i -> {
          try (OrtSession.Result _ = session.run(inputs.get(i), outputs)) {
            return out.get(0);
          } catch (OrtException e) {
            throw new IllegalStateException(e);
          }
        });
  }

  private static byte[] graph(Model model) {
    OnnxMl.TensorProto.Builder weights =
        OnnxMl.TensorProto.newBuilder()
            .setName("weights")
            .setDataType(OnnxMl.TensorProto.DataType.FLOAT_VALUE)
            .addDims(model.columns())
            .addDims(model.outputs());
    double[][] coefficients =
        IntStream.range(0, model.outputs()).mapToObj(model::coefficients).toArray(double[][]::new);
    for (int j = 0; j < model.columns(); j++) {
      for (double[] output : coefficients) {
        weights.addFloatData((float) output[j]);
      }
    }
    return OnnxMl.ModelProto.newBuilder()
        .setIrVersion(6)
        .addOpsetImport(OnnxMl.OperatorSetIdProto.newBuilder().setVersion(13))
        .setGraph(
            OnnxMl.GraphProto.newBuilder()
                .setName("scores")
                .addInitializer(weights)
                .addInput(oneRow("row", model.columns()))
                .addOutput(oneRow("scores", model.outputs()))
                .addNode(
                    OnnxMl.NodeProto.newBuilder()
                        .setOpType("MatMul")
                        .addInput("row")
                        .addInput("weights")
                        .addOutput("scores")))
        .build()
        .toByteArray();
  }

  private static OnnxMl.ValueInfoProto.Builder oneRow(String name, int width) {
    OnnxMl.ValueInfoProto.Builder value = OnnxMl.ValueInfoProto.newBuilder().setName(name);
    OnnxMl.TypeProto.Tensor.Builder type = value.getTypeBuilder().getTensorTypeBuilder();
    type.setElemType(OnnxMl.TensorProto.DataType.FLOAT_VALUE);
    type.getShapeBuilder().addDimBuilder().setDimValue(1);
    type.getShapeBuilder().addDimBuilder().setDimValue(width);
    return value;
  }

  private static FloatBuffer direct(int count) {
    return ByteBuffer.allocateDirect(count * Float.BYTES)
        .order(ByteOrder.nativeOrder())
        .asFloatBuffer();
  }

  static float[] narrow(double[] row) {
    float[] narrow = new float[row.length];
    for (int j = 0; j < row.length; j++) {
      narrow[j] = (float) row[j];
    }
    return narrow;
  }
}

package io.lowspan.bench.latency;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import io.lowspan.solver.Column;
import io.lowspan.solver.Form;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Records;
import io.lowspan.solver.Trainer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

/** A logistic model of 20 mixed columns, and the ways to score one of its raw rows. */
final class RawRows {
  private static final int NUMBERS = 14;
  private static final int WORDS = 6;

  final Model model;
  final List<Map<String, Object>> rows = new ArrayList<>();
  private final String[] numeric = names("number", NUMBERS);
  private final String[] wordy = names("word", WORDS);

  RawRows() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      Map<String, Object> row = new HashMap<>();
      Arrays.stream(numeric).forEach(name -> row.put(name, (double) (float) random.nextGaussian()));
      for (int k = 0; k < WORDS; k++) {
        row.put(wordy[k], "kind " + random.nextInt(3 + 4 * k));
      }
      row.put("label", random.nextBoolean());
      rows.add(row);
    }
    try (Records records =
        Records.builder()
            .features(Column.Type.NUMBER, numeric)
            .features(Column.Type.CATEGORY, wordy)
            .target("label")
            .read(rows)) {
      model = Trainer.builder(Loss.logistic()).build().fit(records.dataset()).model();
    }
  }

  private static String[] names(String stem, int count) {
    return IntStream.range(0, count).mapToObj(k -> stem + k).toArray(String[]::new);
  }

  private double[] numbers(int row) {
    return Arrays.stream(numeric)
        .mapToDouble(name -> (Double) Objects.requireNonNull(rows.get(row).get(name)))
        .toArray();
  }

  /** Copies, as a request's strings would be. */
  private String[] words(int row) {
    return Arrays.stream(wordy)
        .map(name -> String.valueOf(String.valueOf(rows.get(row).get(name)).toCharArray()))
        .toArray(String[]::new);
  }

  Entrant ofForm(int count) {
    Form form = model.newForm();
    int[] numberFields = Arrays.stream(numeric).mapToInt(form::field).toArray();
    int[] wordFields = Arrays.stream(wordy).mapToInt(form::field).toArray();
    double[][] numbers = IntStream.range(0, count).mapToObj(this::numbers).toArray(double[][]::new);
    String[][] words = IntStream.range(0, count).mapToObj(this::words).toArray(String[][]::new);
    double[] out = new double[1];
    return new Entrant(
        "lowspan, Form",
        i -> {
          for (int k = 0; k < NUMBERS; k++) {
            form.set(numberFields[k], numbers[i][k]);
          }
          for (int k = 0; k < WORDS; k++) {
            form.set(wordFields[k], words[i][k]);
          }
          form.scores(out);
          return out[0];
        });
  }

  Entrant ofMap() {
    return new Entrant("lowspan, Map", i -> model.predict(rows.get(i)).scores()[0]);
  }

  /** Our own export, on one thread, with its input tensors made beforehand. */
  Entrant ofOnnx(int count, byte[] export) throws OrtException {
    OrtEnvironment environment = OrtEnvironment.getEnvironment();
    OrtSession session = Entrant.session(export);
    List<Map<String, OnnxTensor>> inputs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      inputs.add(
          Map.of(
              "features",
              OnnxTensor.createTensor(environment, new float[][] {Entrant.narrow(numbers(i))}),
              "text",
              OnnxTensor.createTensor(environment, words(i), new long[] {1, WORDS})));
    }
    return Entrant.ofSession(session, inputs, 1);
  }
}

package io.lowspan.example;

import io.lowspan.solver.Model;
import io.lowspan.solver.Prediction;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The model of a file, which any thread may use while another swaps it. */
final class LiveModel {
  private record Version(int number, Model model) {}

  private final Path file;
  private volatile Version current;

  LiveModel(Path file) throws IOException {
    this.file = file;
    this.current = new Version(1, load(file));
  }

  /** Reads the file again. If that fails, the old model stays. */
  synchronized Map<String, ?> reload() throws IOException {
    current = new Version(current.number() + 1, load(file));
    return describe();
  }

  Map<String, ?> describe() {
    Version version = current;
    List<String> fields = version.model().newForm().fields();
    return Map.of(
        "version", version.number(), "model", version.model().toString(), "fields", fields);
  }

  Map<String, ?> predict(Map<String, ?> row) {
    // One read of the version, so that a swap cannot fall between two parts of the answer.
    Version version = current;
    Model model = version.model();
    Prediction prediction = model.predict(row);
    Map<String, Object> answer = new LinkedHashMap<>();
    if (model.isClassifier()) {
      answer.put("label", prediction.label());
    } else if (model.outputs() == 1) {
      answer.put("value", prediction.value());
    } else {
      answer.put(
          "values", IntStream.range(0, model.outputs()).mapToObj(prediction::value).toList());
    }
    if (model.hasProbabilities()) {
      answer.put("probabilities", prediction.probabilities());
    }
    answer.put("unknownWords", prediction.unknownWords());
    answer.put("version", version.number());
    return answer;
  }

  private static Model load(Path file) throws IOException {
    Model model = Model.load(file);
    var _ = model.warmUp(Duration.ofMillis(200));
    return model;
  }
}

package io.lowspan.cli.output;

import io.lowspan.solver.Model;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Writes predictions as CSV: the prediction, then any scores or probabilities, named by class. */
public final class PredictionWriter {
  /** What follows the prediction on each line. */
  public enum Detail {
    NONE,
    SCORES,
    PROBABILITIES
  }

  private final Model model;
  private final Detail detail;
  private final OptionalDouble threshold;
  private final Writer out;
  private final List<String> classes;
  private final double[] probabilities;
  private final StringBuilder line = new StringBuilder();

  /** With a threshold, the positive class is predicted when its probability is at least that. */
  public PredictionWriter(Model model, Detail detail, OptionalDouble threshold, Writer out) {
    this.model = model;
    this.detail = detail;
    this.threshold = threshold;
    this.out = out;
    this.classes = model.classes().stream().map(PredictionWriter::quoted).toList();
    this.probabilities = new double[classes.size()];
  }

  public void writeHeader() throws IOException {
    line.append(model.isClassifier() ? "prediction" : perTarget("prediction"));
    if (detail == Detail.SCORES && !model.isClassifier()) {
      line.append(',').append(perTarget("score"));
    } else if (detail == Detail.SCORES && model.outputs() == 1) {
      line.append(',').append(classes.get(model.positiveClass()));
    } else if (detail != Detail.NONE) {
      line.append(',').append(String.join(",", classes));
    }
    endLine();
  }

  private String perTarget(String name) {
    return model.outputs() == 1
        ? name
        : String.join(
            ",", IntStream.rangeClosed(1, model.outputs()).mapToObj(i -> name + i).toList());
  }

  public void writeRow(double[] scores) throws IOException {
    if (detail == Detail.PROBABILITIES || threshold.isPresent()) {
      model.probabilitiesOf(scores, probabilities);
    }
    if (model.isClassifier()) {
      line.append(classes.get(predictedClass(scores)));
    } else {
      for (int output = 0; output < scores.length; output++) {
        line.append(output == 0 ? "" : ",").append(model.prediction(scores[output]));
      }
    }
    if (detail != Detail.NONE) {
      for (double value : detail == Detail.SCORES ? scores : probabilities) {
        line.append(',').append(value);
      }
    }
    endLine();
  }

  private int predictedClass(double[] scores) {
    if (threshold.isEmpty()) {
      return model.classOf(scores);
    }
    int positive = model.positiveClass();
    return probabilities[positive] >= threshold.getAsDouble() ? positive : 1 - positive;
  }

  private void endLine() throws IOException {
    out.append(line.append('\n'));
    line.setLength(0);
  }

  private static String quoted(String label) {
    boolean plain = label.chars().noneMatch(c -> ",\"\r\n".indexOf(c) >= 0);
    return plain ? label : '"' + label.replace("\"", "\"\"") + '"';
  }
}

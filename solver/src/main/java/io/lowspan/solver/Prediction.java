package io.lowspan.solver;

import io.lowspan.solver.internal.model.Coefficients;
import io.lowspan.solver.internal.model.Pipeline;
import io.lowspan.solver.internal.model.Trained;
import io.lowspan.solver.internal.schema.RawRow;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a model makes of one raw row; see {@link Model#predict}. Immutable. A method that does not
 * suit the kind of model throws {@link IllegalStateException}.
 */
public final class Prediction {
  private final Trained model;
  private final RawRow layout;
  private final double[] scores;
  private final int[] features;
  private final double[] values;
  private final double exposure;
  private final Map<String, String> unknownWords;

  /** Takes over the scores. Of {@code layout}, only what never changes is used. */
  Prediction(Trained model, RawRow layout, RawRow row, double[] scores) {
    this.model = model;
    this.layout = layout;
    this.scores = scores;
    this.features = Arrays.copyOf(row.encoder.indices(), row.encoder.count());
    this.values = Arrays.copyOf(row.encoder.values(), features.length);
    this.exposure = row.exposure();
    this.unknownWords = row.unknownWords();
  }

  /**
   * Returns what a regression predicts for its first target, at the row's exposure if it has one.
   */
  public double value() {
    return value(0);
  }

  /** As {@link #value()}, for one of several targets. */
  public double value(int target) {
    return model.head().value(scores[target]);
  }

  /** Returns the predicted class, as it was spelled in training. */
  public String label() {
    int predicted = model.head().classOf(scores);
    return model.head().classes().get(predicted);
  }

  /**
   * Returns each class's probability, in the order of {@link Model#classes}. It needs the logistic
   * loss.
   */
  public Map<String, Double> probabilities() {
    List<String> classes = model.head().classes();
    double[] shares = new double[classes.size()];
    model.head().probabilities(scores, shares);
    Map<String, Double> named = new LinkedHashMap<>();
    for (int c = 0; c < shares.length; c++) {
      named.put(classes.get(c), shares[c]);
    }
    return named;
  }

  /** Returns the score of each output. */
  public double[] scores() {
    return scores.clone();
  }

  /**
   * Returns the words that were none of their column's categories, by field. They add nothing to
   * the score.
   */
  public Map<String, String> unknownWords() {
    return unknownWords;
  }

  /**
   * Returns what each field adds to an output's {@link #baseline}, which together give its score. A
   * number counts from its mean in training. The model must have no feature map or kernel.
   */
  public Map<String, Double> contributions(int output) {
    double[] parts = new double[layout.names.size()];
    for (int e = 0; e < features.length; e++) {
      int k = layout.encoder.columnOf(features[e]);
      parts[k] += coefficient(output, features[e]) * (values[e] - mean(k));
    }
    Map<String, Double> named = new LinkedHashMap<>();
    for (int k = 0; k < parts.length; k++) {
      named.put(
          layout.names.get(k), k < layout.encoder.columns().size() ? parts[k] : Math.log(exposure));
    }
    return named;
  }

  /**
   * As {@link #contributions(int)}, for the only output; of several, for that of the predicted
   * class or the first target.
   */
  public Map<String, Double> contributions() {
    return contributions(mainOutput());
  }

  /**
   * Returns an output's score before any field contributes: its intercept, with every number at its
   * mean.
   */
  public double baseline(int output) {
    double sum = model.weights().intercepts()[output];
    for (int k = 0; k < layout.encoder.columns().size(); k++) {
      sum += coefficient(output, layout.encoder.firstFeature(k)) * mean(k);
    }
    return sum;
  }

  /** Returns the baseline that goes with {@link #contributions()}. */
  public double baseline() {
    return baseline(mainOutput());
  }

  private int mainOutput() {
    return model.head().classes().size() > 2 ? model.head().classOf(scores) : 0;
  }

  private double mean(int k) {
    Column column = layout.encoder.columns().get(k);
    return column.type() == Column.Type.NUMBER ? column.fill().orElse(0) : 0;
  }

  private double coefficient(int output, int feature) {
    Coefficients weights = model.weights();
    if (!weights.pipeline().equals(Pipeline.NONE)) {
      throw new IllegalStateException(
          "a feature map or a kernel mixes the columns, so none has a contribution of its own");
    }
    int place = weights.find(feature);
    return place < 0 ? 0 : weights.stored()[output][place];
  }

  /** Returns the label or the values, with any probabilities and unknown words. */
  @Override
  public String toString() {
    String main =
        model.head().classes().isEmpty()
            ? Arrays.stream(scores)
                .mapToObj(score -> Double.toString(model.head().value(score)))
                .collect(Collectors.joining(", "))
            : label();
    return main
        + (model.head().hasProbabilities() ? " " + probabilities() : "")
        + (unknownWords.isEmpty() ? "" : ", with the unknown words " + unknownWords);
  }
}

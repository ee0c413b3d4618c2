package io.lowspan.solver;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a model's scores mean.
 *
 * @param classes sorted; empty for regression
 * @param positiveClass the class of positive scores if there are two, else -1
 * @param multiclass set if there are more than two classes
 */
record ModelHead(
    String lossName,
    OptionalDouble lossParameter,
    boolean intercept,
    List<String> classes,
    int positiveClass,
    @Nullable Multiclass multiclass) {

  boolean hasProbabilities() {
    return lossName.equals(Loss.LOGISTIC);
  }

  double prediction(double score) {
    return switch (lossName) {
      case Loss.POISSON -> Math.exp(score);
      case Loss.RELU -> Math.max(0, score);
      default -> score;
    };
  }

  int classOf(double[] scores) {
    if (classes.isEmpty()) {
      throw new IllegalStateException("a model with the " + lossName + " loss has no classes");
    }
    int top = top(scores);
    return classes.size() > 2 ? top : scores[0] > 0 ? positiveClass : 1 - positiveClass;
  }

  void probabilities(double[] scores, double[] out) {
    if (!hasProbabilities()) {
      throw new IllegalStateException(
          "a model with the " + lossName + " loss has no probabilities");
    }
    Checks.length("the array for probabilities", classes.size(), out.length);
    int top = top(scores);
    if (classes.size() == 2) {
      out[positiveClass] = 1 / (1 + Math.exp(-scores[0]));
      out[1 - positiveClass] = 1 / (1 + Math.exp(scores[0]));
      return;
    }
    // Working in logarithms, from the largest, keeps the result finite for any scores.
    double largest = logWeight(scores[top]);
    double total = 0;
    for (int c = 0; c < out.length; c++) {
      double log = logWeight(scores[c]);
      out[c] = log == largest ? 1 : Math.exp(log - largest);
      total += out[c];
    }
    for (int c = 0; c < out.length; c++) {
      out[c] /= total;
    }
  }

  private double logWeight(double score) {
    return multiclass == Multiclass.SOFTMAX
        ? score
        : Math.min(score, 0) - Math.log1p(Math.exp(-Math.abs(score)));
  }

  private int top(double[] scores) {
    Checks.length("the array of scores", classes.size() > 2 ? classes.size() : 1, scores.length);
    int top = 0;
    for (int c = 0; c < scores.length; c++) {
      if (Double.isNaN(scores[c])) {
        throw new InvalidDataException("a score is NaN, so the row's features are not finite");
      }
      top = scores[c] > scores[top] ? c : top;
    }
    return top;
  }
}

package io.lowspan.solver.internal.model;

import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.internal.loss.Link;
import io.lowspan.solver.internal.loss.TweedieLoss;
import io.lowspan.solver.internal.schema.Vocabulary;
import io.lowspan.solver.internal.vector.Checks;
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
public record ModelHead(
    String lossName,
    OptionalDouble lossParameter,
    Link link,
    boolean intercept,
    List<String> classes,
    int positiveClass,
    @Nullable Multiclass multiclass) {

  public boolean hasProbabilities() {
    return link == Link.LOGIT;
  }

  public int classOf(double[] scores) {
    if (classes.isEmpty()) {
      throw new IllegalStateException("a model with the " + lossName + " loss has no classes");
    }
    int top = top(scores);
    return classes.size() > 2 ? top : scores[0] > 0 ? positiveClass : 1 - positiveClass;
  }

  public void probabilities(double[] scores, double[] out) {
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
        throw new InvalidDataException(
            "a score is NaN, so the row's features are not finite", -1, -1);
      }
      top = scores[c] > scores[top] ? c : top;
    }
    return top;
  }

  /** Finds a label in any of its spellings; -1 if unknown. */
  public int indexOfClass(String label) {
    return Vocabulary.indexOf(classes, label);
  }

  public double deviance(double target, double score) {
    if (link != Link.LOG) {
      throw new IllegalStateException("a model with the " + lossName + " loss has no deviance");
    }
    double power = lossParameter.orElse(lossName.equals("gamma") ? 2 : 1);
    return target < 0 || (target == 0 && power == 2)
        ? Double.NaN
        : TweedieLoss.deviance(power, target, score);
  }

  /** Returns what a regression's score predicts. */
  public double value(double score) {
    if (!classes.isEmpty()) {
      throw new IllegalStateException("a classifier predicts a label, not a value");
    }
    return link.prediction(score);
  }
}

package io.lowspan.solver;

/** What a cross-validation measures on held-out rows, which count by their sample weights. */
public enum Metric {
  /** The mean of the loss being fitted, without the penalty, summed over independent outputs. */
  LOSS,
  /** The share of rows given the wrong class. */
  ERROR_RATE,
  /** The area under the ROC curve, for two classes. */
  AUC,
  /** The root mean square error of a regression, over all its targets. */
  RMSE,
  /** The mean absolute error of a regression, over all its targets. */
  MAE,
  /** The mean deviance of a Poisson, Gamma or Tweedie regression, over all its targets. */
  DEVIANCE;

  /** Returns whether the best score is the largest. */
  public boolean higherIsBetter() {
    return this == AUC;
  }
}

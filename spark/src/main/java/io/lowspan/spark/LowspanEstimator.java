package io.lowspan.spark;

import org.apache.spark.ml.param.Param;

/**
 * The setters of both estimators. Each throws {@link IllegalArgumentException} for a value out of
 * range.
 *
 * @param <E> the estimator itself
 */
public sealed interface LowspanEstimator<E extends LowspanEstimator<E>> extends LowspanParams
    permits LowspanClassifier, LowspanRegressor {
  /** Sets {@link #regParam}. */
  default E setRegParam(double value) {
    return with(regParam(), value);
  }

  /** Sets {@link #elasticNetParam}. */
  default E setElasticNetParam(double value) {
    return with(elasticNetParam(), value);
  }

  /** Sets {@link #fitIntercept}. */
  default E setFitIntercept(boolean value) {
    return with(fitIntercept(), value);
  }

  /** Sets {@link #standardization}. */
  default E setStandardization(boolean value) {
    return with(standardization(), value);
  }

  /** Sets {@link #tol}. */
  default E setTol(double value) {
    return with(tol(), value);
  }

  /** Sets {@link #maxIter}. */
  default E setMaxIter(int value) {
    return with(maxIter(), value);
  }

  /** Sets {@link #weightCol}. */
  default E setWeightCol(String value) {
    return with(weightCol(), value);
  }

  /** Sets {@link #seed}. */
  default E setSeed(long value) {
    return with(seed(), value);
  }

  /** Sets {@link #fourierFeatures}. */
  default E setFourierFeatures(int value) {
    return with(fourierFeatures(), value);
  }

  /** Sets {@link #gamma}. */
  default E setGamma(double value) {
    return with(gamma(), value);
  }

  /** Sets {@link #sketchSize}. */
  default E setSketchSize(int value) {
    return with(sketchSize(), value);
  }

  /** Sets {@link #precision}. */
  default E setPrecision(String value) {
    return with(precision(), value);
  }

  /** Sets {@link #requireConvergence}. */
  default E setRequireConvergence(boolean value) {
    return with(requireConvergence(), value);
  }

  @SuppressWarnings("unchecked") // E is the class that implements this.
  private <V> E with(Param<V> param, V value) {
    return (E) set(param, value);
  }
}

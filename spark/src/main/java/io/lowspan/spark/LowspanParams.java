package io.lowspan.spark;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.shared.HasWeightCol;

/**
 * The parameters of both estimators, which their models keep. The getter of one that is unset and
 * has no default throws {@link java.util.NoSuchElementException}.
 */
public sealed interface LowspanParams extends HasWeightCol
    permits LowspanEstimator, LowspanClassificationModel, LowspanRegressionModel {
  /** Lambda, the positive strength of the penalty; if unset, the solver's default. */
  default DoubleParam regParam() {
    return new DoubleParam(
        uid(),
        "regParam",
        "lambda, the strength of the penalty (> 0); if unset, 1 over the rows, in the label's units",
        ParamValidators.gt(0));
  }

  /** Returns {@link #regParam}. */
  default double getRegParam() {
    return (Double) getOrDefault(regParam());
  }

  /**
   * The L1 share of the penalty, from 0, the default, to 1. At 1, {@link #tol} is a duality gap.
   */
  default DoubleParam elasticNetParam() {
    return new DoubleParam(
        uid(),
        "elasticNetParam",
        "the L1 share of the penalty, from 0 to 1",
        ParamValidators.inRange(0, 1));
  }

  /** Returns {@link #elasticNetParam}. */
  default double getElasticNetParam() {
    return (Double) getOrDefault(elasticNetParam());
  }

  /** Whether to fit an intercept, which is not penalised; true by default. */
  default BooleanParam fitIntercept() {
    return new BooleanParam(
        uid(), "fitIntercept", "whether to fit an intercept, which is not penalised");
  }

  /** Returns {@link #fitIntercept}. */
  default boolean getFitIntercept() {
    return (Boolean) getOrDefault(fitIntercept());
  }

  /** Whether columns are divided by their population deviations first; true by default. */
  default BooleanParam standardization() {
    return new BooleanParam(
        uid(),
        "standardization",
        "whether columns are divided by their deviations before the penalty or the Fourier features");
  }

  /** Returns {@link #standardization}. */
  default boolean getStandardization() {
    return (Boolean) getOrDefault(standardization());
  }

  /** The error bound to reach, 1e-3 by default; for hinge and quantile the gap, 1e-4 if unset. */
  default DoubleParam tol() {
    return new DoubleParam(
        uid(),
        "tol",
        "the relative error bound to reach (> 0); for hinge and quantile the relative duality gap, 1e-4 if unset",
        ParamValidators.gt(0));
  }

  /** Returns {@link #tol}. */
  default double getTol() {
    return (Double) getOrDefault(tol());
  }

  /** The most rounds; 1000 by default. */
  default IntParam maxIter() {
    return new IntParam(uid(), "maxIter", "the most rounds (>= 1)", ParamValidators.gtEq(1));
  }

  /** Returns {@link #maxIter}. */
  default int getMaxIter() {
    return (Integer) getOrDefault(maxIter());
  }

  /** The column of row weights; if empty, every row weighs 1. */
  @Override
  default Param<String> weightCol() {
    return new Param<>(
        uid(), "weightCol", "the column of row weights; if empty, every row weighs 1");
  }

  /** Returns {@link #weightCol}. */
  @Override
  default String getWeightCol() {
    return getOrDefault(weightCol());
  }

  /** Scala's setter of the trait's field. It does nothing, as {@link #weightCol} needs none. */
  @Override
  @SuppressWarnings("IdentifierName") // The name is Scala's.
  default void org$apache$spark$ml$param$shared$HasWeightCol$_setter_$weightCol_$eq(
      Param<String> param) {}

  /** The seed of the sketch and the Fourier features; 0 by default. */
  default LongParam seed() {
    return new LongParam(uid(), "seed", "the seed of the sketch and the Fourier features");
  }

  /** Returns {@link #seed}. */
  default long getSeed() {
    return (Long) getOrDefault(seed());
  }

  /** How many random Fourier features to fit on; 0 for the columns themselves. */
  default IntParam fourierFeatures() {
    return new IntParam(
        uid(),
        "fourierFeatures",
        "how many random Fourier features to fit on; 0 for the columns themselves",
        ParamValidators.gtEq(0));
  }

  /** Returns {@link #fourierFeatures}. */
  default int getFourierFeatures() {
    return (Integer) getOrDefault(fourierFeatures());
  }

  /** The Fourier features' gamma; if unset, 1 over the total variance of the scaled columns. */
  default DoubleParam gamma() {
    return new DoubleParam(
        uid(),
        "gamma",
        "gamma of the RBF kernel that Fourier features approximate (> 0); if unset, 1 over the total variance",
        ParamValidators.gt(0));
  }

  /** Returns {@link #gamma}. */
  default double getGamma() {
    return (Double) getOrDefault(gamma());
  }

  /** The columns of the sketch, 0 for none; if unset, the solver chooses and may grow it. */
  default IntParam sketchSize() {
    return new IntParam(
        uid(),
        "sketchSize",
        "the columns of the sketch, 0 for none; if unset, the solver chooses and may grow it",
        ParamValidators.gtEq(0));
  }

  /** Returns {@link #sketchSize}. */
  default int getSketchSize() {
    return (Integer) getOrDefault(sketchSize());
  }

  /** {@code auto}, the default, holds the data exactly; {@code f32} rounds it to floats. */
  default Param<String> precision() {
    return new Param<>(
        uid(),
        "precision",
        "auto holds the data exactly; f32 rounds it, and any Fourier features, to floats",
        ParamValidators.inArray(new String[] {"auto", "f32"}));
  }

  /** Returns {@link #precision}. */
  default String getPrecision() {
    return getOrDefault(precision());
  }

  /** Whether a fit that misses {@link #tol} throws, as by default, or logs a warning. */
  default BooleanParam requireConvergence() {
    return new BooleanParam(
        uid(),
        "requireConvergence",
        "whether a fit that misses tol throws, instead of logging a warning");
  }

  /** Returns {@link #requireConvergence}. */
  default boolean getRequireConvergence() {
    return (Boolean) getOrDefault(requireConvergence());
  }
}

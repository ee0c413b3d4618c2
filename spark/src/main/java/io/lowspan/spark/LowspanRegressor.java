package io.lowspan.spark;

import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import java.util.Set;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.regression.Regressor;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;

/**
 * Fits a regularised regression, with a verified error bound.
 *
 * <p>{@code fit} throws {@link io.lowspan.solver.InvalidDataException} for data that cannot be
 * fitted, {@link io.lowspan.memory.MemoryBudgetException} if an executor lacks the memory, and
 * {@link IllegalStateException} if it misses {@link #tol}; see {@link #requireConvergence}.
 */
public final class LowspanRegressor
    extends Regressor<Vector, LowspanRegressor, LowspanRegressionModel>
    implements LowspanEstimator<LowspanRegressor>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** Creates an estimator with a random id. */
  public LowspanRegressor() {
    this(Identifiable.randomUID("lowspanRegressor"));
  }

  /** Creates an estimator with the given id. */
  public LowspanRegressor(String uid) {
    this.uid = uid; // Spark's constructors already ask for it.
    super();
    Fitting.setDefaults(this);
    setDefault(loss(), "squared");

    setDefault(quantile(), 0.5);
    setDefault(variancePower(), 1.5);
    setDefault(offsetCol(), "");
  }

  /** Returns the reader of a saved estimator. */
  public static MLReader<LowspanRegressor> read() {
    return new DefaultParamsReader<>();
  }

  /** Reads a saved estimator. */
  public static LowspanRegressor load(String path) {
    return read().load(path);
  }

  /**
   * {@code squared}, the default, {@code huber}, {@code quantile}, {@code poisson}, {@code gamma},
   * {@code tweedie} or {@code relu}.
   */
  public Param<String> loss() {
    return new Param<>(
        uid(),
        "loss",
        "squared, huber, quantile, poisson, gamma, tweedie or relu",
        ParamValidators.inArray(
            new String[] {"squared", "huber", "quantile", "poisson", "gamma", "tweedie", "relu"}));
  }

  /** Returns {@link #loss}. */
  public String getLoss() {
    return getOrDefault(loss());
  }

  /** Sets {@link #loss}. */
  public LowspanRegressor setLoss(String value) {
    set(loss(), value);
    return this;
  }

  /** Huber's threshold, in the label's units; if unset, half their spread. */
  public DoubleParam delta() {
    return new DoubleParam(
        uid(), "delta", "the Huber loss's threshold (> 0)", ParamValidators.gt(0));
  }

  /** Returns {@link #delta}. */
  public double getDelta() {
    return (Double) getOrDefault(delta());
  }

  /** Sets {@link #delta}. */
  public LowspanRegressor setDelta(double value) {
    set(delta(), value);
    return this;
  }

  /** The quantile loss's level, between 0 and 1; 0.5 by default. */
  public DoubleParam quantile() {
    return new DoubleParam(
        uid(),
        "quantile",
        "the quantile loss's level, between 0 and 1",
        ParamValidators.inRange(0, 1, false, false));
  }

  /** Returns {@link #quantile}. */
  public double getQuantile() {
    return (Double) getOrDefault(quantile());
  }

  /** Sets {@link #quantile}. */
  public LowspanRegressor setQuantile(double value) {
    set(quantile(), value);
    return this;
  }

  /** The Tweedie loss's variance power, from 1 to 2; 1.5 by default. */
  public DoubleParam variancePower() {
    return new DoubleParam(
        uid(),
        "variancePower",
        "the Tweedie loss's variance power, from 1 to 2",
        ParamValidators.inRange(1, 2));
  }

  /** Returns {@link #variancePower}. */
  public double getVariancePower() {
    return (Double) getOrDefault(variancePower());
  }

  /** Sets {@link #variancePower}. */
  public LowspanRegressor setVariancePower(double value) {
    set(variancePower(), value);
    return this;
  }

  /**
   * The column that is added to the margin, such as the logarithm of an exposure; empty for none.
   * It needs poisson, gamma or tweedie.
   */
  public Param<String> offsetCol() {
    return new Param<>(
        uid(), "offsetCol", "the column that is added to the margin; empty for none");
  }

  /** Returns {@link #offsetCol}. */
  public String getOffsetCol() {
    return getOrDefault(offsetCol());
  }

  /** Sets {@link #offsetCol}. */
  public LowspanRegressor setOffsetCol(String value) {
    set(offsetCol(), value);
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public LowspanRegressor copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Fitting.validate(this, schema);
    if (!getOffsetCol().isEmpty()) {
      if (!Set.of("poisson", "gamma", "tweedie").contains(getLoss())) {
        throw new IllegalArgumentException(
            "offsetCol needs the poisson, gamma or tweedie loss, not " + getLoss());
      }
      if (!(schema.apply(getOffsetCol()).dataType() instanceof NumericType)) {
        throw Columns.holds(getOffsetCol(), "no numbers, which offsets are");
      }
    }
    return super.transformSchema(schema);
  }

  /** Spark calls this from {@code fit}. */
  @Override
  public LowspanRegressionModel train(Dataset<?> data) {
    Loss loss =
        switch (getLoss()) {
          case "huber" -> isDefined(delta()) ? Loss.huber(getDelta()) : Loss.huber();
          case "quantile" -> Loss.quantile(getQuantile());
          case "poisson" -> Loss.poisson();
          case "gamma" -> Loss.gamma();
          case "tweedie" -> Loss.tweedie(getVariancePower());
          case "relu" -> Loss.relu();
          default -> Loss.squared();
        };
    Model model = Fitting.fit(this, loss, Fitting.trainer(this, loss), data);
    return new LowspanRegressionModel(uid, PortableModel.of(model));
  }
}

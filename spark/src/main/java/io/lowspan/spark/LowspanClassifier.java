package io.lowspan.spark;

import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Trainer;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.classification.ProbabilisticClassifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Fits a regularised classifier to labels 0, 1, 2 and so on, with a verified error bound.
 *
 * <p>{@code fit} throws {@link io.lowspan.solver.InvalidDataException} for data that cannot be
 * fitted, {@link io.lowspan.memory.MemoryBudgetException} if an executor lacks the memory, and
 * {@link IllegalStateException} if it misses {@link #tol}; see {@link #requireConvergence}.
 */
public final class LowspanClassifier
    extends ProbabilisticClassifier<Vector, LowspanClassifier, LowspanClassificationModel>
    implements LowspanEstimator<LowspanClassifier>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** Creates an estimator with a random id. */
  public LowspanClassifier() {
    this(Identifiable.randomUID("lowspanClassifier"));
  }

  /** Creates an estimator with the given id. */
  public LowspanClassifier(String uid) {
    this.uid = uid; // Spark's constructors already ask for it.
    super();
    Fitting.setDefaults(this);
    setDefault(loss(), "logistic");
    setDefault(multiclass(), "auto");
  }

  /** Returns the reader of a saved estimator. */
  public static MLReader<LowspanClassifier> read() {
    return new DefaultParamsReader<>();
  }

  /** Reads a saved estimator. */
  public static LowspanClassifier load(String path) {
    return read().load(path);
  }

  /** {@code logistic}, the default, {@code hinge} or {@code squared-hinge}. */
  public Param<String> loss() {
    return new Param<>(
        uid(),
        "loss",
        "logistic, hinge or squared-hinge",
        ParamValidators.inArray(new String[] {"logistic", "hinge", "squared-hinge"}));
  }

  /** Returns {@link #loss}. */
  public String getLoss() {
    return getOrDefault(loss());
  }

  /** Sets {@link #loss}. */
  public LowspanClassifier setLoss(String value) {
    set(loss(), value);
    return this;
  }

  /** {@code softmax}, {@code ovr}, or by default {@code auto}: softmax if logistic, else ovr. */
  public Param<String> multiclass() {
    return new Param<>(
        uid(),
        "multiclass",
        "how three or more classes are fitted: softmax, ovr, or auto, which is softmax if logistic",
        ParamValidators.inArray(new String[] {"auto", "softmax", "ovr"}));
  }

  /** Returns {@link #multiclass}. */
  public String getMulticlass() {
    return getOrDefault(multiclass());
  }

  /** Sets {@link #multiclass}. */
  public LowspanClassifier setMulticlass(String value) {
    set(multiclass(), value);
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public LowspanClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  /** Only the logistic loss adds a column of probabilities. */
  @Override
  public StructType transformSchema(StructType schema) {
    Fitting.validate(this, schema);
    if (hasProbabilities() || getProbabilityCol().isEmpty()) {
      return super.transformSchema(schema);
    }
    if (isSet(probabilityCol())) {
      throw noProbabilities("probabilityCol");
    }
    return copy(ParamMap.empty()).setProbabilityCol("").transformSchema(schema);
  }

  /** Spark calls this from {@code fit}. */
  @Override
  public LowspanClassificationModel train(Dataset<?> data) {
    if (!hasProbabilities() && isSet(thresholds())) {
      throw noProbabilities("thresholds");
    }
    Loss loss =
        switch (getLoss()) {
          case "hinge" -> Loss.hinge();
          case "squared-hinge" -> Loss.squaredHinge();
          default -> Loss.logistic();
        };
    Trainer.Builder builder = Fitting.trainer(this, loss);
    if (!getMulticlass().equals("auto")) {
      builder.multiclass(
          getMulticlass().equals("ovr") ? Multiclass.ONE_VS_ALL : Multiclass.SOFTMAX);
    }
    Model model = Fitting.fit(this, loss, builder, data);
    LowspanClassificationModel fitted =
        LowspanClassificationModel.of(uid, model, declaredClasses(data.schema()));
    return hasProbabilities() ? fitted : fitted.setProbabilityCol("");
  }

  private boolean hasProbabilities() {
    return getLoss().equals("logistic");
  }

  private IllegalArgumentException noProbabilities(String param) {
    return new IllegalArgumentException(
        "the " + getLoss() + " loss has no probabilities, so " + param + " cannot be set");
  }

  /** Returns how many classes the label's metadata names, as after a StringIndexer; else 0. */
  private int declaredClasses(StructType schema) {
    return Attribute.fromStructField(schema.apply(getLabelCol()))
                instanceof NominalAttribute nominal
            && nominal.getNumValues().isDefined()
        ? (Integer) nominal.getNumValues().get()
        : 0;
  }
}

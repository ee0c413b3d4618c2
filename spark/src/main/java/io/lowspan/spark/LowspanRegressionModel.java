package io.lowspan.spark;

import io.lowspan.solver.Model;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.RegressionModel;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** What {@link LowspanRegressor} fits. */
public final class LowspanRegressionModel extends RegressionModel<Vector, LowspanRegressionModel>
    implements LowspanParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final PortableModel portable;

  LowspanRegressionModel(String uid, PortableModel portable) {
    this.uid = uid; // Spark's constructors already ask for it.
    super();
    this.portable = portable;
    setDefault(offsetCol(), "");
  }

  /** Returns the reader of a saved model. */
  public static MLReader<LowspanRegressionModel> read() {
    return ModelFolder.reader(LowspanRegressionModel.class, LowspanRegressionModel::new);
  }

  /** Reads a saved model. */
  public static LowspanRegressionModel load(String path) {
    return read().load(path);
  }

  /** Returns the plain model, with the report of its fit. It saves and scores without Spark. */
  public Model model() {
    return portable.model();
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
  public LowspanRegressionModel setOffsetCol(String value) {
    set(offsetCol(), value);
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public int numFeatures() {
    return model().columns();
  }

  @Override
  public LowspanRegressionModel copy(ParamMap extra) {
    return copyValues(new LowspanRegressionModel(uid, portable), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return ModelFolder.writer(this, portable);
  }

  /** Returns the prediction with no offset: for Poisson the expected count, not its logarithm. */
  @Override
  public double predict(Vector features) {
    return model().prediction(portable.scores(features, getFeaturesCol())[0]);
  }

  /** Spark calls this from {@code transform}. It adds any offset. */
  @Override
  public Dataset<Row> transformImpl(Dataset<?> data) {
    Dataset<Row> plain = super.transformImpl(data);
    if (getOffsetCol().isEmpty()) {
      return plain;
    }
    Column factor = functions.exp(functions.col(getOffsetCol()));
    return plain.withColumn(
        getPredictionCol(),
        functions.col(getPredictionCol()).multiply(factor),
        plain.schema().apply(getPredictionCol()).metadata());
  }
}

package io.lowspan.spark;

import io.lowspan.solver.Model;
import java.util.Arrays;
import java.util.Map;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import scala.Tuple3;

/**
 * What {@link LowspanClassifier} fits. Its vectors have an entry for each label from 0; a label
 * that had no rows in the fit has a score of minus infinity and a probability of 0.
 */
public final class LowspanClassificationModel
    extends ProbabilisticClassificationModel<Vector, LowspanClassificationModel>
    implements LowspanParams, MLWritable {
  private static final long serialVersionUID = 1L;

  /** The entry of the plain model's metadata that says how many classes the label declared. */
  private static final String CLASSES_KEY = "spark.classes";

  private final String uid;
  private final PortableModel portable;
  private final int numClasses;

  /** The label of each of the plain model's classes. */
  private final int[] labels;

  LowspanClassificationModel(String uid, PortableModel portable) {
    this.uid = uid; // Spark's constructors already ask for it.
    super();
    this.portable = portable;
    this.labels = portable.model().classes().stream().mapToInt(Integer::parseInt).toArray();
    int declared = Integer.parseInt(portable.model().metadata().getOrDefault(CLASSES_KEY, "0"));
    this.numClasses = Math.max(declared, labels[labels.length - 1] + 1);
  }

  static LowspanClassificationModel of(String uid, Model model, int declaredClasses) {
    Model marked = model.withMetadata(Map.of(CLASSES_KEY, Integer.toString(declaredClasses)));
    return new LowspanClassificationModel(
        uid, PortableModel.of(declaredClasses > 0 ? marked : model));
  }

  /** Returns the reader of a saved model. */
  public static MLReader<LowspanClassificationModel> read() {
    return ModelFolder.reader(LowspanClassificationModel.class, LowspanClassificationModel::new);
  }

  /** Reads a saved model. */
  public static LowspanClassificationModel load(String path) {
    return read().load(path);
  }

  /** Returns the plain model, with the report of its fit. It saves and scores without Spark. */
  public Model model() {
    return portable.model();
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
  public LowspanClassificationModel copy(ParamMap extra) {
    return copyValues(new LowspanClassificationModel(uid, portable), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return ModelFolder.writer(this, portable);
  }

  @Override
  public int numClasses() {
    return numClasses;
  }

  /** Returns each label's score; of two classes, the first has the negative of the second's. */
  @Override
  public Vector predictRaw(Vector features) {
    double[] scores = portable.scores(features, getFeaturesCol());
    double[] raw = new double[numClasses];
    Arrays.fill(raw, Double.NEGATIVE_INFINITY);
    scatter(labels.length == 2 ? new double[] {-scores[0], scores[0]} : scores, raw);
    return Vectors.dense(raw);
  }

  /** Spark calls this for the column of probabilities. It needs the logistic loss. */
  @Override
  public Vector raw2probabilityInPlace(Vector raw) {
    double[] values = raw.toArray();
    double[] scores = new double[model().outputs()];
    Arrays.setAll(scores, c -> values[labels[labels.length == 2 ? 1 : c]]);
    double[] probabilities = new double[labels.length];
    model().probabilitiesOf(scores, probabilities);
    Arrays.fill(values, 0);
    scatter(probabilities, values);
    return Vectors.dense(values);
  }

  /** Spark's own method. Its two inherited forms clash in Java unless they are overridden. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"})
  public Tuple3 findSummaryModel() {
    return super.findSummaryModel();
  }

  private void scatter(double[] byClass, double[] byLabel) {
    for (int c = 0; c < labels.length; c++) {
      byLabel[labels[c]] = byClass[c];
    }
  }
}

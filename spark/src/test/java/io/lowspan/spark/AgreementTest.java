package io.lowspan.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.FeatureMap;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.StopReason;
import io.lowspan.solver.Trainer;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.classification.OneVsRestModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits in local mode, against one machine's and against MLlib's. */
final class AgreementTest {
  private static final double LAMBDA = 0.02;

  private static <E extends LowspanEstimator<E>> E matching(E estimator) {
    return estimator
        .setRegParam(LAMBDA)
        .setWeightCol("weight")
        .setStandardization(false)
        .setTol(1e-6);
  }

  private static Trainer.Builder matching(Loss loss) {
    return Trainer.builder(loss).lambda(LAMBDA).tolerance(1e-8).gapTolerance(1e-8);
  }

  static List<Loss> regressionLosses() {
    return List.of(
        Loss.squared(), Loss.huber(0.3), Loss.quantile(0.8), Loss.poisson(), Loss.relu());
  }

  @ParameterizedTest
  @MethodSource("regressionLosses")
  void regressionMatchesOneMachine(Loss loss) {
    Sample sample = new Sample(200, 6, 1, 0);
    LowspanRegressionModel fitted =
        matching(new LowspanRegressor())
            .setLoss(loss.name())
            .setDelta(0.3)
            .setQuantile(0.8)
            .fit(sample.frame());
    Model one = sample.fitOnOneMachine(matching(loss));
    Sample.assertAgree(fitted.model(), one);
    assertThat(fitted.predict(sample.vector(0)))
        .isCloseTo(one.prediction(one.scores(sample.rows[0])[0]), within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "hinge", "squared-hinge"})
  void oneVersusAllMatchesOneMachine(String name) {
    Loss loss =
        List.of(Loss.logistic(), Loss.hinge(), Loss.squaredHinge()).stream()
            .filter(l -> l.name().equals(name))
            .findAny()
            .orElseThrow();
    Sample sample = new Sample(200, 6, 1, 3);
    LowspanClassifier estimator =
        matching(new LowspanClassifier())
            .setLoss(name)
            .setMulticlass("ovr")
            .setTol(1e-4)
            .setFitIntercept(false);
    LowspanClassificationModel fitted = estimator.fit(sample.frame());
    Sample.assertAgree(
        fitted.model(),
        sample.fitOnOneMachine(matching(loss).multiclass(Multiclass.ONE_VS_ALL).intercept(false)));

    Dataset<Row> scored = fitted.transform(sample.frame());
    // Spark's base classes append the columns in another order than they declare them.
    assertThat(scored.columns())
        .containsExactlyInAnyOrder(estimator.transformSchema(Sample.SCHEMA).fieldNames());
    assertThat(List.of(scored.columns()).contains("probability"))
        .isEqualTo(name.equals("logistic"));
  }

  @Test
  void sparseRowsAndASketchMatchOneMachineAndLeaveNothingBehind() {
    Sample sample = new Sample(400, 150, 0.1, 2);
    long before = MemoryBudget.process().usedBytes();
    Model model = matching(new LowspanClassifier()).setSketchSize(20).fit(sample.frame()).model();
    assertThat(MemoryBudget.process().usedBytes()).isEqualTo(before);
    assertThat(Sessions.local().sparkContext().getPersistentRDDs().size()).isZero();
    assertThat(model.report().sketchSize()).isEqualTo(20);
    Sample.assertAgree(model, sample.fitOnOneMachine(matching(Loss.logistic())));
  }

  @Test
  void fourierFeaturesAreThoseOfOneMachine() {
    Sample sample = new Sample(300, 5, 1, 0);
    LowspanRegressor estimator =
        matching(new LowspanRegressor()).setFourierFeatures(40).setGamma(0.3).setSeed(7);
    Model one =
        sample.fitOnOneMachine(
            matching(Loss.squared()).featureMap(FeatureMap.fourier(40, 0.3)).seed(7));
    Sample.assertAgree(estimator.fit(sample.frame()).model(), one);
    double rounded =
        Sample.distance(
            estimator.setPrecision("f32").setTol(1e-9).fit(sample.frame()).model().coefficients(0),
            one.coefficients(0));
    assertThat(rounded).isBetween(2 * one.report().absoluteErrorBound(), 1e-4);
  }

  /** MLlib has no bound, so it runs until it stalls and is allowed 1e-6. */
  @ParameterizedTest
  @CsvSource({"2, false", "3, true"})
  void logisticRegressionMatchesMllib(int classes, boolean standardization) {
    Sample sample = new Sample(300, 4, 0.8, classes);
    Dataset<Row> frame = sample.frame();
    LogisticRegressionModel theirs =
        new LogisticRegression()
            .setRegParam(LAMBDA)
            .setWeightCol("weight")
            .setStandardization(standardization)
            .setTol(1e-14)
            .fit(frame);
    // MLlib's variances are the unbiased ones.
    double total = Arrays.stream(sample.weights).sum();
    double bias = 1 - Arrays.stream(sample.weights).map(w -> w * w).sum() / (total * total);
    LowspanClassificationModel ours =
        matching(new LowspanClassifier())
            .setStandardization(standardization)
            .setRegParam(standardization ? LAMBDA / bias : LAMBDA)
            .setTol(1e-8)
            .fit(frame);
    for (int c = 0; c < ours.model().outputs(); c++) {
      for (int j = 0; j < 4; j++) {
        assertThat(ours.model().coefficients(c)[j])
            .isCloseTo(theirs.coefficientMatrix().apply(c, j), within(1e-6));
      }
    }
    List<Row> expected = theirs.transform(frame).collectAsList();
    List<Row> found = ours.transform(frame).collectAsList();
    assertThat(found.getFirst().schema().fieldNames())
        .isEqualTo(expected.getFirst().schema().fieldNames());
    for (int i = 0; i < expected.size(); i++) {
      for (String column : List.of("rawPrediction", "probability")) {
        assertThat(found.get(i).<Vector>getAs(column).toArray())
            .containsExactly(expected.get(i).<Vector>getAs(column).toArray(), within(1e-5));
      }
      assertThat(found.get(i).<Double>getAs("prediction"))
          .isEqualTo(expected.get(i).getAs("prediction"));
    }
  }

  @Test
  void aFitThatMissesItsToleranceSaysSo() {
    Dataset<Row> frame = new Sample(200, 6, 1, 0).frame();
    LowspanRegressor estimator = matching(new LowspanRegressor()).setSketchSize(0).setMaxIter(2);
    assertThatThrownBy(() -> estimator.fit(frame))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("did not converge", "2 rounds", "requireConvergence");
    assertThat(estimator.setRequireConvergence(false).fit(frame).model().report().stopReason())
        .isEqualTo(StopReason.ROUND_LIMIT);
  }

  /** MLlib's normal equations take population deviations, of the columns and of the label. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ridgeMatchesMllibOnceItsPenaltyIsDividedByTheLabelsDeviation(boolean standardization) {
    Sample sample = new Sample(300, 4, 1, 0);
    double total = Arrays.stream(sample.weights).sum();
    double mean = 0;
    double squares = 0;
    for (int i = 0; i < sample.labels.length; i++) {
      mean += sample.weights[i] / total * sample.labels[i];
      squares += sample.weights[i] / total * sample.labels[i] * sample.labels[i];
    }
    LinearRegression theirs =
        new LinearRegression()
            .setRegParam(0.5)
            .setWeightCol("weight")
            .setStandardization(standardization)
            .setSolver("normal");
    LowspanRegressor ours =
        matching(new LowspanRegressor())
            .setStandardization(standardization)
            .setRegParam(0.5 / Math.sqrt(squares - mean * mean))
            .setTol(1e-8);
    assertThat(ours.fit(sample.frame()).model().coefficients(0))
        .containsExactly(theirs.fit(sample.frame()).coefficients().toArray(), within(1e-6));
  }

  @Test
  void oneVsRestPassesItsWeightsOn() {
    Sample sample = new Sample(200, 6, 1, 3);
    OneVsRestModel fitted =
        new OneVsRest()
            .setClassifier(matching(new LowspanClassifier()).setWeightCol(""))
            .setWeightCol("weight")
            .fit(sample.frame());
    Model one = sample.fitOnOneMachine(matching(Loss.logistic()).multiclass(Multiclass.ONE_VS_ALL));
    assertThat(((LowspanClassificationModel) fitted.models()[1]).model().coefficients(0))
        .containsExactly(one.coefficients(1), within(1e-5));
  }

  @Test
  void theDefaultsOfHuberAreThoseOfOneMachine() {
    Sample sample = new Sample(200, 6, 1, 0);
    Model model =
        new LowspanRegressor().setLoss("huber").setWeightCol("weight").fit(sample.frame()).model();
    Model one = sample.fitOnOneMachine(Trainer.builder(Loss.huber()));
    assertThat(model.lossParameter()).isEqualTo(one.lossParameter());
    assertThat(model.lambda()).isCloseTo(0.5 / 200, within(1e-15));
  }

  @Test
  void theElasticNetMatchesMllib() {
    Sample sample = new Sample(300, 8, 1, 2);
    Dataset<Row> frame = sample.frame();
    double[] theirs =
        new LogisticRegression()
            .setRegParam(0.05)
            .setElasticNetParam(0.7)
            .setWeightCol("weight")
            .setStandardization(false)
            .setTol(1e-14)
            .setMaxIter(500)
            .fit(frame)
            .coefficients()
            .toArray();
    double[] ours =
        matching(new LowspanClassifier())
            .setRegParam(0.05)
            .setElasticNetParam(0.7)
            .fit(frame)
            .model()
            .coefficients(0);
    assertThat(ours).containsExactly(theirs, within(1e-5)).contains(0.0);
    LinearRegression lasso =
        new LinearRegression()
            .setRegParam(0.05)
            .setElasticNetParam(1)
            .setWeightCol("weight")
            .setStandardization(false)
            .setTol(1e-14)
            .setMaxIter(500);
    assertThat(
            matching(new LowspanRegressor())
                .setRegParam(0.05)
                .setElasticNetParam(1)
                .setTol(1e-10)
                .fit(frame)
                .model()
                .coefficients(0))
        .containsExactly(lasso.fit(frame).coefficients().toArray(), within(1e-5));
  }

  @Test
  void offsetsMatchOneMachineAndEnterThePrediction() {
    Sample sample = new Sample(200, 6, 1, 0);
    LowspanRegressionModel fitted =
        matching(new LowspanRegressor())
            .setLoss("tweedie")
            .setVariancePower(1.3)
            .setWeightCol("")
            .setOffsetCol("weight")
            .fit(sample.frame());
    MatrixView rows =
        MatrixView.of(Arrays.stream(sample.rows).flatMapToDouble(Arrays::stream).toArray(), 200, 6);
    Model one =
        matching(Loss.tweedie(1.3))
            .build()
            .fit(io.lowspan.solver.Dataset.of(rows, sample.labels).withOffsets(sample.weights))
            .model();
    Sample.assertAgree(fitted.model(), one);
    assertThat(fitted.transform(sample.frame()).first().<Double>getAs("prediction"))
        .isCloseTo(Math.exp(one.scores(sample.rows[0])[0] + sample.weights[0]), within(1e-4));
  }
}

package io.lowspan.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lowspan.kernels.Blas;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Model;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The estimators as stages: pipelines, tuning, saving, and serving without Spark. */
final class PipelineTest {
  /** Prints the first score of a row of ones. */
  static final class Service {
    private Service() {}

    static void main(String[] arguments) throws IOException {
      System.out.println(
          "score " + Model.load(Path.of(arguments[0])).scores(new double[] {1, 1, 1, 1})[0]);
    }
  }

  @Test
  void aPipelineAndItsModelSaveAndLoad(@TempDir Path folder) throws Exception {
    Dataset<Row> frame = new Sample(120, 4, 1, 2).frame();
    PipelineStage[] stages = {
      new LowspanRegressor()
          .setRegParam(0.1)
          .setSeed(1L << 40)
          .setFourierFeatures(8)
          .setPredictionCol("amount"),
      new LowspanClassifier().setLoss("squared-hinge").setRegParam(0.2)
    };
    new Pipeline().setStages(stages).save(folder.resolve("plan").toString());
    PipelineModel fitted = Pipeline.load(folder.resolve("plan").toString()).fit(frame);
    fitted.save(folder.resolve("fitted").toString());
    PipelineModel loaded = PipelineModel.load(folder.resolve("fitted").toString());

    assertThat(loaded.transform(frame).collectAsList())
        .isEqualTo(fitted.transform(frame).collectAsList());
    LowspanRegressionModel regression = (LowspanRegressionModel) loaded.stages()[0];
    assertThat(regression.uid()).isEqualTo(stages[0].uid());
    assertThat(regression.getSeed()).isEqualTo(1L << 40);
    assertThat(regression.model().lambda()).isEqualTo(0.1);
    Model classifier = ((LowspanClassificationModel) loaded.stages()[1]).model();
    assertThat(classifier.lossName()).isEqualTo("squared-hinge");

    Path file = folder.resolve("fitted/stages/1_" + stages[1].uid() + "/model.lowspan");
    String withoutSpark =
        Stream.of(Service.class, Model.class, Blas.class, MatrixView.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation().toString())
            .map(location -> Path.of(URI.create(location)).toString())
            .collect(Collectors.joining(File.pathSeparator));
    String printed = ChildJvm.run(withoutSpark, Service.class, file.toString());
    assertThat(Double.parseDouble(printed.substring(printed.lastIndexOf("score ") + 6)))
        .isCloseTo(classifier.scores(new double[] {1, 1, 1, 1})[0], within(1e-12));
  }

  @Test
  void crossValidationFindsTheLambdaThatFitsWhileFitsRunAtOnce() {
    LowspanRegressor estimator = new LowspanRegressor();
    CrossValidatorModel tuned =
        new CrossValidator()
            .setEstimator(estimator)
            .setEstimatorParamMaps(
                new ParamGridBuilder()
                    .addGrid(estimator.regParam(), new double[] {100, 0.01})
                    .build())
            .setEvaluator(new RegressionEvaluator())
            .setNumFolds(2)
            .setParallelism(2)
            .fit(new Sample(200, 4, 1, 0).frame());
    assertThat(tuned.avgMetrics()[1]).isLessThan(0.8 * tuned.avgMetrics()[0]);
    assertThat(((LowspanRegressionModel) tuned.bestModel()).getRegParam()).isEqualTo(0.01);
  }

  @Test
  void labelsWithoutRowsKeepTheirPlacesAndThresholdsApply() {
    Sample sample = new Sample(120, 4, 1, 2);
    Dataset<Row> frame =
        sample
            .frame()
            .select(
                functions.col("features"),
                functions
                    .expr("cast(2 * label as int)")
                    .as("label", NominalAttribute.defaultAttr().withNumValues(4).toMetadata()));
    LowspanClassificationModel fitted = new LowspanClassifier().fit(frame).copy(ParamMap.empty());
    assertThat(fitted.numClasses()).isEqualTo(4);
    assertThat(fitted.model().lambda()).isEqualTo(1.0 / 120);
    for (int i = 0; i < 10; i++) {
      double[] plain = fitted.model().probabilities(sample.rows[i]);
      assertThat(fitted.predictProbability(sample.vector(i)).toArray())
          .containsExactly(new double[] {plain[0], 0, plain[1], 0}, within(1e-12));
      assertThat(fitted.predict(sample.vector(i))).isEqualTo(plain[1] > 0.5 ? 2 : 0);
    }
    fitted.setThresholds(new double[] {1, 1, 1e-12, 1});
    assertThat(fitted.transform(frame).where("prediction = 2").count()).isEqualTo(120);
  }
}

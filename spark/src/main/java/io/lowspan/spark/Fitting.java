package io.lowspan.spark;

import io.lowspan.memory.MemoryBudgetException;
import io.lowspan.solver.FeatureMap;
import io.lowspan.solver.Fit;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Scaling;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.Trainer;
import org.apache.spark.SparkContext;
import org.apache.spark.ml.PredictorParams;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns an estimator's parameters into a trainer, and runs it on the cluster. */
final class Fitting {
  private static final Logger LOG = LoggerFactory.getLogger(Fitting.class);

  private Fitting() {}

  static void setDefaults(LowspanParams params) {
    params.setDefault(params.fitIntercept(), true);
    params.setDefault(params.standardization(), true);
    params.setDefault(params.tol(), 1e-3);
    params.setDefault(params.elasticNetParam(), 0.0);
    params.setDefault(params.maxIter(), 1000);
    params.setDefault(params.weightCol(), "");
    params.setDefault(params.seed(), 0L);
    params.setDefault(params.fourierFeatures(), 0);
    params.setDefault(params.precision(), "auto");
    params.setDefault(params.requireConvergence(), true);
  }

  /** Refuses what can be seen to be wrong before any job runs. */
  static void validate(LowspanParams params, StructType schema) {
    if (params.isSet(params.gamma()) && params.getFourierFeatures() == 0) {
      throw new IllegalArgumentException("gamma has no use unless fourierFeatures is set");
    }
    if (!params.getWeightCol().isEmpty()) {
      DataType type = schema.apply(params.getWeightCol()).dataType();
      if (!(type instanceof NumericType)) {
        throw Columns.holds(
            params.getWeightCol(), type.simpleString() + ", but weights are numbers");
      }
    }
  }

  static Trainer.Builder trainer(LowspanParams params, Loss loss) {
    Trainer.Builder builder =
        Trainer.builder(loss)
            .intercept(params.getFitIntercept())
            .scaling(params.getStandardization() ? Scaling.STANDARD : Scaling.NONE)
            .l1Ratio(params.getElasticNetParam())
            .tolerance(params.getTol())
            .maxRounds(params.getMaxIter())
            .seed(params.getSeed());
    if (params.isSet(params.regParam())) {
      builder.lambda(params.getRegParam());
    }
    if (params.isSet(params.tol())) {
      builder.gapTolerance(params.getTol());
    }
    if (params.isSet(params.sketchSize())) {
      int size = params.getSketchSize();
      builder.sketch(size == 0 ? Sketch.none() : Sketch.auto().withSize(size));
    }
    int count = params.getFourierFeatures();
    if (count > 0) {
      builder.featureMap(
          params.isSet(params.gamma())
              ? FeatureMap.fourier(count, params.getGamma())
              : FeatureMap.fourier(count));
    }
    return builder;
  }

  static <P extends LowspanParams & PredictorParams> Model fit(
      P params, Loss loss, Trainer.Builder builder, Dataset<?> data) {
    boolean f32 = params.getPrecision().equals("f32");
    RowReader reader =
        new RowReader(
            params.getFeaturesCol(),
            params.getLabelCol(),
            params.getWeightCol(),
            params instanceof LowspanRegressor regressor ? regressor.getOffsetCol() : "",
            RowReader.Labels.of(loss),
            f32 ? Float.MAX_VALUE : Double.MAX_VALUE);
    Trainer trainer =
        builder
            .threads(driverCores(data.sparkSession().sparkContext()))
            .listener(progress -> LOG.info("{}: {}", params.uid(), progress))
            .build();
    Fit fit;
    try (SparkCluster cluster = new SparkCluster(reader.select(data), reader)) {
      fit = trainer.fitOn(cluster, f32);
    } catch (MemoryBudgetException e) {
      LOG.error("{}; an executor's budget follows spark.executor.memoryOverhead", e.getMessage());
      throw e;
    }
    if (!fit.report().converged()) {
      String outcome = params.uid() + " " + fit.report().message();
      if (params.getRequireConvergence()) {
        throw new IllegalStateException(
            outcome + " (with requireConvergence set to false, fit returns the model as it is)");
      }
      LOG.warn(outcome);
    }
    return fit.bestModel();
  }

  /** In local mode the executor's cores are idle whenever the driver works. */
  private static int driverCores(SparkContext context) {
    int cores =
        context.isLocal()
            ? context.defaultParallelism()
            : context.getConf().getInt("spark.driver.cores", 1);
    return Math.clamp(cores, 1, Runtime.getRuntime().availableProcessors());
  }
}

package io.lowspan.solver.internal.fit;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.internal.file.MappedFile;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.internal.labels.LabelledRows;
import io.lowspan.solver.internal.labels.Targets;
import io.lowspan.solver.internal.labels.TrainingData;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.prepare.PreparedData;
import io.lowspan.solver.internal.prepare.SketchedData;
import io.lowspan.solver.internal.run.Draws;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.StoppedException;
import io.lowspan.solver.internal.sketch.Leverage;
import io.lowspan.solver.internal.space.Space;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws the sketch that the paper's methods would, and measures it. */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Diagnosis(
    double[] spectrum, double residualNorm, OptionalDouble smoothness, double lambda, int rank) {
  private static final long START_STREAM = 6;

  /** The settings' method must be one of the paper's. */
  public static Diagnosis of(TrainingData data, Settings settings) {
    return MappedFile.result(data.features().storage(), () -> measure(data, settings));
  }

  private static Diagnosis measure(TrainingData data, Settings settings) {
    LabelledRows labels = new LabelledRows(data, settings);
    Targets targets = labels.targets;
    double[] weights = labels.rowWeights(data.weights());
    double lambda = targets.lambda;
    Vectors.scale(1 / Vectors.sum(weights), weights);
    int n = weights.length;
    try (Run run = settings.open(data.features(), 1, false, System.nanoTime())) {
      PreparedData design =
          PreparedData.of(data.features(), null, data.weights(), lambda, settings, run);
      SketchedData sketched =
          SketchedData.draw(design, data.weights(), lambda, 1, 1, true, settings, run);
      MatrixView b = sketched.rows().projected();
      double[] variances = new double[b.columns()];
      Leverage.principalAxes(b, weights, variances, run.engine());
      double[] spectrum =
          IntStream.rangeClosed(1, variances.length)
              .mapToDouble(j -> Math.sqrt(n * Math.max(0, variances[variances.length - j])))
              .toArray();
      Space space = design.geometry(data.weights(), lambda, run).space();
      double left =
          new ResidualNorm(sketched.rows(), sketched.basis(), space, weights)
              .largestVariance(Draws.signs(n, settings.seed(), START_STREAM, run.engine()), run);
      // Softmax's Hessian has twice the norm that two classes' has.
      double factor = targets.head().multiclass() == Multiclass.SOFTMAX ? 2 : 1;
      OptionalDouble smoothness =
          DoubleStream.of(settings.loss().greatestCurvature)
              .filter(Double::isFinite)
              .map(c -> factor * c / n)
              .findFirst();
      return new Diagnosis(
          spectrum, Math.sqrt(n * left), smoothness, lambda, design.extent().rank());
    } catch (StoppedException e) {
      throw e.asCancellation("the sketch was not finished");
    }
  }
}

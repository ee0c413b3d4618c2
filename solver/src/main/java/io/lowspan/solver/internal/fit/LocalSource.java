package io.lowspan.solver.internal.fit;

import io.lowspan.memory.internal.file.MappedFile;
import io.lowspan.solver.Schema;
import io.lowspan.solver.internal.features.MapSpec;
import io.lowspan.solver.internal.labels.LabelledRows;
import io.lowspan.solver.internal.labels.Targets;
import io.lowspan.solver.internal.labels.TrainingData;
import io.lowspan.solver.internal.loss.Shares;
import io.lowspan.solver.internal.model.Coefficients;
import io.lowspan.solver.internal.model.Pipeline;
import io.lowspan.solver.internal.model.Trained;
import io.lowspan.solver.internal.model.WarmStart;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.prepare.KeptSketch;
import io.lowspan.solver.internal.prepare.PreparedData;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.StoppedException;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of this process, and the ways to train on them. */
public final class LocalSource implements Source {
  private static final int PATH_LAMBDAS = 100;

  private final Settings settings;
  private final TrainingData data;
  private final @Nullable KeptSketch kept;
  private final long startNanos;
  private final LabelledRows labels;

  /** The time limit counts from {@code startNanos}. */
  public LocalSource(
      Settings settings, TrainingData data, @Nullable KeptSketch kept, long startNanos) {
    this.settings = settings;
    this.data = data;
    this.kept = kept;
    this.startNanos = startNanos;
    if (kept != null) {
      kept.requireSuits(data.features(), settings);
    }
    this.labels = new LabelledRows(data, settings);
  }

  /** Fits each lambda. A refit keeps the schema of its start, unless the data has one. */
  public Trained[] fit(double[] lambdas, @Nullable Trained start) {
    Trained[] models = new Trained[lambdas.length];
    Schema schema = data.schema() == null && start != null ? start.schema() : data.schema();
    solve(
        List.of(data.weights()),
        lambdas,
        start == null ? null : restate(start),
        (l, _, solution, _) -> models[l] = solution.describedBy(schema).maker().get(),
        null);
    return models;
  }

  /** Returns the lambdas of a path with an L1 share. */
  public double[] path() {
    MapSpec map = settings.featureMap();
    double ratio = rows() < (map == null ? columns() : map.count()) ? 1e-2 : 1e-4;
    double first = zeroLambda();
    return IntStream.range(0, PATH_LAMBDAS)
        .mapToDouble(l -> first * StrictMath.pow(ratio, l / (PATH_LAMBDAS - 1.0)))
        .toArray();
  }

  /**
   * Returns the smallest lambda that gives all zeros; the usual one if any does, or if the call is
   * stopped.
   */
  double zeroLambda() {
    try (Run own = settings.open(data.features(), targets().outputCount(), false, startNanos)) {
      double lambda =
          MappedFile.result(
              data.features().storage(),
              () -> new Training(settings, this, null, own).zeroLambda(data.weights()));
      return lambda > 1e-90 ? lambda : targets().usualLambda;
    } catch (StoppedException _) {
      return targets().usualLambda;
    }
  }

  void validate(HeldOut heldOut, List<Integer> folds, double[] lambdas, FoldScores scores) {
    solve(
        folds.stream().map(heldOut::trainingWeights).toList(),
        lambdas,
        null,
        (l, weighting, solution, terms) -> {
          int fold = folds.get(weighting);
          double score = solution.wasCutOff() ? Double.NaN : heldOut.score(fold, terms);
          scores.put(lambdas[l], fold, score, solution.describedBy(data.schema()));
        },
        scores);
  }

  private void solve(
      List<double[]> weightings,
      double[] lambdas,
      @Nullable Coefficients start,
      Training.Results results,
      @Nullable FoldScores accounts) {
    if (kept == null) {
      settings.budget().requireFree((long) memory().least, "this fit, at the least,");
    }
    double[] shaping = weightings.size() == 1 ? weightings.getFirst() : data.weights();
    try (Run own = settings.open(data.features(), targets().outputCount(), false, startNanos)) {

      Training training = new Training(settings, this, kept, own);
      MappedFile.watch(
          data.features().storage(),
          () -> training.solve(shaping, weightings, lambdas, start, results));
      if (accounts != null) {
        accounts.charge(training.rounds, own.dataReads(), training.sketchSize);
      }
    }
  }

  public FitMemory memory() {
    return new FitMemory(data.features(), targets().outputCount(), settings);
  }

  @Override
  public Targets targets() {
    return labels.targets;
  }

  @Override
  public long rows() {
    return data.features().rows();
  }

  @Override
  public int columns() {
    return data.features().columns();
  }

  @Override
  public PreparedData prepare(
      double[] weights, @Nullable Pipeline earlier, double lambda, Run run) {
    return PreparedData.of(data.features(), earlier, weights, lambda, settings, run);
  }

  @Override
  public Weighted weigh(double[] sampleWeights) {
    Shares shares = Shares.of(labels.rowWeights(sampleWeights));
    double[] weights = shares.values();
    return new Weighted(
        targets()
            .outputs
            .terms(targets().family, labels.classOfRow, labels.columns, labels.offsets, shares),
        labels.summaries(sampleWeights),
        1 / Vectors.dot(weights, weights, 0, weights.length));
  }

  /** Returns null for the zeros of a fit that was stopped before it had drawn its features. */
  private @Nullable Coefficients restate(Trained start) {
    if (start.weights().columns() != columns()) {
      throw new IllegalArgumentException(
          "the starting model has %d columns, and the data %d"
              .formatted(start.weights().columns(), columns()));
    }
    if (start.head().classes().isEmpty()
        && targets().outputs.classes().isEmpty()
        && start.weights().outputs() != targets().outputCount()) {
      throw new IllegalArgumentException(
          "the starting model has %d targets, and the data %d"
              .formatted(start.weights().outputs(), targets().outputCount()));
    }
    Coefficients weights = start.weights();
    if (weights.pipeline().equals(Pipeline.NONE) && WarmStart.isBlank(weights)) {
      return null;
    }
    if (!weights.pipeline().follows(settings)) {
      throw new IllegalArgumentException(
          "the starting model must have the same feature map and kernel as this fit");
    }
    int needed =
        kept != null
            ? kept.design.width()
            : settings.kernel() != null ? data.features().rows() : weights.width();
    if (weights.width() != needed) {
      throw new IllegalArgumentException(
          "the starting model has %d coefficients for each output, and this fit has %d"
              .formatted(weights.width(), needed));
    }
    return WarmStart.restate(start, targets().head(), targets().outputCount());
  }
}

package io.lowspan.solver.internal.fit;

import io.lowspan.solver.internal.labels.Targets;
import io.lowspan.solver.internal.loss.DataTerm;
import io.lowspan.solver.internal.model.Coefficients;
import io.lowspan.solver.internal.model.WarmStart;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.plan.MemoryModel;
import io.lowspan.solver.internal.plan.ProblemSize;
import io.lowspan.solver.internal.prepare.KeptSketch;
import io.lowspan.solver.internal.prepare.PreparedData;
import io.lowspan.solver.internal.prepare.SketchedData;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.StoppedException;
import io.lowspan.solver.internal.vector.Checks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one way of a fit: prepare the rows, sketch them, and solve batch by batch for each lambda.
 */
public final class Training {
  /** Folds share the reads of the data up to so many outputs. */
  private static final int SHARED_OUTPUTS = 16;

  private static final int LAMBDAS_AHEAD = 6;

  /** Takes each result. The terms hold its margins, and are empty if it was not reached. */
  public interface Results {
    void accept(int lambdaIndex, int weighting, Solution solution, List<DataTerm> terms);
  }

  private final Settings settings;
  private final Source source;
  private final Targets targets;
  private final @Nullable KeptSketch kept;
  private final Run run;
  int rounds;
  int sketchSize;

  public Training(Settings settings, Source source, @Nullable KeptSketch kept, Run run) {
    this.settings = settings;
    this.source = source;
    this.targets = source.targets();
    this.kept = kept;
    this.run = run;
  }

  /**
   * Solves from the largest lambda down. The shaping weights choose the sketch and the coordinates.
   */
  public void solve(
      double[] shaping,
      List<double[]> weightings,
      double[] lambdas,
      @Nullable Coefficients start,
      Results results) {
    List<Integer> descending = new ArrayList<>();
    for (int l = 0; l < lambdas.length; l++) {
      Checks.lambda(lambdas[l]);
      descending.add(l);
    }
    descending.sort(Comparator.comparingDouble(l -> -lambdas[l]));
    double largest = lambdas[descending.getFirst()];
    int outputs = targets.outputCount();
    int batchSize = Math.clamp(SHARED_OUTPUTS / outputs, 1, weightings.size());
    boolean[][] delivered = new boolean[lambdas.length][weightings.size()];
    Solutions solutions =
        new Solutions(settings, targets.head(), source.rows(), source.columns(), outputs, run);
    try {
      run.checkStop();
      SketchedData sketched =
          sketch(shaping, start, largest, lambdas[descending.getLast()], batchSize * outputs);
      PreparedData design = sketched.design();
      solutions.use(
          new Solutions.Origin(sketched.basis(), design.pipeline(), design.expansion()),
          kept == null ? design.featureSeconds() : 0);
      int ahead =
          weightings.size() > 1 ? 1 : Math.min(lambdas.length, lambdasAhead(design.extent()));
      Batches batches = batches(weightings, batchSize, ahead, largest, sketched);
      for (int next = 0; next < lambdas.length; next += ahead) {
        List<Integer> group = descending.subList(next, Math.min(lambdas.length, next + ahead));
        for (int b = 0; b * batchSize < weightings.size(); b++) {
          ProblemBatch batch = batches.take(b);
          if (start != null && !WarmStart.isBlank(start)) {
            batch.startFrom(start);
          }
          int taken = batch.solve(group.stream().mapToDouble(l -> lambdas[l]).toArray());
          rounds += taken;
          for (int m = 0; m < (ahead > 1 ? group.size() : batch.size()); m++) {
            int l = group.get(ahead > 1 ? m : 0);
            int weighting = ahead > 1 ? 0 : b * batchSize + m;
            if (ahead > 1 || m == 0) {
              solutions.endStage();
            }
            results.accept(
                l, weighting, solutions.of(batch.problems(m), lambdas[l], taken), batch.terms(m));
            delivered[l][weighting] = true;
          }
          batches.putBack(b, batch);
          sketchSize = sketched.basis().size();
          run.checkStop();
        }
      }
    } catch (StoppedException e) {
      solutions.endStage();
      for (int l = 0; l < lambdas.length; l++) {
        for (int w = 0; w < weightings.size(); w++) {
          if (!delivered[l][w]) {
            results.accept(l, w, solutions.unreached(lambdas[l], e.reason(), start), List.of());
          }
        }
      }
    }
  }

  /** Returns the smallest lambda at which an L1 share gives all zeros. */
  double zeroLambda(double[] weights) {
    SketchedData sketched =
        sketch(weights, null, targets.usualLambda, targets.usualLambda, targets.outputCount());
    return new ProblemBatch(
            List.of(weights), false, source, targets.usualLambda, sketched, settings, run)
        .zeroLambda();
  }

  /** Where reading the data is most of an L1 fit, the lambdas of a path share their reads. */
  private int lambdasAhead(ProblemSize extent) {
    boolean wide =
        settings.l1Ratio() > 0
            && !extent.sparse()
            && extent.columns() >= Math.max(1000, extent.rows() / 4);
    return wide ? Math.max(1, LAMBDAS_AHEAD / targets.outputCount()) : 1;
  }

  private SketchedData sketch(
      double[] weights,
      @Nullable Coefficients start,
      double largest,
      double smallest,
      int outputs) {
    boolean exact = settings.needsF64() || !targets.suitF32();
    if (kept != null) {
      return SketchedData.borrow(kept, weights, exact, settings, run);
    }
    PreparedData design =
        source.prepare(
            weights, start == null ? null : start.pipeline(), Math.sqrt(largest * smallest), run);
    return SketchedData.draw(
        design, weights, smallest, outputs, targets.outputsOfProblem(), exact, settings, run);
  }

  private Batches batches(
      List<double[]> weightings, int size, int ahead, double lambda, SketchedData sketched) {
    int rows = weightings.getFirst().length;
    int length = settings.kernel() != null ? 2 * rows : sketched.design().extent().columns();
    return new Batches(
        b -> {
          int end = Math.min(weightings.size(), (b + 1) * size);
          return new ProblemBatch(
              ahead > 1
                  ? Collections.nCopies(ahead, weightings.getFirst())
                  : weightings.subList(b * size, end),
              ahead > 1,
              source,
              lambda,
              sketched,
              settings,
              run);
        },
        Math.ceilDiv(weightings.size(), size),
        MemoryModel.mostHeapBytes(
            size * targets.outputCount(), rows, length, settings.loss().shape),
        settings.budget().limitBytes());
  }
}

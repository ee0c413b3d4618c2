package io.lowspan.solver;

import io.lowspan.solver.internal.loss.Term;
import io.lowspan.solver.internal.run.StoppedException;
import io.lowspan.solver.internal.run.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One call of a {@link Trainer}: prepares the data, runs its batches, and makes the models. */
final class Training {
  /** The most outputs that one read of the data serves at about the cost of one. */
  private static final int SHARED_OUTPUTS = 16;

  private static final int DEFAULT_LAMBDAS = 10;

  /** Receives one weighting's result at one lambda; the terms are empty if it was never reached. */
  private interface Results {
    void accept(int lambdaIndex, int weighting, Solution solution, List<Term> terms);
  }

  private final Settings settings;
  private final Dataset data;
  private final @Nullable Subspace subspace;
  private final Targets targets;
  private final double totalWeight;
  private int rounds;
  private int dataReads;
  private int sketchSize;

  Training(Settings settings, Dataset data, @Nullable Subspace subspace) {
    this.settings = settings;
    this.data = data;
    this.subspace = subspace;
    if (subspace != null) {
      subspace.requireSuits(data.features(), settings);
    }
    this.targets = new Targets(data, settings);
    this.totalWeight = Vectors.sum(targets.rowWeights(data.weights()));
  }

  Fit fit(@Nullable Model start) {
    if (start != null) {
      requireSameShape(start);
    }
    return fits(new double[] {settings.lambdaFor(totalWeight)}, start).getFirst();
  }

  List<Fit> path(double[] lambdas) {
    return fits(lambdas, null);
  }

  CrossValidation crossValidate(Folds folds, Metric metric, double[] given) {
    double[] lambdas = given.length > 0 ? given : new double[DEFAULT_LAMBDAS];
    if (given.length == 0) {
      Arrays.setAll(lambdas, l -> Math.pow(10, 3 - l / 2.0) / totalWeight);
    }
    HeldOut heldOut = new HeldOut(folds, metric, targets, data.weights(), settings.seed());
    double[][] scores = new double[lambdas.length][folds.count()];
    Solution[][] solutions = new Solution[lambdas.length][folds.count()];
    run(
        heldOut.trainingWeights(),
        lambdas,
        null,
        (l, fold, solution, terms) -> {
          solutions[l][fold] = solution;
          scores[l][fold] = solution.wasCutOff() ? Double.NaN : heldOut.score(fold, terms);
        });
    return new CrossValidation(metric, lambdas, scores, solutions, rounds, dataReads, sketchSize);
  }

  private List<Fit> fits(double[] lambdas, @Nullable Model start) {
    Fit[] fits = new Fit[lambdas.length];
    run(
        List.of(data.weights()),
        lambdas,
        start,
        (l, weighting, solution, terms) -> fits[l] = new Fit(solution.model()));
    return List.of(fits);
  }

  /** Solves every weighting at every lambda, and gives each result to {@code results} once. */
  private void run(
      List<double[]> weightings, double[] lambdas, @Nullable Model start, Results results) {
    Arrays.stream(lambdas).forEach(Checks::lambda);
    List<Integer> descending = new ArrayList<>();
    for (int l = 0; l < lambdas.length; l++) {
      descending.add(l);
    }
    descending.sort(Comparator.comparingDouble(l -> -lambdas[l]));
    double largest = lambdas[descending.getFirst()];
    double smallest = lambdas[descending.getLast()];
    int batchSize = Math.clamp(SHARED_OUTPUTS / targets.outputs(), 1, weightings.size());
    if (subspace == null) {
      long least = new MemoryEstimate(data.features(), targets.outputs(), settings).leastBytes();
      settings.budget().requireFree(least, "this fit, at the least,");
    }
    boolean[][] delivered = new boolean[lambdas.length][weightings.size()];
    try (Session session = new Session(settings, data.features(), targets.outputs(), false)) {
      Solutions solutions =
          new Solutions(
              settings,
              targets.head(),
              data.rows(),
              data.columns(),
              targets.outputs(),
              session.run());
      try {
        Sketched sketched =
            sketch(start, largest, smallest, batchSize * targets.outputs(), session);
        Design design = sketched.design();
        solutions.use(
            new Solutions.Origin(sketched.basis(), design.pipeline(), design.expansion()),
            subspace == null ? design.featureSeconds() : 0);
        for (int first = 0; first < weightings.size(); first += batchSize) {
          List<double[]> part =
              weightings.subList(first, Math.min(weightings.size(), first + batchSize));
          try (Batch batch = new Batch(part, targets, largest, sketched, settings, session)) {
            if (start != null) {
              batch.startFrom(start);
            }
            for (int l : descending) {
              int taken = batch.solve(lambdas[l]);
              rounds += taken;
              solutions.endStage();
              for (int m = 0; m < part.size(); m++) {
                Solution solution = solutions.of(batch.problems(m), lambdas[l], taken);
                results.accept(l, first + m, solution, batch.terms(m));
                delivered[l][first + m] = true;
              }
              sketchSize = sketched.basis().size();
              session.run().checkStop();
            }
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
      dataReads = session.run().dataReads();
    }
  }

  private Sketched sketch(
      @Nullable Model start, double largest, double smallest, int outputs, Session session) {
    boolean exact = settings.needsF64() || !targets.suitF32();
    if (subspace != null) {
      return Sketched.borrow(subspace, data.weights(), exact, settings, session);
    }
    double typical = Math.sqrt(largest * smallest);
    Pipeline earlier = start == null ? null : start.weights().pipeline();
    Design design =
        Design.of(data.features(), earlier, data.weights(), typical, settings, session.run());
    return Sketched.draw(design, data.weights(), smallest, outputs, exact, settings, session);
  }

  private void requireSameShape(Model start) {
    if (start.columns() != data.columns()
        || start.outputs() != targets.outputs()
        || !start.weights().pipeline().follows(settings)) {
      throw new IllegalArgumentException(
          "the starting model has %d columns and %d outputs, and needs %d, %d and the same feature map and kernel"
              .formatted(start.columns(), start.outputs(), data.columns(), targets.outputs()));
    }
    int width = start.weights().width();
    int needed =
        subspace != null
            ? subspace.design().width()
            : settings.kernel() != null ? data.rows() : width;
    if (width != needed) {
      throw new IllegalArgumentException(
          "the starting model has %d coefficients for each output, and this fit has %d"
              .formatted(width, needed));
    }
  }
}

package io.lowspan.solver.internal.fit;

import io.lowspan.solver.Scaling;
import io.lowspan.solver.Schema;
import io.lowspan.solver.StopReason;
import io.lowspan.solver.internal.model.Advice;
import io.lowspan.solver.internal.model.Coefficients;
import io.lowspan.solver.internal.model.ModelHead;
import io.lowspan.solver.internal.model.Outcome;
import io.lowspan.solver.internal.model.Pipeline;
import io.lowspan.solver.internal.model.Trained;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.solve.Problem;
import io.lowspan.solver.internal.space.Basis;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns solved problems into reports and models, charging each stage with its own time and reads.
 */
final class Solutions {
  /** What turns a problem's point into a model's coefficients. */
  record Origin(Basis basis, Pipeline pipeline, UnaryOperator<double[]> expansion) {}

  private final Settings settings;
  private final ModelHead head;
  private final long rows;
  private final int columns;
  private final int outputs;
  private final Run run;
  private @Nullable Origin origin;
  private double pendingFeatureSeconds;
  private double secondsBefore;
  private int readsBefore;
  private Outcome.Effort stage = new Outcome.Effort(0, 0, 0);

  Solutions(Settings settings, ModelHead head, long rows, int columns, int outputs, Run run) {
    this.settings = settings;
    this.head = head;
    this.rows = rows;
    this.columns = columns;
    this.outputs = outputs;
    this.run = run;
  }

  /** Sets the origin, and the part of this call's time that went into its features. */
  void use(Origin origin, double featureSeconds) {
    this.origin = origin;
    pendingFeatureSeconds = featureSeconds;
  }

  /** Closes the accounts of the work since the last call. */
  void endStage() {
    double now = run.seconds();
    stage =
        new Outcome.Effort(
            run.dataReads() - readsBefore,
            pendingFeatureSeconds,
            now - secondsBefore - pendingFeatureSeconds);
    readsBefore = run.dataReads();
    secondsBefore = now;
    pendingFeatureSeconds = 0;
  }

  Solution of(List<Problem> problems, double lambda, int rounds) {
    Origin used = Objects.requireNonNull(origin);
    List<double[]> raw = new ArrayList<>();
    for (Problem problem : problems) {
      Collections.addAll(raw, problem.coefficients(used.basis().coordinates()));
    }
    Outcome report =
        report(accuracy(problems), lambda, rounds, used.basis().size(), used.pipeline());
    boolean scaled = settings.scaling() != Scaling.NONE && used.pipeline().equals(Pipeline.NONE);
    return solution(
        report,
        used.pipeline(),
        raw,
        scaled ? problems.getFirst().divisors(used.basis().coordinates()) : null,
        used.expansion());
  }

  /** For a fit that was stopped before it began, returns its start, or else zeros with no map. */
  Solution unreached(double lambda, StopReason reason, @Nullable Coefficients start) {
    double unknown = Double.POSITIVE_INFINITY;
    Outcome.Accuracy accuracy =
        new Outcome.Accuracy(reason, unknown, unknown, Double.NaN, OptionalDouble.empty());
    Outcome report = report(accuracy, lambda, 0, 0, Pipeline.NONE);
    if (start != null) {
      Trained kept = model(head, start, report, settings.provenance());
      return new Solution(report, () -> kept);
    }
    int width = columns;
    return solution(
        report,
        Pipeline.NONE,
        Collections.nCopies(outputs, new double[1]),
        null,
        _ -> new double[width]);
  }

  private Outcome report(
      Outcome.Accuracy accuracy, double lambda, int rounds, int sketchSize, Pipeline pipeline) {
    Advice advice = Advice.of(settings.provenance(), pipeline, rows, columns, sketchSize);
    return new Outcome(
        accuracy, lambda, settings.l1Ratio(), rows, columns, rounds, sketchSize, stage, advice);
  }

  private Solution solution(
      Outcome report,
      Pipeline pipeline,
      List<double[]> raw,
      double @Nullable [] divisors,
      UnaryOperator<double[]> expand) {
    ModelHead ownHead = head;
    Map<String, String> provenance = settings.provenance();
    return new Solution(
        report,
        () -> {
          double[][] coefficients = new double[raw.size()][];
          double[] intercepts = new double[raw.size()];
          for (int c = 0; c < intercepts.length; c++) {
            coefficients[c] = expand.apply(raw.get(c));
            intercepts[c] = raw.get(c)[raw.get(c).length - 1];
          }
          Coefficients weights =
              new Coefficients(
                  report.columns(),
                  pipeline,
                  null,
                  coefficients,
                  intercepts,
                  divisors == null ? null : expand.apply(divisors));
          return model(
              ownHead, report.l1Ratio() > 0 ? weights.compacted() : weights, report, provenance);
        });
  }

  private static Trained model(
      ModelHead head, Coefficients weights, Outcome report, Map<String, String> provenance) {
    return new Trained(
        head, weights, report, provenance, Map.of(), Schema.builder(weights.columns()).build());
  }

  private Outcome.Accuracy accuracy(List<Problem> problems) {
    StopReason reason = StopReason.CONVERGED;
    double relative = 0;
    double absolute = 0;
    double objective = 0;
    double gap = 0;
    for (Problem problem : problems) {
      reason = problem.stopReason().compareTo(reason) > 0 ? problem.stopReason() : reason;
      relative = Math.max(relative, problem.relativeBound());
      absolute = Math.max(absolute, problem.absoluteBound());
      objective += problem.objective();
      gap = Math.max(gap, problem.relativeGap());
    }
    boolean hasGap = settings.stopsOnGap() && Double.isFinite(gap);
    return new Outcome.Accuracy(
        reason,
        relative,
        absolute,
        objective,
        hasGap ? OptionalDouble.of(gap) : OptionalDouble.empty());
  }
}

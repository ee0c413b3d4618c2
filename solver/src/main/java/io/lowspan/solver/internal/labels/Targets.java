package io.lowspan.solver.internal.labels;

import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.internal.data.ColumnMoments;
import io.lowspan.solver.internal.loss.Family;
import io.lowspan.solver.internal.loss.Link;
import io.lowspan.solver.internal.loss.TargetSummary;
import io.lowspan.solver.internal.model.ModelHead;
import io.lowspan.solver.internal.options.Settings;
import java.util.List;

/** What follows from the statistics of the labels, wherever their rows are. */
public final class Targets {
  /** Targets whose mean is within this many deviations of 0 stay as they are. */
  private static final double LARGEST_PLAIN_OFFSET = 4;

  public final Outputs outputs;

  /** The loss, with its parameter filled in. */
  public final Family family;

  /** What is subtracted from each problem's targets, so that margins spend no digits on it. */
  public final double[] origins;

  /** The lambda of a fit, and that of one which is given neither a lambda nor a cost. */
  public final double lambda;

  public final double usualLambda;
  private final List<TargetSummary> summaries;
  private final boolean intercept;

  /**
   * @param summaries one for each numeric target; none for classes
   * @param unit the weight that counts as one row
   */
  public Targets(
      Outputs outputs,
      List<TargetSummary> summaries,
      double totalWeight,
      double unit,
      Settings settings) {
    this.outputs = outputs;
    this.summaries = summaries;
    this.intercept = settings.intercept();
    family = settings.loss().inUnitsOf(summaries, intercept);
    int classifiers = outputs.multiclass() == Multiclass.ONE_VS_ALL ? outputs.classes().size() : 1;
    origins = new double[summaries.isEmpty() ? classifiers : summaries.size()];
    for (int p = 0; intercept && family.isOfResiduals() && p < origins.length; p++) {
      double mean = summaries.get(p).mean();
      boolean far =
          mean * mean > LARGEST_PLAIN_OFFSET * LARGEST_PLAIN_OFFSET * summaries.get(p).variance();
      origins[p] = far ? mean : 0;
    }
    // An L1 penalty is in the units of the slopes, which follow a target that the margin predicts.
    boolean inUnits = settings.l1Ratio() == 1 && !summaries.isEmpty() && family.link != Link.LOG;
    usualLambda =
        family.typicalCurvature(summaries, intercept)
            * (inUnits ? spread(0, summaries) : 1)
            * unit
            / totalWeight;
    lambda = settings.lambdaOr(usualLambda, totalWeight);
  }

  public int outputsOfProblem() {
    return outputs.multiclass() == Multiclass.SOFTMAX ? outputs.classes().size() : 1;
  }

  public int outputCount() {
    return origins.length * outputsOfProblem();
  }

  public ModelHead head() {
    return outputs.head(family, intercept);
  }

  /** Returns whether F32 has the range for gradients of these targets. */
  public boolean suitF32() {
    for (int p = 0; p < summaries.size(); p++) {
      TargetSummary target = summaries.get(p);
      if (!ColumnMoments.suitsF32(
          Math.max(target.highest() - origins[p], origins[p] - target.lowest()))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the scale of a problem's residuals, under a weighting that has these summaries. */
  public double spread(int problem, List<TargetSummary> weighted) {
    if (weighted.isEmpty()) {
      return 1;
    }
    double mean = weighted.get(problem).mean() - origins[problem];
    double variance = weighted.get(problem).variance() + (intercept ? 0 : mean * mean);
    return variance > 0 ? Math.max(Math.sqrt(variance), intercept ? 1e-8 * Math.abs(mean) : 0) : 1;
  }

  /** Refuses a target that the loss cannot take. The row or the place may be -1. */
  public static void requireValid(Family family, double target, int row, int place) {
    String objection = family.objectionTo(target);
    if (objection != null) {
      throw new InvalidDataException(objection + ", but one is " + target, row, place);
    }
  }

  /** Refuses targets whose mean would send the intercept to infinity. */
  public static void requireBestIntercept(Settings settings, double mean, int place) {
    String objection = settings.intercept() ? settings.loss().objectionToMean(mean) : null;
    if (objection != null) {
      throw new InvalidDataException(objection, -1, place);
    }
  }

  public static void requireLogLink(Family family) {
    if (family.link != Link.LOG) {
      throw new IllegalArgumentException(
          "exposure and offsets need the poisson, gamma or tweedie loss, not " + family.name);
    }
  }
}

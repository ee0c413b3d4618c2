package io.lowspan.solver.internal.solve;

import io.lowspan.solver.StopReason;
import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.space.InnerProduct;
import io.lowspan.solver.internal.space.Penalty;
import io.lowspan.solver.internal.space.RoundingModel;
import io.lowspan.solver.internal.space.Space;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One minimisation in progress: an independent output, or all the classes of a softmax. */
public final class Problem {
  /**
   * The scales of a problem's targets.
   *
   * @param origin what was subtracted from them, and belongs to the intercept
   * @param spread the size of the residuals
   * @param gentleness the first stage of a steep loss, at lambda = 1
   */
  public record Scales(double origin, double spread, double gentleness) {}

  /** A subspace step that gains less than this share of an outside one is not worth repeating. */
  private static final double SETTLED = 0.01;

  final int number;
  final Smoothness shape;
  final boolean intercept;

  final Scales scales;

  final Lbfgs memory = new Lbfgs();
  StallDetector stalls = new StallDetector();
  Space space;
  double[][] point;
  double[][] gradient = new double[0][];

  /** The last estimate, which is marked verified only while it describes the current point. */
  ErrorEstimate estimate = ErrorEstimate.UNKNOWN;

  /** The current stage of a loss that has stages. */
  double steepness = 1;

  /** The squared Newton decrement of the last subspace step. */
  double decrement;

  /** The same estimate of what the last outside step gained: twice the fall of the objective. */
  double outsideGain;

  /** The relative duality gap under a pure L1 penalty, once it is verified. */
  OptionalDouble provenGap = OptionalDouble.empty();

  @Nullable StopReason stopReason;
  private boolean moved;

  /** Starts at 0. {@code number} names the problem to {@link RowSums}. */
  public Problem(
      int number, int outputs, Smoothness shape, boolean intercept, Scales scales, Space space) {
    this.number = number;
    this.shape = shape;
    this.intercept = intercept;
    this.scales = scales;
    this.space = space;
    this.point = new double[outputs][space.inner().length()];
  }

  /** Returns the current point, which is not copied. */
  public double[][] point() {
    return point;
  }

  /** Returns the current point as coefficients of the raw columns, each with its intercept. */
  public double[][] coefficients(Coordinates coordinates) {
    double[][] raw = coordinates.toRaw(point);
    raw[0][raw[0].length - 1] += scales.origin();
    return raw;
  }

  /** Returns what the penalty divides each column by. It must be a penalty on columns. */
  public double[] divisors(Coordinates coordinates) {
    double[] divisors = new double[coordinates.columns()];
    Arrays.setAll(divisors, j -> penalty().length(j) / coordinates.scale(j));
    return divisors;
  }

  public StopReason stopReason() {
    return Objects.requireNonNull(stopReason, "the problem is still being solved");
  }

  /** Returns a bound on the distance from the optimum, or infinity if none was verified. */
  public double absoluteBound() {
    return isVerified() ? runningAbsoluteBound() : Double.POSITIVE_INFINITY;
  }

  /** Returns {@link #absoluteBound} over the point's norm; 0 if the optimum is 0. */
  public double relativeBound() {
    return isVerified() ? runningBound() : Double.POSITIVE_INFINITY;
  }

  /** Returns the objective, or NaN if the point was not verified. */
  public double objective() {
    return isVerified() ? estimate.objective() : Double.NaN;
  }

  /** Returns the duality gap over the objective, or infinity if it was not verified. */
  public double relativeGap() {
    return isVerified() ? provenGap.orElseGet(this::runningGap) : Double.POSITIVE_INFINITY;
  }

  /** Poses the same problem under another lambda, to be solved from the current point. */
  public void changeLambda(double lambda) {
    memory.shiftPenalty(space, lambda / space.penalty().lambda() - 1);
    space = space.withLambda(lambda);
    estimate = ErrorEstimate.UNKNOWN;
    stopReason = null;
  }

  int outputs() {
    return point.length;
  }

  boolean isVerified() {
    return estimate.verified() && !moved;
  }

  boolean isAtZero() {
    return space.penalty().norm(point) == 0;
  }

  /** Returns whether the last subspace step gained next to nothing beside the last outside step. */
  boolean isSettledInside() {
    return decrement < SETTLED * outsideGain;
  }

  void record(double[][] gradient, ErrorEstimate estimate) {
    this.gradient = gradient;
    this.estimate = estimate;
    moved = false;
  }

  void move(double step, double[][] direction) {
    Vectors.add(step, direction, point);
    moved |= step != 0;
  }

  double runningBound() {
    boolean exact = estimate.optimalAtZero() && shape != Smoothness.KINKED;
    double bound = runningAbsoluteBound();
    return exact || bound == 0 ? 0 : bound / estimate.length();
  }

  double runningGap() {
    double gap = gap();
    return gap == 0 ? 0 : gap / estimate.objective();
  }

  /** Returns the duality gap of a kinked loss. */
  double gap() {
    return estimate.slack()
        + space.penalty().lambda() * estimate.distance() * estimate.distance() / 2;
  }

  private double runningAbsoluteBound() {
    return shape == Smoothness.KINKED
        ? Math.sqrt(2 * gap() / space.penalty().lambda())
        : estimate.distance();
  }

  static int[] numbers(List<Problem> problems) {
    int[] numbers = new int[problems.size()];
    Arrays.setAll(numbers, p -> problems.get(p).number);
    return numbers;
  }

  static List<Problem> where(List<Problem> problems, Predicate<Problem> test) {
    List<Problem> chosen = new ArrayList<>();
    for (Problem problem : problems) {
      if (test.test(problem)) {
        chosen.add(problem);
      }
    }
    return chosen;
  }

  static int outputs(List<Problem> problems) {
    int outputs = 0;
    for (Problem problem : problems) {
      outputs += problem.outputs();
    }
    return outputs;
  }

  static double largest(List<Problem> problems, ToDoubleFunction<Problem> of) {
    double largest = 0;
    for (Problem problem : problems) {
      largest = Math.max(largest, of.applyAsDouble(problem));
    }
    return largest;
  }

  InnerProduct inner() {
    return space.inner();
  }

  Penalty penalty() {
    return space.penalty();
  }

  RoundingModel rounding() {
    return space.rounding();
  }
}

package io.lowspan.bench.fit;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What one solver did on one job. A number that is unknown or does not apply is 0.
 *
 * @param seconds of a warm fit; of the last try or the time limit, if the bound was not reached
 * @param coldSeconds of the first fit in a new JVM
 * @param tolerance the value of the solver's own stopping tolerance
 * @param bound as {@link ErrorBound} found it
 * @param peakBytes resident in its process, data included
 * @param nativeBytes charged to lowspan's budget, data included
 */
public record Result(
    String contender,
    String solver,
    Status status,
    double seconds,
    double coldSeconds,
    double tolerance,
    double bound,
    int reads,
    long peakBytes,
    long nativeBytes,
    String remark) {

  /** How a solver's turn ended. */
  public enum Status {
    /** It reached the bound. */
    REACHED,
    /** It was stopped at the time limit, or when it could no longer be the fastest. */
    CUT_OFF,
    /** No tolerance made it reach the bound. */
    STALLED,
    /** It does not apply, or does not fit. */
    NOT_RUN,
    /** Its process failed. */
    FAILED
  }

  static Result without(
      Contender contender, Solver solver, Status status, double seconds, String remark) {
    return new Result(contender.label(), solver.name(), status, seconds, 0, 0, 0, 0, 0, 0, remark);
  }

  boolean reached() {
    return status == Status.REACHED;
  }

  Result with(Status newStatus, double newColdSeconds, String newRemark) {
    return new Result(
        contender,
        solver,
        newStatus,
        seconds,
        newColdSeconds,
        tolerance,
        bound,
        reads,
        peakBytes,
        nativeBytes,
        newRemark);
  }

  /** Returns the result with the least time; if that one was cut off, its time is a lower limit. */
  static Optional<Result> fastest(List<Result> results) {
    return results.stream()
        .filter(result -> result.reached() || result.status == Status.CUT_OFF)
        .min(Comparator.comparingDouble(Result::seconds).thenComparing(Result::status));
  }

  /** Returns the cost of one contender's fits, one after another. */
  static Result total(List<Result> parts) {
    return new Result(
        parts.getFirst().contender,
        "best for each class",
        parts.stream().allMatch(Result::reached) ? Status.REACHED : Status.CUT_OFF,
        parts.stream().mapToDouble(Result::seconds).sum(),
        0,
        0,
        parts.stream().mapToDouble(Result::bound).max().orElseThrow(),
        parts.stream().mapToInt(Result::reads).sum(),
        parts.stream().mapToLong(Result::peakBytes).max().orElseThrow(),
        0,
        parts.stream().map(Result::solver).distinct().collect(Collectors.joining(", ")));
  }
}

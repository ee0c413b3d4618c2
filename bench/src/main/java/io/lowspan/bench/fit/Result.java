package io.lowspan.bench.fit;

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
}

package io.lowspan.solver;

/** {@link Fit#model} was asked for a model that missed its tolerance. */
public final class NotConvergedException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // The exception is not meant to leave the process.
  private final FitReport report;

  NotConvergedException(FitReport report) {
    super(report.message() + " (Fit.bestModel() returns the model as it is)");
    this.report = report;
  }

  /** Returns the report of the fit. */
  public FitReport report() {
    return report;
  }
}

package io.lowspan.solver;

/** The outcome of training. Immutable; it holds no native memory. */
public final class Fit {
  private final Model model;

  Fit(Model model) {
    this.model = model;
  }

  /** Returns how the fit ended and how accurate it is. */
  public FitReport report() {
    return model.report();
  }

  /**
   * Returns the model, if it is what was asked for.
   *
   * @throws NotConvergedException unless the fit converged, or was a finished one-shot
   */
  public Model model() {
    if (!report().stopReason().keptItsPromise()) {
      throw new NotConvergedException(report());
    }
    return model;
  }

  /**
   * Returns the best model reached, converged or not. If the fit never got under way, that is its
   * start or zeros.
   */
  public Model bestModel() {
    return model;
  }
}

package io.lowspan.solver;

import io.lowspan.solver.internal.model.Trained;

/** The outcome of training. Immutable; it holds no native memory. */
public final class Fit {
  private final Model model;

  Fit(Trained trained) {
    this.model = new Model(trained);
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
    if (!model.trained.outcome().keptItsPromise()) {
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

  /** Returns the best model's description. */
  @Override
  public String toString() {
    return model.toString();
  }
}

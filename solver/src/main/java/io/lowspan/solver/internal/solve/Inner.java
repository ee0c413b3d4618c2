package io.lowspan.solver.internal.solve;

/**
 * The choice of subspace solver. A number that is 0 is left to the solver.
 *
 * @param batch the rows of a minibatch, or of a sampled Hessian
 * @param step a fixed step, which turns the line search off
 * @param epoch the minibatches between two full gradients
 */
public record Inner(Kind kind, int batch, double step, int epoch) {
  /** The algorithm. */
  public enum Kind {
    NEWTON,
    SUBSAMPLED_NEWTON,
    SGD,
    SVRG
  }

  public boolean isStochastic() {
    return kind == Kind.SGD || kind == Kind.SVRG;
  }
}

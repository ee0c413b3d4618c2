package io.lowspan.solver;

/** How the sketch is used. */
public enum Method {
  /** Newton inside the subspace and L-BFGS outside it. Converges for every lambda and sketch. */
  REFINE,
  /** The paper's Algorithm 1: one solve in the subspace. Promises no tolerance, but has a bound. */
  ONE_SHOT,
  /** The paper's Algorithm 2, which converges only if the sketch is large enough for lambda. */
  ITERATIVE
}

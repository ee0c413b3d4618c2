package io.lowspan.solver;

/** Why a fit ended. With several outputs, the reason latest in this list is reported. */
public enum StopReason {
  /** The tolerance was met and verified. */
  CONVERGED,
  /** {@link Method#ONE_SHOT} has finished; it promises no tolerance. */
  ONE_SHOT,
  /** The allowed rounds were used up. */
  ROUND_LIMIT,
  /** Rounding error keeps the bound above the tolerance. */
  ROUNDING_FLOOR,
  /** {@link Method#ITERATIVE}, or SGD or SVRG with a fixed step, moved away from the optimum. */
  DIVERGED,
  /** The time limit passed. */
  TIME_LIMIT,
  /** The trainer's {@link Trainer.Builder#cancelWhen} condition came true. */
  CANCELLED,
  /** The fitting thread was interrupted. Its interrupt flag is still set. */
  INTERRUPTED,
  /** There was no fit: {@link Model#of} was given the coefficients. */
  IMPORTED
}

package io.lowspan.solver;

import java.util.OptionalDouble;

/** One notice to a {@link Trainer.Builder#listener}. */
public final class Progress {
  /** What the fit is doing. */
  public enum Phase {
    /** A block of mapped features is ready. */
    FEATURES,
    /** The sketch is about to be built or enlarged. */
    SKETCH,
    /** A round has measured the error. */
    SOLVE,
    /** The error bound is about to be verified. */
    VERIFY
  }

  private final Phase phase;
  private final int round;
  private final double errorBound;
  private final double fraction;

  Progress(Phase phase, int round, double errorBound, double fraction) {
    this.phase = phase;
    this.round = round;
    this.errorBound = errorBound;
    this.fraction = fraction;
  }

  /** Returns what the fit is doing. */
  public Phase phase() {
    return phase;
  }

  /** Returns the round, from 1, in {@code SOLVE} and {@code VERIFY}; otherwise 0. */
  public int round() {
    return round;
  }

  /**
   * Returns, in {@code SOLVE}, the largest running bound of the outputs still being fitted; under
   * pure L1, their duality gap.
   */
  public OptionalDouble errorBound() {
    return Double.isFinite(errorBound) ? OptionalDouble.of(errorBound) : OptionalDouble.empty();
  }

  /** Returns, in {@code FEATURES}, the share of the rows that is done; otherwise 0. */
  public double fraction() {
    return fraction;
  }

  /** Returns the phase, round and bound. */
  @Override
  public String toString() {
    return phase + " round " + round + (Double.isFinite(errorBound) ? " bound " + errorBound : "");
  }
}

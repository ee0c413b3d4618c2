package io.lowspan.solver.internal.shard;

import java.io.Serializable;

/** A change to a shard. It has no answer, so it travels with the next question. */
@FunctionalInterface
interface Command extends Serializable {
  void applyTo(Shard shard);
}

package io.lowspan.solver.internal.shard;

import java.io.Serializable;

/** A reduction over the shards. Asking it again gives the same answer. */
@FunctionalInterface
interface Question<T extends Answer<T>> extends Serializable {
  T putTo(Shard shard);
}

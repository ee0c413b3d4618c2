package io.lowspan.solver.internal.shard;

import java.io.Serializable;

/** What some shards say to a question. Answers add up in any order. */
public interface Answer<T extends Answer<T>> extends Serializable {
  /** Returns the answer of both sets of shards, and may overwrite this one. */
  T plus(T other);
}

package io.lowspan.solver.internal.shard;

import java.util.BitSet;

/** The workers that hold a fit's shards, one for each partition of the data. */
public interface Cluster {
  int partitions();

  /** Returns how many shards can be worked on at once. */
  int cores();

  /** Returns what the user calls the features, for messages. */
  String featuresName();

  /**
   * Puts the request to the {@link Slot} of each of these partitions, in one job, and adds up the
   * replies. A slot may be asked more than once.
   */
  <T extends Answer<T>> Reply<T> ask(Request<T> request, BitSet partitions);
}

package io.lowspan.solver.internal.shard;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * How to build a shard from its partition, as it would be after a request's changes. The steps come
 * from the present state, so they do not grow with the rounds.
 *
 * @param fingerprints those of the partitions when they were first read
 */
record Blueprint(Storage storage, Map<Integer, Long> fingerprints, List<Command> steps)
    implements Serializable {}

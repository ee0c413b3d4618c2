package io.lowspan.solver.internal.shard;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What some partitions made of a request. A new one stands for none of them. */
public final class Reply<T extends Answer<T>> implements Serializable {
  private static final long serialVersionUID = 1L;

  final BitSet answered = new BitSet();

  /** The partitions whose slots need a blueprint. */
  final BitSet lost = new BitSet();

  @Nullable T answer;

  /** A failure that another attempt would only repeat. */
  @Nullable RuntimeException refusal;

  @SuppressWarnings("serial") // A TreeSet is serialisable.
  final Set<String> obstacles = new TreeSet<>();

  /** Adds another reply to this one, and returns this one. */
  public Reply<T> plus(Reply<T> other) {
    answered.or(other.answered);
    lost.or(other.lost);
    if (other.answer != null) {
      answer = answer == null ? other.answer : answer.plus(other.answer);
    }
    refusal = refusal != null ? refusal : other.refusal;
    obstacles.addAll(other.obstacles);
    return this;
  }

  /** Returns whether any partition has answered. */
  public boolean hasAnswer() {
    return answer != null;
  }

  /** Returns why any of the workers cannot run the SIMD kernels. */
  public Set<String> obstacles() {
    return obstacles;
  }
}

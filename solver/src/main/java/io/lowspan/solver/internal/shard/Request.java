package io.lowspan.solver.internal.shard;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One job: the changes since the last one, and then a question. */
public final class Request<T extends Answer<T>> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Counts the requests of a fit. The changes suit only a shard that has seen the one before. */
  final long number;

  @SuppressWarnings("serial") // The JDK's immutable lists are serialisable.
  final List<Command> changes;

  final Question<T> question;

  /** Null unless some shard is known to be missing, as it is large. */
  final @Nullable Blueprint blueprint;

  private final long answerNumbers;

  Request(
      long number,
      List<Command> changes,
      Question<T> question,
      long answerNumbers,
      @Nullable Blueprint blueprint) {
    this.number = number;
    this.changes = List.copyOf(changes);
    this.question = question;
    this.answerNumbers = answerNumbers;
    this.blueprint = blueprint;
  }

  /** Returns whether a slot builds its shard if it has none, and so may read its partition. */
  public boolean builds() {
    return blueprint != null;
  }

  /** Returns about how large one reply is. */
  public long replyBytes() {
    return answerNumbers * Double.BYTES;
  }
}

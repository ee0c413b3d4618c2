package io.lowspan.formats;

/** What becomes of a row that lacks a value. */
public enum Missing {
  /** The file is refused, with the value's place. */
  REFUSE,
  /**
   * A number takes its column's mean in the training data, and a word becomes a category of its
   * own. A row that lacks its target or weight is left out.
   */
  MEAN,
  /** The row is left out. */
  DROP
}

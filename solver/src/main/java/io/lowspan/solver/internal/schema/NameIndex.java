package io.lowspan.solver.internal.schema;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds columns by name: exactly, or else whatever the letter case, blanks and underscores. */
public final class NameIndex {
  private static final int AMBIGUOUS = -1;

  private final Map<String, Integer> exact = new HashMap<>();
  private final Map<String, Integer> loose = new HashMap<>();

  public NameIndex(List<String> names) {
    for (int column = 0; column < names.size(); column++) {
      exact.put(names.get(column), column);
      loose.merge(loosened(names.get(column)), column, (_, _) -> AMBIGUOUS);
    }
  }

  /** Returns the column, or -1. */
  public int find(String name) {
    Integer column = exact.get(name);
    return column != null ? column : loose.getOrDefault(loosened(name), -1);
  }

  private static String loosened(String name) {
    String folded = Words.folded(name.replace('_', ' '));
    // NumPy's mark before a header is taken off, so a name that began with one must match without.
    return folded.startsWith("# ") ? folded.substring(2) : folded;
  }
}

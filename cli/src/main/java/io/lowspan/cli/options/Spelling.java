package io.lowspan.cli.options;

import java.util.Collection;
import java.util.Locale;

/** Finds the word that a mistyped one was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** Returns a question that names the nearest word, to follow a message; empty if none is near. */
  public static String suggestion(String typed, Collection<String> words) {
    String wanted = typed.toLowerCase(Locale.ROOT);
    String best = null;
    int fewest = Math.clamp(wanted.replaceFirst("^-+", "").length() / 3, 1, 3) + 1;
    for (String word : words) {
      String other = word.toLowerCase(Locale.ROOT);
      int edits = wanted.length() > 4 && other.startsWith(wanted) ? 1 : edits(wanted, other);
      if (edits < fewest) {
        fewest = edits;
        best = word;
      }
    }
    return best == null ? "" : "; did you mean '" + best + "'?";
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int edits(String a, String b) {
    if (Math.abs(a.length() - b.length()) > 3 || a.length() > 100) {
      return Integer.MAX_VALUE;
    }
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}

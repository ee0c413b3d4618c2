package io.lowspan.formats.internal.table;

import io.lowspan.formats.internal.io.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Names the columns of a file. */
public final class Names {
  private Names() {}

  /** Gives a name to each column that has none, and a number to each repeated name. */
  public static List<String> distinct(List<String> headings) {
    Map<String, Integer> uses = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (String heading : headings) {
      String name = heading.isEmpty() ? "column " + (names.size() + 1) : heading;
      for (int use; (use = uses.merge(name, 1, Integer::sum)) > 1; ) {
        name += "." + (use - 1);
      }
      names.add(name);
    }
    return List.copyOf(names);
  }

  /** Returns a column as messages name it. */
  public static String describe(List<String> names, int column) {
    return "column "
        + (column + 1)
        + (names.isEmpty() ? "" : " (" + Source.quote(names.get(column)) + ")");
  }
}

package io.lowspan.cli.options;

import io.lowspan.cli.base.UsageException;
import io.lowspan.formats.DataFile;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Columns as options give them: names, numbers from 1 and ranges, as in {@code id,4-6}. */
public final class ColumnList {
  private static final Pattern RANGE = Pattern.compile("\\s*(\\d{1,9})(?:-(\\d{1,9}))?\\s*");

  private ColumnList() {}

  /**
   * Returns the columns, from 0. A name wins over a number, and may hold a comma if it is alone.
   */
  public static List<Integer> parse(String option, List<String> lists, DataFile file)
      throws IOException {
    Set<Integer> columns = new LinkedHashSet<>();
    for (String list : lists) {
      boolean oneName = !file.columnsNamed(list).isEmpty();
      for (String part : oneName ? new String[] {list} : list.split(",", -1)) {
        List<Integer> named = file.columnsNamed(part);
        columns.addAll(named.isEmpty() ? range(option + " " + list, part, file) : named);
      }
    }
    return List.copyOf(columns);
  }

  private static List<Integer> range(String option, String part, DataFile file) throws IOException {
    Matcher range = RANGE.matcher(part);
    if (!range.matches()) {
      String near = Spelling.suggestion(part, file.columnNames());
      throw new UsageException(
          file.columnNames().isEmpty()
              ? option + ": this file's columns have no names; give numbers, from 1"
              : "%s: there is no column '%s'%s"
                  .formatted(
                      option, part, near.isEmpty() ? "; 'lowspan inspect' lists them" : near));
    }
    int first = Integer.parseInt(range.group(1));
    int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
    UsageException.require(
        1 <= first && first <= last && last <= file.columns(),
        option + ": the file's columns run from 1 to " + file.columns());
    return IntStream.range(first - 1, last).boxed().toList();
  }
}

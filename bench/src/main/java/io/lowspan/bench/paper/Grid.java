package io.lowspan.bench.paper;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Measurements by row and column, one from each trial, in the order of their first arrival. */
final class Grid {
  /** The trials of one cell. */
  record Cell(List<Double> values) {
    double mean() {
      return values.stream().mapToDouble(value -> value).average().orElseThrow();
    }

    /** Returns the sample standard deviation, which is NaN for one trial. */
    double deviation() {
      double mean = mean();
      double squares = values.stream().mapToDouble(value -> (value - mean) * (value - mean)).sum();
      return Math.sqrt(squares / (values.size() - 1));
    }
  }

  private final String corner;
  private final Map<String, Map<String, Cell>> rows = new LinkedHashMap<>();
  private final Set<String> columns = new LinkedHashSet<>();

  /** The corner names what the rows are. */
  Grid(String corner) {
    this.corner = corner;
  }

  void add(Object row, String column, double value) {
    columns.add(column);
    rows.computeIfAbsent(row.toString(), _ -> new LinkedHashMap<>())
        .computeIfAbsent(column, _ -> new Cell(new ArrayList<>()))
        .values()
        .add(value);
  }

  Set<String> columns() {
    return columns;
  }

  /** Returns the means of a column, by the rows' names, which must be numbers. */
  Map<Double, Double> curve(String column) {
    Map<Double, Double> points = new LinkedHashMap<>();
    rows.forEach((row, cells) -> {
      Cell cell = cells.get(column);
      if (cell != null) {
        points.put(Double.valueOf(row), cell.mean());
      }
    });
    return points;
  }

  String markdown(Function<Cell, String> format) {
    StringBuilder text =
        new StringBuilder("| " + corner + " | " + String.join(" | ", columns) + " |\n");
    text.append("|---".repeat(columns.size() + 1)).append("|\n");
    rows.forEach((row, cells) -> {
      text.append("| ").append(row);
      for (String column : columns) {
        Cell cell = cells.get(column);
        text.append(" | ").append(cell == null ? "" : format.apply(cell));
      }
      text.append(" |\n");
    });
    return text.toString();
  }
}

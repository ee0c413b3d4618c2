package io.lowspan.cli.data;

import io.lowspan.cli.options.UsageException;
import io.lowspan.cli.output.Numbers;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The role of each column of a file, counted from 0; those not listed are the features. A model
 * keeps the layout that it was trained on, so that it can be given files of the same kind.
 */
public record ColumnLayout(
    int width, List<Integer> targets, List<Integer> weights, List<Integer> ignored) {
  private static final Pattern RANGE = Pattern.compile("\\s*(\\d{1,9})(?:-(\\d{1,9}))?\\s*");
  private static final String WIDTH_KEY = "file.columns";
  private static final String TARGETS_KEY = "target.columns";
  private static final String IGNORED_KEY = "ignored.columns";

  /** Parses a list such as {@code 1,4-6}, which counts from 1; null is the empty list. */
  public static List<Integer> parse(String option, @Nullable String text, int width) {
    if (text == null) {
      return List.of();
    }
    Set<Integer> columns = new LinkedHashSet<>();
    for (String part : text.split(",", -1)) {
      Matcher range = RANGE.matcher(part);
      UsageException.require(
          range.matches(),
          option + " " + text + ": this file's columns have no names; give numbers, from 1");
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      UsageException.require(
          1 <= first && first <= last && last <= width,
          option + " " + text + ": the file's columns run from 1 to " + width);
      IntStream.range(first - 1, last).forEach(columns::add);
    }
    return List.copyOf(columns);
  }

  /** Returns columns as {@link #parse} reads them. */
  static String format(List<Integer> columns) {
    return columns.stream().map(c -> Integer.toString(c + 1)).collect(Collectors.joining(","));
  }

  public void requireDistinctRoles() {
    Set<Integer> seen = new HashSet<>();
    for (int column : Stream.of(targets, weights, ignored).flatMap(List::stream).toList()) {
      UsageException.require(
          seen.add(column),
          "column " + (column + 1) + " can be only one of the target, the weights and ignored");
    }
  }

  public int features() {
    return width - targets.size() - weights.size() - ignored.size();
  }

  /** Returns the layout for files that are only scored, where weights play no part. */
  public ColumnLayout withoutWeights() {
    return new ColumnLayout(width, targets, List.of(), join(weights, ignored));
  }

  /** Returns the layout for when the targets are not needed, and may hold anything. */
  public ColumnLayout ignoringTargets() {
    return new ColumnLayout(width, List.of(), weights, join(targets, ignored));
  }

  static List<Integer> join(List<Integer> first, List<Integer> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  public Map<String, String> metadata() {
    return Map.of(
        WIDTH_KEY, Integer.toString(width),
        TARGETS_KEY, format(targets),
        IGNORED_KEY, format(join(weights, ignored)));
  }

  /** Returns the layout that a model was trained on; only features if it does not say. */
  public static ColumnLayout of(Model model, Path modelFile) throws IOException {
    Map<String, String> saved = model.metadata();
    try {
      int width = Integer.parseInt(saved.getOrDefault(WIDTH_KEY, "" + model.columns()));
      ColumnLayout layout =
          new ColumnLayout(
              width, saved(saved, TARGETS_KEY, width), List.of(), saved(saved, IGNORED_KEY, width));
      layout.requireDistinctRoles();
      UsageException.require(layout.features() == model.columns(), "the widths differ");
      return layout;
    } catch (UsageException | NumberFormatException e) {
      throw new IOException(modelFile + ": its list of columns is damaged: " + e.getMessage(), e);
    }
  }

  private static List<Integer> saved(Map<String, String> metadata, String key, int width) {
    String text = metadata.getOrDefault(key, "");
    return text.isEmpty() ? List.of() : parse(key, text, width);
  }

  /**
   * Returns the layout of a file to be scored. It may have every column that training saw, all but
   * the targets, or only the features; the width tells which.
   */
  public ColumnLayout matching(Path file, int fileWidth) throws IOException {
    ColumnLayout full = withoutWeights();
    if (fileWidth == width) {
      return full;
    }
    if (fileWidth == features()) {
      return new ColumnLayout(fileWidth, List.of(), List.of(), List.of());
    }
    if (fileWidth == width - targets.size()) {
      List<Integer> shifted =
          full.ignored.stream()
              .map(column -> column - (int) targets.stream().filter(t -> t < column).count())
              .toList();
      return new ColumnLayout(fileWidth, List.of(), List.of(), shifted);
    }
    throw new IOException(
        "%s: has %s, but the model takes %s%s"
            .formatted(
                file,
                Numbers.count(fileWidth, "column"),
                features(),
                width == features() ? "" : ", or all " + width + " of its training file"));
  }
}

package io.lowspan.formats.internal.table;

import static java.util.stream.Collectors.joining;

import io.lowspan.formats.Missing;
import io.lowspan.formats.internal.text.Numerals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** A schema as entries of a model's metadata. Columns count from 1 there. */
public final class SchemaEntries {
  private static final String WIDTH = "file.columns";
  private static final String TARGETS = "target.columns";
  private static final String WORD_TARGETS = "target.words";
  private static final String IGNORED = "ignored.columns";
  private static final String MISSING = "missing";
  private static final String MISSING_WORD = "missing.word.";
  private static final String INDEX_BASE = "index.base";
  private static final Pattern COLUMN_KEY =
      Pattern.compile("column\\.\\d+\\.(name|mean|category\\.\\d+)|missing\\.word\\.\\d+");

  private SchemaEntries() {}

  /** Returns the entries with any schema in them replaced by this one. */
  public static Map<String, String> write(Schema schema, Map<String, String> others) {
    Map<String, String> entries = new HashMap<>(others);
    entries.keySet().removeIf(COLUMN_KEY.asMatchPredicate().or(INDEX_BASE::equals));
    Roles roles = schema.roles();
    entries.put(WIDTH, Integer.toString(roles.width()));
    entries.put(TARGETS, format(roles.targets()));
    entries.put(WORD_TARGETS, Boolean.toString(schema.wordTargets()));
    entries.put(IGNORED, format(Roles.join(roles.weights(), roles.ignored())));
    entries.put(MISSING, schema.missing().name().toLowerCase(Locale.ROOT));
    for (int w = 0; w < schema.missingWords().size(); w++) {
      entries.put(MISSING_WORD + (w + 1), schema.missingWords().get(w));
    }
    if (schema.indexBase() >= 0) {
      entries.put(INDEX_BASE, Integer.toString(schema.indexBase()));
    }
    for (int column = 0; column < schema.names().size(); column++) {
      entries.put(key(column, "name"), schema.names().get(column));
    }
    int[] features = schema.means().isEmpty() ? new int[0] : roles.features();
    for (int k = 0; k < features.length; k++) {
      List<String> words = schema.categories().getOrDefault(features[k], List.of());
      for (int w = 0; w < words.size(); w++) {
        entries.put(key(features[k], "category." + (w + 1)), words.get(w));
      }
      if (words.isEmpty()) {
        entries.put(key(features[k], "mean"), schema.means().get(k).toString());
      }
    }
    return entries;
  }

  /**
   * Returns the schema of a model of this many columns; plain if the entries hold none.
   *
   * @throws IllegalArgumentException if they contradict each other or the model
   */
  public static Schema read(Map<String, String> entries, int modelColumns) {
    int width = Integer.parseInt(entries.getOrDefault(WIDTH, Integer.toString(modelColumns)));
    Roles roles =
        new Roles(
            width, columns(entries, TARGETS, width), List.of(), columns(entries, IGNORED, width));
    require(roles.featureCount() > 0 && roles.featureCount() <= modelColumns, "the widths differ");
    List<String> names = series(entries, column -> key(column, "name"));
    require(names.isEmpty() || names.size() == width, "some columns have no name");
    Map<Integer, List<String>> categories = new TreeMap<>();
    List<Double> means = new ArrayList<>();
    int first = Roles.fileColumn(0, roles.leftOut());
    if (entries.containsKey(key(first, "mean")) || entries.containsKey(key(first, "category.1"))) {
      require(roles.featureCount() <= entries.size(), "some columns have no encoding");
      for (int column : roles.features()) {
        List<String> words = series(entries, w -> key(column, "category." + (w + 1)));
        String mean = entries.getOrDefault(key(column, "mean"), words.isEmpty() ? "" : "0");
        means.add(Numerals.plain(mean));
        require(Double.isFinite(means.getLast()), "a column has no encoding");
        if (!words.isEmpty()) {
          categories.put(column, words);
        }
      }
    }
    int indexBase = Integer.parseInt(entries.getOrDefault(INDEX_BASE, "-1"));
    require(indexBase >= -1 && indexBase <= 1, "the index base is not 0 or 1");
    Schema schema =
        new Schema(
            roles,
            names,
            categories,
            means,
            Boolean.parseBoolean(entries.get(WORD_TARGETS)),
            Missing.valueOf(entries.getOrDefault(MISSING, "refuse").toUpperCase(Locale.ROOT)),
            series(entries, w -> MISSING_WORD + (w + 1)),
            indexBase);
    require(schema.features() == modelColumns, "the widths differ");
    return schema;
  }

  private static String key(int column, String part) {
    return "column." + (column + 1) + "." + part;
  }

  private static List<String> series(Map<String, String> entries, IntFunction<String> keys) {
    List<String> values = new ArrayList<>();
    for (String value; (value = entries.get(keys.apply(values.size()))) != null; ) {
      values.add(value);
    }
    return List.copyOf(values);
  }

  private static String format(List<Integer> columns) {
    return columns.stream().map(column -> Integer.toString(column + 1)).collect(joining(","));
  }

  private static List<Integer> columns(Map<String, String> entries, String key, int width) {
    String text = entries.getOrDefault(key, "");
    List<Integer> columns =
        Arrays.stream(text.isEmpty() ? new String[0] : text.split(",", -1))
            .map(number -> Integer.parseInt(number) - 1)
            .toList();
    require(columns.stream().allMatch(j -> j >= 0 && j < width), key + " is out of range");
    return columns;
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}

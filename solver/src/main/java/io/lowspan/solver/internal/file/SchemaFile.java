package io.lowspan.solver.internal.file;

import static java.util.stream.Collectors.joining;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Column;
import io.lowspan.solver.Column.Role;
import io.lowspan.solver.Schema;
import io.lowspan.solver.internal.vector.Checks;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A schema's part of the model file. Columns count from 1 there. */
final class SchemaFile {
  private static final String COLUMN = "schema.column.";

  private SchemaFile() {}

  static void describe(Schema schema, Map<String, Object> values) {
    values.put("schema.columns", schema.columns().size());
    values.put(
        "schema.targets",
        Arrays.stream(schema.columnsOf(Role.TARGET))
            .mapToObj(j -> Integer.toString(j + 1))
            .collect(joining(",")));
    values.put("schema.gaps", Checks.word(schema.gaps()));
    putSeries("schema.missingMarker.", schema.missingMarkers(), values);
    putSeries("schema.realWord.", schema.realWords(), values);
    schema.separator().ifPresent(separator -> values.put("schema.separator", separator));
    schema.decimalMark().ifPresent(mark -> values.put("schema.decimalMark", mark));
    schema.indexBase().ifPresent(base -> values.put("schema.indexBase", base));
    described(schema).forEach((j, column) -> describe(prefix(j), column, values));
  }

  /** Returns the columns that are more than unnamed features of numbers. */
  private static Map<Integer, Column> described(Schema schema) {
    Map<Integer, Column> described = new TreeMap<>();
    Column plain = Schema.builder(1).build().columns().getFirst();
    List<Column> columns = schema.columns();
    for (int j = 0; j < columns.size(); j++) {
      if (!columns.get(j).equals(plain)) {
        described.put(j, columns.get(j));
      }
    }
    return described;
  }

  private static void describe(String prefix, Column column, Map<String, Object> values) {
    values.put(prefix + "name", column.name());
    if (column.role() != Role.FEATURE) {
      values.put(prefix + "role", Checks.word(column.role()));
    }
    if (column.type() != Column.Type.NUMBER) {
      values.put(prefix + "type", Checks.word(column.type()));
    }
    putSeries(prefix + "category.", column.categories(), values);
    column.fill().ifPresent(fill -> values.put(prefix + "fill", fill));
    column.least().ifPresent(least -> values.put(prefix + "least", least));
    column.greatest().ifPresent(greatest -> values.put(prefix + "greatest", greatest));
    column.unit().ifPresent(unit -> values.put(prefix + "unit", unit));
    column.dateOrder().ifPresent(order -> values.put(prefix + "order", Checks.word(order)));
    if (column.type() == Column.Type.DATE) {
      values.put(prefix + "hours", column.hasHours());
    } else if (column.type() == Column.Type.TEXT) {
      values.put(prefix + "buckets", column.termWeights().length);
    }
  }

  private static void putSeries(String prefix, List<String> words, Map<String, Object> values) {
    for (int w = 0; w < words.size(); w++) {
      values.put(prefix + (w + 1), words.get(w));
    }
  }

  static void write(Schema schema, ArchiveWriter archive) throws IOException {
    for (Map.Entry<Integer, Column> entry : described(schema).entrySet()) {
      if (entry.getValue().type() == Column.Type.TEXT) {
        double[] weights = entry.getValue().termWeights();
        archive.array(termsOf(entry.getKey()), List.of(MatrixView.of(weights)), weights.length);
      }
    }
  }

  static Schema read(ModelProperties properties, ArchiveReader archive) throws IOException {
    Schema.Builder schema =
        Schema.builder(properties.whole("schema.columns", 1))
            .gaps(properties.constant("schema.gaps", Schema.Gaps.values()))
            .missingMarkers(properties.series("schema.missingMarker."))
            .realWords(properties.series("schema.realWord."));
    if (properties.has("schema.separator")) {
      schema.separator(character(properties, "schema.separator"));
    }
    if (properties.has("schema.decimalMark")) {
      schema.decimalMark(character(properties, "schema.decimalMark"));
    }
    if (properties.has("schema.indexBase")) {
      schema.indexBase(properties.whole("schema.indexBase", 0));
    }
    // The targets come first, as their order is that of the outputs.
    Set<Integer> columns = new LinkedHashSet<>(properties.columns("schema.targets"));
    for (String key : properties.values().keySet()) {
      if (key.startsWith(COLUMN) && key.endsWith(".name")) {
        columns.add(Integer.parseInt(key.substring(COLUMN.length()).replace(".name", "")) - 1);
      }
    }
    for (int j : columns) {
      schema.column(j, withDetails(typed(j, properties, archive), prefix(j), properties));
    }
    return schema.build();
  }

  private static Column typed(int j, ModelProperties properties, ArchiveReader archive)
      throws IOException {
    String prefix = prefix(j);
    String name = properties.text(prefix + "name");
    if (!properties.has(prefix + "type")) {
      return Column.number(name);
    }
    return switch (properties.constant(prefix + "type", Column.Type.values())) {
      case NUMBER -> Column.number(name);
      case BOOLEAN -> Column.bool(name);
      case CATEGORY -> Column.category(name, properties.series(prefix + "category."));
      case DATE ->
          Column.date(
              name,
              properties.number(prefix + "fill"),
              Boolean.parseBoolean(properties.text(prefix + "hours")));
      case TEXT -> {
        int buckets = properties.whole(prefix + "buckets", 1);
        archive.requireRoom(termsOf(j), Precision.F64, buckets);
        double[] weights = new double[buckets];
        archive.array(termsOf(j), List.of(MatrixView.of(weights)), buckets);
        yield Column.text(name, weights);
      }
    };
  }

  private static Column withDetails(Column typed, String prefix, ModelProperties properties) {
    Column column = typed;
    if (properties.has(prefix + "role")) {
      column = column.withRole(properties.constant(prefix + "role", Role.values()));
    }
    if (properties.has(prefix + "fill")) {
      column = column.withFill(properties.number(prefix + "fill"));
    }
    if (properties.has(prefix + "least")) {
      double greatest = properties.number(prefix + "greatest");
      column = column.withRange(properties.number(prefix + "least"), greatest);
    }
    if (properties.has(prefix + "unit")) {
      column = column.withUnit(character(properties, prefix + "unit"));
    }
    return properties.has(prefix + "order")
        ? column.withDateOrder(properties.constant(prefix + "order", Column.DateOrder.values()))
        : column;
  }

  private static char character(ModelProperties properties, String key) {
    if (properties.text(key).length() != 1) {
      throw new IllegalArgumentException(key + " is not one character");
    }
    return properties.text(key).charAt(0);
  }

  private static String prefix(int column) {
    return COLUMN + (column + 1L) + ".";
  }

  private static String termsOf(int column) {
    return "term_weights_" + (column + 1L) + ".npy";
  }
}

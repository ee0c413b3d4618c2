package io.lowspan.solver;

import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.schema.DeclaredColumn;
import io.lowspan.solver.internal.schema.RawRow;
import io.lowspan.solver.internal.schema.RowEncoder;
import io.lowspan.solver.internal.schema.Words;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Raw rows from a program's own objects or a database, encoded for training with no file. The
 * builder declares each field, and the rows give the categories, means and weights of terms. It
 * owns the features until it is closed.
 */
public final class Records implements AutoCloseable {
  /** Wider than this, and mostly zeros, the features are sparse. */
  private static final int WIDEST_DENSE = 256;

  private record Field(
      String name, Column.Type type, Column.Role role, List<@Nullable Object> values) {}

  private final Allocator memory = new Allocator(MemoryBudget.process(), true);
  private final List<Field> fields;
  private final Schema.Gaps gaps;
  private final Schema schema;
  private final Dataset dataset;

  /** Learns from the rows that have a positive one of these weights. */
  private Records(List<Field> fields, Schema.Gaps gaps, double[] weights) {
    this.fields = fields;
    this.gaps = gaps;
    try {
      Schema.Builder learnt = Schema.builder(fields.size()).gaps(gaps);
      IntStream.range(0, fields.size())
          .forEach(j -> learnt.column(j, learn(fields.get(j), weights)));
      this.schema = learnt.build();
      Dataset data = encode(weights.length).withSchema(schema);
      data = numbers(fields, Column.Role.EXPOSURE).map(data::withExposure).orElse(data);
      this.dataset = numbers(fields, Column.Role.WEIGHT).map(data::withWeights).orElse(data);
    } catch (RuntimeException | Error e) {
      memory.close();
      throw e;
    }
  }

  /** Starts a declaration. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns what the fields became. */
  public Schema schema() {
    return schema;
  }

  /**
   * Returns the rows, to train on while this is open. Its models keep the schema, and each fold of
   * a cross-validation learns its own.
   */
  public Dataset dataset() {
    boolean learntValues =
        gaps == Schema.Gaps.FILL || schema.columnsOf(Column.Type.TEXT).length > 0;
    return dataset.withEncoder(
        (weights, use) -> {
          try (Records fold = new Records(fields, gaps, weights)) {
            use.accept(fold.dataset);
          }
        },
        learntValues);
  }

  /** Frees the features. */
  @Override
  public void close() {
    memory.close();
  }

  private static Column learn(Field field, double[] weights) {
    if (field.role() == Column.Role.FEATURE) {
      return DeclaredColumn.learn(field.name(), field.type(), field.values(), weights);
    }
    return (isNumeric(field)
            ? Column.number(field.name())
            : Column.category(field.name(), List.of()))
        .withRole(field.role());
  }

  private static boolean isNumeric(Field field) {
    return field.values().stream().allMatch(Number.class::isInstance);
  }

  private Dataset encode(int rows) {
    RawRow row = new RawRow(schema);
    List<Field> features =
        fields.stream().filter(field -> field.role() == Column.Role.FEATURE).toList();
    boolean sparse = schema.features() > Math.max(WIDEST_DENSE, 4L * features.size());
    MatrixView dense = memory.matrix(Precision.F64, sparse ? 0 : rows, schema.features());
    try (CsrMatrix.Builder entries = CsrMatrix.builder(Precision.F64, schema.features())) {
      for (int i = 0; i < rows; i++) {
        RowEncoder encoded = encode(features, i, row);
        if (sparse) {
          entries.addRow(encoded.indices(), encoded.values(), encoded.count());
        }
        for (int e = 0; !sparse && e < encoded.count(); e++) {
          dense.set(i, encoded.indices()[e], encoded.values()[e]);
        }
      }
      Field target = having(fields, Column.Role.TARGET).orElseThrow();
      if (isNumeric(target)) {
        double[] labels = numbers(fields, Column.Role.TARGET).orElseThrow();
        return sparse
            ? Dataset.of(memory.adopt(entries.build()), labels)
            : Dataset.of(dense, labels);
      }
      return sparse
          ? Dataset.of(memory.adopt(entries.build()), words(target))
          : Dataset.of(dense, words(target));
    }
  }

  private static RowEncoder encode(List<Field> features, int index, RawRow row) {
    for (int k = 0; k < row.names.size(); k++) {
      row.set(k, k < features.size() ? features.get(k).values().get(index) : Integer.valueOf(1));
    }
    try {
      row.encode();
    } catch (InvalidDataException e) {
      throw new InvalidDataException(
          e.field().orElse(""),
          e.problem().replace("the model was not trained to fill one", "fillGaps was not called"),
          index);
    }
    return row.encoder;
  }

  private static String[] words(Field target) {
    List<String> words = target.values().stream().map(DeclaredColumn::wordOf).toList();
    if (words.contains("")) {
      throw new InvalidDataException(target.name(), "has no label", words.indexOf(""));
    }
    Map<String, String> spellings = DeclaredColumn.spellings(words.stream());
    return words.stream().map(word -> spellings.get(Words.key(word))).toArray(String[]::new);
  }

  private static Optional<Field> having(List<Field> fields, Column.Role role) {
    return fields.stream().filter(field -> field.role() == role).findFirst();
  }

  private static Optional<double[]> numbers(List<Field> fields, Column.Role role) {
    return having(fields, role)
        .map(field ->
            IntStream.range(0, field.values().size())
                .mapToDouble(i -> {
                  if (field.values().get(i) instanceof Number number
                      && Double.isFinite(number.doubleValue())) {
                    return number.doubleValue();
                  }
                  throw new InvalidDataException(field.name(), "must be a finite number", i);
                })
                .toArray());
  }

  /**
   * Declares the fields of the rows. Values are read as {@link Model#predict} reads them. Not
   * thread-safe.
   */
  public static final class Builder {
    private final List<Field> fields = new ArrayList<>();
    private Schema.Gaps gaps = Schema.Gaps.REFUSE;

    private Builder() {}

    /** Declares features of a type. */
    public Builder features(Column.Type type, String... names) {
      Arrays.stream(names).forEach(name -> add(name, type, Column.Role.FEATURE));
      return this;
    }

    /** Declares the field to predict: numbers, or any other values as classes. */
    public Builder target(String name) {
      return add(name, Column.Type.NUMBER, Column.Role.TARGET);
    }

    /** Declares the field of the rows' {@linkplain Dataset#withWeights weights}. */
    public Builder weight(String name) {
      return add(name, Column.Type.NUMBER, Column.Role.WEIGHT);
    }

    /** Declares the field of the rows' {@linkplain Dataset#withExposure exposure}. */
    public Builder exposure(String name) {
      return add(name, Column.Type.NUMBER, Column.Role.EXPOSURE);
    }

    /**
     * Fills missing features, here and in scoring, where they would be refused: a number with its
     * mean, and a word with a category of its own.
     */
    public Builder fillGaps() {
      gaps = Schema.Gaps.FILL;
      return this;
    }

    private Builder add(String name, Column.Type type, Column.Role role) {
      if (name.isEmpty()
          || fields.stream()
              .anyMatch(field ->
                  field.name().equals(name)
                      || (field.role() == role && role != Column.Role.FEATURE))) {
        throw new IllegalArgumentException(
            "'" + name + "' is empty or declared already, or so is a field in its role");
      }
      fields.add(new Field(name, Objects.requireNonNull(type, "type"), role, List.of()));
      return this;
    }

    /**
     * Reads and encodes the rows. Keys that were not declared are ignored.
     *
     * @throws InvalidDataException with the field and the row, if a value is absent or of the wrong
     *     kind
     */
    public Records read(Iterable<? extends Map<String, ?>> rows) {
      if (having(fields, Column.Role.TARGET).isEmpty()
          || having(fields, Column.Role.FEATURE).isEmpty()) {
        throw new IllegalArgumentException("declare a target and at least one feature");
      }
      List<Field> filled =
          fields.stream()
              .map(field -> new Field(field.name(), field.type(), field.role(), new ArrayList<>()))
              .toList();
      for (Map<String, ?> row : rows) {
        for (Field field : filled) {
          if (!row.containsKey(field.name())) {
            throw new InvalidDataException(field.name(), "is absent", field.values().size());
          }
          field.values().add(row.get(field.name()));
        }
      }
      int count = filled.getFirst().values().size();
      if (count == 0) {
        throw new InvalidDataException("there are no rows", -1, -1);
      }
      double[] weights =
          numbers(filled, Column.Role.WEIGHT).orElseGet(() -> Vectors.filled(count, 1));
      if (Arrays.stream(weights).noneMatch(weight -> weight > 0)) {
        throw new InvalidDataException("no row has a positive weight", -1, -1);
      }
      return new Records(filled, gaps, weights);
    }
  }
}

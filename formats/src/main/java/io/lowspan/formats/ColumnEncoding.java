package io.lowspan.formats;

import io.lowspan.formats.internal.table.Schema;
import io.lowspan.formats.internal.table.SchemaEntries;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * How the columns of a training file became a model's features: their names, the categories of
 * those that hold words, the means that fill missing values, and LIBSVM's index base. Immutable.
 */
public final class ColumnEncoding {
  private final Schema schema;

  ColumnEncoding(Schema schema) {
    this.schema = schema;
  }

  /**
   * Returns the encoding that was {@linkplain #attachTo attached} to a model. Without one, the
   * model takes unnamed columns of numbers.
   *
   * @throws IOException if it is damaged
   */
  public static ColumnEncoding of(Model model) throws IOException {
    try {
      return new ColumnEncoding(SchemaEntries.read(model.metadata(), model.columns()));
    } catch (IllegalArgumentException e) {
      throw new IOException("the model's list of columns is damaged: " + e.getMessage(), e);
    }
  }

  /**
   * Returns the model with this encoding in its metadata, to be saved with it.
   *
   * @throws IllegalArgumentException if the model takes another number of features
   */
  public Model attachTo(Model model) {
    if (model.columns() != schema.features()) {
      throw new IllegalArgumentException(
          "the model takes " + model.columns() + " features, not " + schema.features());
    }
    return model.withMetadata(SchemaEntries.write(schema, model.metadata()));
  }

  /** Returns a feature's name, such as {@code area}, {@code town=Ely} or {@code column 3}. */
  public String featureName(int feature) {
    Objects.checkIndex(feature, schema.features());
    return schema.featureName(feature);
  }

  /** Returns the names of the columns that held the targets. */
  public List<String> targetNames() {
    return schema.roles().targets().stream().map(schema::name).toList();
  }

  /**
   * Returns each column of words, in order, with its sorted categories. Each is one feature, which
   * is 1 or 0. The empty word stands for a missing value.
   */
  public Map<String, List<String>> categories() {
    Map<String, List<String>> named = new LinkedHashMap<>();
    schema.categories().forEach((column, words) -> named.put(schema.name(column), words));
    return Collections.unmodifiableMap(named);
  }

  Schema schema() {
    return schema;
  }
}

package io.lowspan.formats.internal.table;

import io.lowspan.formats.Missing;
import java.util.List;
import java.util.Map;

/**
 * How a training file's columns became a model's features.
 *
 * @param names every column's, or none
 * @param categories by column, for those that are one-hot encoded; "" stands for a missing value
 * @param means of each feature column, or none if the format cannot lack values
 * @param indexBase of a LIBSVM file; otherwise -1
 */
public record Schema(
    Roles roles,
    List<String> names,
    Map<Integer, List<String>> categories,
    List<Double> means,
    boolean wordTargets,
    Missing missing,
    List<String> missingWords,
    int indexBase) {

  /** Returns the schema of unnamed columns of numbers. */
  public static Schema plain(Roles roles, int indexBase) {
    return new Schema(
        roles, List.of(), Map.of(), List.of(), false, Missing.REFUSE, List.of(), indexBase);
  }

  /** Returns the number of features after encoding. */
  public long features() {
    return roles.featureCount()
        + categories.values().stream().mapToLong(words -> words.size() - 1).sum();
  }

  /** Returns a column's name, or else its number as the file counts it. */
  public String name(int column) {
    if (!names.isEmpty()) {
      return names.get(column);
    }
    return indexBase < 0 ? "column " + (column + 1) : "index " + (column + indexBase);
  }

  /** Returns an encoded feature's name, such as {@code area} or {@code town=Ely}. */
  public String featureName(int feature) {
    if (categories.isEmpty()) {
      return name(Roles.fileColumn(feature, roles.leftOut()));
    }
    int rest = feature;
    for (int column : roles.features()) {
      List<String> words = categories.get(column);
      if (rest < (words == null ? 1 : words.size())) {
        return name(column) + (words == null ? "" : "=" + words.get(rest));
      }
      rest -= words == null ? 1 : words.size();
    }
    throw new IndexOutOfBoundsException(feature);
  }
}

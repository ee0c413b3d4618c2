package io.lowspan.solver.internal.labels;

import io.lowspan.solver.Column;
import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.Schema;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.data.SparseBlock;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.BitSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a data set holds. It has an offset for each row, or none. */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record TrainingData(
    RowBlock features,
    Labels labels,
    double[] weights,
    double[] offsets,
    @Nullable Schema schema,
    @Nullable Encoding encoding) {
  private static final double LARGEST_OFFSET = 100;

  /** A way to encode the rows again, learning only from those of positive weight. */
  public record Encoding(
      BiConsumer<double[], Consumer<TrainingData>> encoder, boolean changesValues) {}

  public TrainingData {
    requireNotEmpty(features);
    requireOnePerRow(features, labels.rows(), "labels");
  }

  public TrainingData withWeights(double[] weights) {
    double[] copy = weights.clone();
    requireOnePerRow(features, copy.length, "weights");
    for (int i = 0; i < copy.length; i++) {
      if (!(copy[i] >= 0 && copy[i] < Double.POSITIVE_INFINITY)) {
        throw new InvalidDataException(
            "weights must be finite and not negative, but one is " + copy[i], i, -1);
      }
    }
    double total = Vectors.sum(copy);
    if (!(total >= 1e-100 && total <= 1e100)) {
      throw new InvalidDataException(
          "the weights cannot be used, because they sum to " + total, -1, -1);
    }
    return new TrainingData(features, labels, copy, offsets, schema, encoding);
  }

  public TrainingData withOffsets(double[] offsets) {
    double[] copy = offsets.clone();
    requireOnePerRow(features, copy.length, "offsets");
    for (int i = 0; i < copy.length; i++) {
      requireOffset(copy[i], i);
    }
    return new TrainingData(features, labels, weights, copy, schema, encoding);
  }

  /** The row may be -1. */
  public static void requireOffset(double offset, int row) {
    if (!(Math.abs(offset) <= LARGEST_OFFSET)) {
      throw new InvalidDataException(
          "an offset is a logarithm and must be from -100 to 100, but one is " + offset, row, -1);
    }
  }

  public TrainingData withExposure(double[] exposure) {
    double[] logarithms = new double[exposure.length];
    for (int i = 0; i < exposure.length; i++) {
      if (!(exposure[i] >= 1e-40 && exposure[i] <= 1e40)) {
        throw new InvalidDataException(
            "exposure", "must be positive, from 1e-40 to 1e40, but is " + exposure[i], i);
      }
      logarithms[i] = StrictMath.log(exposure[i]);
    }
    return withOffsets(logarithms);
  }

  /** Returns other features and labels of these rows, with these weights and offsets. */
  public TrainingData lendingRowsTo(TrainingData other) {
    return new TrainingData(
        other.features, other.labels, weights, offsets, other.schema, other.encoding);
  }

  public TrainingData withClassNames(String[] names) {
    requireOnePerRow(features, names.length, "names of classes");
    return new TrainingData(features, labels.named(names), weights, offsets, schema, encoding);
  }

  public TrainingData withSchema(Schema schema) {
    if (schema.features() != features.columns()) {
      throw new IllegalArgumentException(
          "the data has " + features.columns() + " features, and the schema " + schema.features());
    }
    RowBlock described =
        features instanceof SparseBlock sparse ? sparse.withShares(textFeatures(schema)) : features;
    return new TrainingData(described, labels, weights, offsets, schema, encoding);
  }

  public static void requireNotEmpty(RowBlock features) {
    if (features.rows() == 0 || features.columns() == 0) {
      throw new InvalidDataException(
          "there is nothing to fit in %d rows of %d features"
              .formatted(features.rows(), features.columns()),
          -1,
          -1);
    }
  }

  /** Returns the features of text, whose weights against each other scaling would undo. */
  private static BitSet textFeatures(Schema schema) {
    BitSet text = new BitSet();
    if (!schema.isNumeric()) {
      int first = 0;
      for (Column column : schema.columns()) {
        text.set(first, first + column.features(), column.type() == Column.Type.TEXT);
        first += column.features();
      }
    }
    return text;
  }

  private static void requireOnePerRow(RowBlock features, int count, String what) {
    if (count != features.rows()) {
      throw new InvalidDataException(
          "there are " + features.rows() + " rows of features but " + count + " " + what, -1, -1);
    }
  }
}

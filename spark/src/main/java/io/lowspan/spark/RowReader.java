package io.lowspan.spark;

import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.Loss;
import io.lowspan.solver.internal.shard.Feed;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * Reads and checks the rows of a partition.
 *
 * @param weightCol empty if every row weighs 1
 * @param largestFeature the largest magnitude that the shards can hold
 */
record RowReader(
    String featuresCol,
    String labelCol,
    String weightCol,
    String offsetCol,
    Labels labels,
    double largestFeature)
    implements Serializable {
  /**
   * Keeps a target that is given to a classifier from sending a class for each row to the driver.
   */
  private static final int MOST_CLASSES = 10_000;

  /** The labels that a loss takes. */
  enum Labels {
    CLASSES,
    NUMBERS;

    static Labels of(Loss loss) {
      if (loss.isClassification()) {
        return CLASSES;
      }
      return NUMBERS;
    }
  }

  /** Returns the rows that {@link #read} takes. */
  JavaRDD<Row> select(Dataset<?> data) {
    Column weight = weightCol.isEmpty() ? functions.lit(1.0) : functions.col(weightCol);
    return data.select(
            functions.col(featuresCol),
            functions.col(labelCol).cast(DataTypes.DoubleType),
            weight.cast(DataTypes.DoubleType),
            (offsetCol.isEmpty() ? functions.lit(0.0) : functions.col(offsetCol))
                .cast(DataTypes.DoubleType))
        .javaRDD();
  }

  void read(int partition, Iterator<Row> rows, Feed.Sink sink) {
    int width = 0;
    for (long number = 0; rows.hasNext(); number++) {
      Row row = rows.next();
      try {
        Vector features = features(row, width);
        width = features.size();
        double[] values = Columns.valuesOf(features, featuresCol, largestFeature);
        sink.add(
            label(row),
            weight(row),
            number(row, 3, offsetCol),
            width,
            Columns.indicesOf(features),
            values);
      } catch (InvalidDataException e) {
        throw new InvalidDataException(
            "%s (row %d of partition %d, counting from 0)"
                .formatted(e.problem(), number, partition),
            -1,
            -1);
      }
    }
  }

  /** The width is 0 for the first row. */
  private Vector features(Row row, int width) {
    if (row.isNullAt(0)) {
      throw Columns.holds(featuresCol, "a null");
    }
    Vector features = row.getAs(0);
    if (features.size() == 0) {
      throw Columns.holds(featuresCol, "a vector of size 0");
    }
    if (width > 0 && features.size() != width) {
      throw Columns.holds(
          featuresCol, "vectors of different sizes: " + width + " and " + features.size());
    }
    return features;
  }

  private double label(Row row) {
    double label = number(row, 1, labelCol);
    if (labels == Labels.CLASSES
        && !(label >= 0 && label < MOST_CLASSES && label == Math.rint(label))) {
      throw Columns.holds(
          labelCol, label + ", but classes are whole numbers from 0 to " + (MOST_CLASSES - 1));
    }
    return label;
  }

  private double weight(Row row) {
    double weight = number(row, 2, weightCol);
    if (weight < 0) {
      throw Columns.holds(weightCol, weight + ", but weights cannot be negative");
    }
    return weight;
  }

  private static double number(Row row, int field, String column) {
    if (row.isNullAt(field)) {
      throw Columns.holds(column, "a null");
    }
    double value = row.getDouble(field);
    if (!Double.isFinite(value)) {
      throw Columns.holds(column, Double.toString(value));
    }
    return value;
  }
}

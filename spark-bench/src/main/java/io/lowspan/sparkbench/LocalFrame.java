package io.lowspan.sparkbench;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Caches the digits as a DataFrame, in local mode. */
final class LocalFrame {
  /** Tasks read the rows from here, as a closure would send each of them a copy. */
  private static volatile @Nullable Digits source;

  private LocalFrame() {}

  static Dataset<Row> of(SparkSession session, Digits data, int partitions) {
    source = data;
    List<Integer> numbers = IntStream.range(0, data.labels().length).boxed().toList();
    Dataset<Row> frame =
        session.createDataFrame(
            JavaSparkContext.fromSparkContext(session.sparkContext())
                .parallelize(numbers, partitions)
                .map(LocalFrame::row),
            new StructType()
                .add("label", DataTypes.DoubleType)
                .add("features", SQLDataTypes.VectorType()));
    frame.cache().count();
    return frame;
  }

  private static Row row(int number) {
    Digits data = Objects.requireNonNull(source);
    return RowFactory.create(
        (double) data.labels()[number], Vectors.dense(data.features()[number]));
  }
}

package io.lowspan.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Model;
import io.lowspan.solver.Trainer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Seeded rows with labels and weights, for Spark and for one machine. */
final class Sample {
  static final StructType SCHEMA =
      new StructType()
          .add("features", SQLDataTypes.VectorType())
          .add("label", DataTypes.DoubleType)
          .add("weight", DataTypes.DoubleType);

  final double[][] rows;
  final double[] labels;
  final double[] weights;

  /** With no classes the labels are counts, which every regression loss takes. */
  Sample(int count, int columns, double density, int classes) {
    Random random = new Random(count + columns);
    rows = new double[count][columns];
    labels = new double[count];
    weights = random.doubles(count, 0.5, 2).toArray();
    for (int i = 0; i < count; i++) {
      double[] row = rows[i];
      Arrays.setAll(
          row,
          j -> random.nextDouble() < density ? (random.nextGaussian() + 0.5) / (1 + j % 3) : 0);
      double score = row[0] - 2 * row[1] + row[columns - 1] + 0.5 * random.nextGaussian();
      labels[i] = Math.clamp(Math.floor(score + 1), 0, classes == 0 ? 100 : classes - 1);
    }
  }

  /** Two of the four partitions are empty. Each vector is dense or sparse, whichever is smaller. */
  JavaRDD<Row> rdd(SparkSession session) {
    List<Row> all = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      all.add(RowFactory.create(vector(i), labels[i], weights[i]));
    }
    List<List<Row>> parts = // Kryo cannot rebuild immutable lists.
        List.of(
            new ArrayList<>(),
            new ArrayList<>(all.subList(0, rows.length / 3)),
            new ArrayList<>(),
            new ArrayList<>(all.subList(rows.length / 3, rows.length)));
    return JavaSparkContext.fromSparkContext(session.sparkContext())
        .parallelize(parts, 4)
        .flatMap(List::iterator);
  }

  Dataset<Row> frame() {
    return Sessions.local().createDataFrame(rdd(Sessions.local()), SCHEMA);
  }

  Vector vector(int row) {
    return Vectors.dense(rows[row]).compressed();
  }

  Model fitOnOneMachine(Trainer.Builder trainer) {
    double[] values = Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    MatrixView matrix = MatrixView.of(values, rows.length, rows[0].length);
    return trainer
        .build()
        .fit(io.lowspan.solver.Dataset.of(matrix, labels).withWeights(weights))
        .model();
  }

  /** Two fits of one problem, without scaling, can differ by no more than their bounds. */
  static void assertAgree(Model one, Model other) {
    assertThat(one.report().converged()).isTrue();
    assertThat(one.classes()).isEqualTo(other.classes());
    for (int c = 0; c < other.outputs(); c++) {
      assertThat(distance(one.coefficients(c), other.coefficients(c)))
          .isLessThanOrEqualTo(
              one.report().absoluteErrorBound() + other.report().absoluteErrorBound());
    }
  }

  static double distance(double[] x, double[] y) {
    return Math.sqrt(Vectors.sqdist(Vectors.dense(x), Vectors.dense(y)));
  }

  /** Returns rows as {@link RowReader#select} gives them, with an offset of 0. */
  static JavaRDD<Row> selected(JavaRDD<Row> rows) {
    return rows.map(row -> RowFactory.create(row.get(0), row.get(1), row.get(2), 0.0));
  }
}

package io.lowspan.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.solver.Loss;
import io.lowspan.solver.Trainer;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;

/** Spark in a JVM without the vector module. */
final class PlainKernelsTest {
  /** Fits a line through two points. It leaves out Spark SQL, which is slow to start. */
  static final class Application {
    private Application() {}

    static void main() {
      try (JavaSparkContext context = new JavaSparkContext(Sessions.conf("local[1]"))) {
        JavaRDD<Row> rows =
            context
                .parallelize(List.of(-1.0, 1.0))
                .map(x -> RowFactory.create(Vectors.dense(x), 3 * x, 1.0, 0.0));
        RowReader reader = new RowReader("x", "y", "w", "", RowReader.Labels.NUMBERS, 1);
        Trainer trainer = Trainer.builder(Loss.squared()).lambda(0.5).build();
        double slope =
            trainer.fitOn(new SparkCluster(rows, reader), false).model().coefficients(0)[0];
        System.out.println("the slope is " + (float) slope);
      }
    }
  }

  @Test
  void anExecutorWithoutTheVectorModuleIsReportedOnceWithTheSetting() throws Exception {
    assertThat(ChildJvm.run(System.getProperty("java.class.path"), Application.class))
        .containsOnlyOnce(
            "more slowly on an executor: the Vector API is missing; start Java with --add-modules jdk.incubator.vector")
        .contains("spark.executor.extraJavaOptions", "the slope is 2.0");
  }
}

package io.lowspan.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.kernels.Backend;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Progress;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import scala.Tuple2;

/** Two executor JVMs on loopback, with Kryo. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(300)
final class ExecutorsTest {
  private static final Sample SAMPLE = new Sample(600, 30, 1, 2);
  private static final double LAMBDA = 0.02;

  private static SparkSession session;

  @BeforeAll
  static void start() throws IOException {
    Files.createDirectories(Path.of(System.getenv("SPARK_HOME"), "jars"));
    session =
        Sessions.alone(
            Sessions.conf("local-cluster[2,1,1024]")
                .set("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .set("spark.executor.extraJavaOptions", "-XX:+UseSerialGC")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.cores.max", "2")
                .set("spark.scheduler.minRegisteredResourcesRatio", "1")
                .set("spark.scheduler.maxRegisteredResourcesWaitingTime", "120s"));
  }

  @AfterAll
  static void stop() {
    session.stop();
  }

  private static LowspanClassifier estimator() {
    return new LowspanClassifier()
        .setRegParam(LAMBDA)
        .setWeightCol("weight")
        .setStandardization(false)
        .setTol(1e-6)
        .setSketchSize(8);
  }

  private static Model onOneMachine() {
    return SAMPLE.fitOnOneMachine(Trainer.builder(Loss.logistic()).lambda(LAMBDA).tolerance(1e-8));
  }

  /** Returns the native bytes that each executor holds, by its process id. */
  private static Map<Long, Long> nativeBytes() {
    return JavaSparkContext.fromSparkContext(session.sparkContext())
        .parallelize(Collections.nCopies(2, 0), 2)
        .mapToPair(_ -> {
          Backend.current().requireSimd();
          // Half of Spark's least overhead, whatever the host has.
          assertThat(ExecutorBudget.current().limitBytes()).isEqualTo(192L << 20);
          return new Tuple2<>(ProcessHandle.current().pid(), ExecutorBudget.current().usedBytes());
        })
        .collectAsMap();
  }

  /** Counts the reads of partitions. */
  private static Dataset<Row> frame(LongAccumulator reads) {
    JavaRDD<Row> rows =
        SAMPLE
            .rdd(session)
            .mapPartitions(partition -> {
              reads.add(1);
              return partition;
            });
    return session.createDataFrame(rows, Sample.SCHEMA);
  }

  @Test
  @Order(1)
  void theyMatchOneMachineAndMllibReadTheDataOnceAndFreeTheirMemory() {
    LongAccumulator reads = session.sparkContext().longAccumulator();
    Dataset<Row> frame = frame(reads);
    Model model = estimator().fit(frame).model();
    assertThat(reads.sum()).isEqualTo(4);
    assertThat(nativeBytes().values()).containsExactly(0L, 0L);
    Sample.assertAgree(model, onOneMachine());

    LogisticRegression mllib =
        new LogisticRegression()
            .setRegParam(LAMBDA)
            .setWeightCol("weight")
            .setStandardization(false)
            .setTol(1e-14);
    assertThat(Sample.distance(model.coefficients(0), mllib.fit(frame).coefficients().toArray()))
        .isLessThanOrEqualTo(model.report().absoluteErrorBound() + 1e-6);
  }

  @Test
  @Order(2)
  void killingOneInMidFitEndsInTheSameModel() {
    // Spark may put all the rows on one executor, so the victim is one that has read some.
    CollectionAccumulator<Long> readers = session.sparkContext().collectionAccumulator();
    JavaRDD<Row> rows =
        SAMPLE
            .rdd(session)
            .mapPartitions(partition -> {
              if (partition.hasNext()) {
                readers.add(ProcessHandle.current().pid());
              }
              return partition;
            });
    Trainer trainer =
        Trainer.builder(Loss.logistic())
            .lambda(LAMBDA)
            .tolerance(1e-6)
            .sketch(Sketch.auto().withSize(8))
            .listener(progress -> {
              if (progress.phase() == Progress.Phase.SOLVE && progress.round() == 2) {
                kill(readers.value().getFirst());
              }
            })
            .build();
    RowReader reader =
        new RowReader("x", "y", "w", "", RowReader.Labels.of(Loss.logistic()), Double.MAX_VALUE);
    try (SparkCluster cluster = new SparkCluster(Sample.selected(rows), reader)) {
      Model model = trainer.fitOn(cluster, false).model();
      assertThat(readers.value()).as("a lost partition was read again").hasSizeGreaterThan(2);
      Sample.assertAgree(model, onOneMachine());
    }
  }

  private static void kill(long executor) {
    ProcessHandle.current()
        .descendants()
        .filter(own -> own.pid() == executor)
        .forEach(process -> {
          process.destroyForcibly();
          process.onExit().join();
        });
  }
}

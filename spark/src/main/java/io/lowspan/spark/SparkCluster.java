package io.lowspan.spark;

import io.lowspan.solver.internal.shard.Answer;
import io.lowspan.solver.internal.shard.Cluster;
import io.lowspan.solver.internal.shard.Reply;
import io.lowspan.solver.internal.shard.Request;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Function1;

/**
 * Runs a fit's requests as Spark jobs. Every job starts from the same cached slots, so lineage does
 * not grow, and only one that builds shards depends on the user's data.
 */
final class SparkCluster implements Cluster, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SparkCluster.class);

  /** A smaller request rides in the task, which Spark broadcasts anyway and warns of from 1 MiB. */
  private static final int BROADCAST_FROM_BYTES = 1 << 19;

  /** The most that one machine takes in when replies are added up. Each level costs a stage. */
  private static final long GATHERED_BYTES = 256 << 20;

  private static final int DEEPEST_TREE = 8;

  /** After this many jobs without an answer, tasks stop waiting for their slots' executors. */
  private static final int PATIENCE = 3;

  private final JavaSparkContext context;
  private final JavaRDD<Row> rows;
  private final RowReader reader;
  private final long gatheredBytes;
  private final JavaRDD<CachedSlot> slots;
  private final Set<String> reported = new HashSet<>();
  private int fruitlessJobs;

  SparkCluster(JavaRDD<Row> rows, RowReader reader) {
    this(rows, reader, GATHERED_BYTES);
  }

  SparkCluster(JavaRDD<Row> rows, RowReader reader, long gatheredBytes) {
    this.gatheredBytes = gatheredBytes;
    this.context = JavaSparkContext.fromSparkContext(rows.context());
    this.rows = rows;
    this.reader = reader;
    List<Integer> numbers = IntStream.range(0, rows.getNumPartitions()).boxed().toList();
    this.slots =
        context
            .parallelize(numbers, Math.max(1, numbers.size()))
            .map(CachedSlot::new)
            .setName("lowspan shards")
            .persist(StorageLevel.MEMORY_ONLY());
  }

  @Override
  public int partitions() {
    return rows.getNumPartitions();
  }

  @Override
  public int cores() {
    return context.defaultParallelism();
  }

  @Override
  public String featuresName() {
    return Columns.named(reader.featuresCol());
  }

  @Override
  public <T extends Answer<T>> Reply<T> ask(Request<T> request, BitSet partitions) {
    byte[] packed = Wire.pack(request);
    if (packed.length < BROADCAST_FROM_BYTES) {
      return run(request, () -> packed, partitions);
    }
    Broadcast<byte[]> broadcast = context.broadcast(packed);
    try {
      return run(request, broadcast::value, partitions);
    } finally {
      broadcast.destroy();
    }
  }

  /** Returns once the executors have freed their shards, so that the next fit has the room. */
  @Override
  public void close() {
    if (!context.sc().isStopped()) {
      slots.unpersist(true);
    }
  }

  /** Returns the fewest levels at which no machine takes in too much. */
  static int treeDepth(int replies, long replyBytes, long gatheredBytes) {
    int depth = 1;
    while (depth < DEEPEST_TREE
        && Math.pow(replies, 1.0 / depth)
            > Math.max(2, (double) gatheredBytes / (double) replyBytes)) {
      depth++;
    }
    return depth;
  }

  private <T extends Answer<T>> Reply<T> run(
      Request<T> request, Function0<byte[]> packed, BitSet partitions) {
    ShardTask task = new ShardTask(packed, reader, slots.id(), fruitlessJobs >= PATIENCE);
    JavaRDD<byte[]> replies =
        request.builds()
            ? slots.zipPartitions(rows, task::run)
            : slots.mapPartitions(slot -> task.run(slot, Collections.emptyIterator()));
    Function1<Object, Object> asked =
        (Function1<Object, Object> & Serializable) partition -> partitions.get((Integer) partition);
    Reply<T> reply =
        Wire.unpack(
            replies
                .wrapRDD(PartitionPruningRDD.create(replies.rdd(), asked))
                .treeReduce(
                    SparkCluster::<T>add,
                    treeDepth(partitions.cardinality(), request.replyBytes(), gatheredBytes)));
    fruitlessJobs = reply.hasAnswer() ? 0 : fruitlessJobs + 1;
    reply.obstacles().stream().filter(reported::add).forEach(this::warnOfPlainKernels);
    return reply;
  }

  private static <T extends Answer<T>> byte[] add(byte[] first, byte[] second) {
    Reply<T> sum = Wire.unpack(first);
    return Wire.pack(sum.plus(Wire.unpack(second)));
  }

  private void warnOfPlainKernels(String reason) {
    LOG.warn(
        "lowspan runs several times more slowly on an executor: {}. Give Java options in"
            + " spark.executor.extraJavaOptions, or in local mode to the driver.",
        reason);
  }
}

package io.lowspan.solver;

import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.internal.shard.Answer;
import io.lowspan.solver.internal.shard.Cluster;
import io.lowspan.solver.internal.shard.Feed;
import io.lowspan.solver.internal.shard.Reply;
import io.lowspan.solver.internal.shard.Request;
import io.lowspan.solver.internal.shard.Slot;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A cluster in this thread, whose messages are serialised and whose slots a test can empty. */
final class SimulatedCluster implements Cluster {
  final List<Slot> slots = new ArrayList<>();

  /** The bytes of each job's request that builds, and of its largest reply. */
  final List<Integer> blueprintBytes = new ArrayList<>();

  int largestReply;
  int jobs;
  int loads;
  double[] offsets = {};
  IntConsumer beforeJob = _ -> {};

  /** Whether every task runs twice, as after a lost result. */
  boolean repeats;

  private final double[][] a;
  private final double[] y;
  private final double[] weights;
  private final int[] ends;

  /** Each partition ends before the row given; an end that repeats makes an empty one. */
  SimulatedCluster(double[][] a, double[] y, double[] weights, int... ends) {
    this.a = a;
    this.y = y;
    this.weights = weights;
    this.ends = ends;
    IntStream.range(0, ends.length).forEach(p -> slots.add(new Slot(p, MemoryBudget.process())));
  }

  Fit fit(Trainer trainer) {
    try {
      return trainer.fitOn(this, false);
    } finally {
      slots.forEach(Slot::close);
    }
  }

  @Override
  public int partitions() {
    return ends.length;
  }

  @Override
  public int cores() {
    return 2;
  }

  @Override
  public String featuresName() {
    return "the matrix";
  }

  @Override
  public <T extends Answer<T>> Reply<T> ask(Request<T> request, BitSet partitions) {
    beforeJob.accept(++jobs);
    byte[] sent = pack(request);
    if (request.builds()) {
      blueprintBytes.add(sent.length);
    }
    Reply<T> sum = new Reply<>();
    for (int p : partitions.stream().toArray()) {
      if (repeats) {
        slots.get(p).serve(unpack(sent, request), sink -> read(p, sink));
      }
      byte[] reply = pack(slots.get(p).serve(unpack(sent, request), sink -> read(p, sink)));
      largestReply = Math.max(largestReply, reply.length);
      sum.plus(unpack(reply, sum));
    }
    return sum;
  }

  /** Gives the rows in another order every time, and those with a zero as sparse ones. */
  private void read(int partition, Feed.Sink sink) {
    int first = partition == 0 ? 0 : ends[partition - 1];
    List<Integer> order = new ArrayList<>(IntStream.range(first, ends[partition]).boxed().toList());
    Collections.shuffle(order, new Random(loads++));
    for (int i : order) {
      double[] row = a[i];
      int[] used = IntStream.range(0, row.length).filter(j -> row[j] != 0).toArray();
      double[] values = Arrays.stream(used).mapToDouble(j -> row[j]).toArray();
      sink.add(
          y[i],
          weights[i],
          offsets.length == 0 ? 0 : offsets[i],
          row.length,
          used.length < row.length ? used : null,
          values);
    }
  }

  private static byte[] pack(Object message) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(message);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
    return bytes.toByteArray();
  }

  @SuppressWarnings("unchecked")
  private static <M> M unpack(byte[] bytes, M like) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (M) like.getClass().cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }
}

package io.lowspan.solver.internal.shard;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.data.Quantiles;
import io.lowspan.solver.internal.data.WeightUnit;
import io.lowspan.solver.internal.labels.TrainingData;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One partition as it was read. Rows of no weight are counted and then dropped. */
final class Intake {
  /** So many labels of a partition give the targets' spread to about 1%. */
  private static final int LABELS_SENT = 256;

  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  final Blocks features;
  final double[] labels;
  final double[] weights;

  /** None if all are 0. */
  final double[] offsets;

  private long fingerprint;
  private long rowsGiven;
  private int width;

  Intake(Feed feed, Storage storage, Allocator memory) {
    Packer packer = new Packer(storage, memory);
    DoubleStream.Builder allLabels = DoubleStream.builder();
    DoubleStream.Builder allWeights = DoubleStream.builder();
    DoubleStream.Builder allOffsets = DoubleStream.builder();
    feed.into((label, weight, offset, size, indices, values) -> {
      rowsGiven++;
      width = size;
      if (weight > 0) {
        packer.add(size, indices, values);
        allLabels.add(label + 0.0); // The sum turns -0.0 into 0.0.
        allWeights.add(weight);
        TrainingData.requireOffset(offset, -1);
        allOffsets.add(offset);
        fingerprint +=
            scramble(hash(label, weight, indices, values) + Double.doubleToRawLongBits(offset));
      }
    });
    features = packer.finish();
    labels = allLabels.build().toArray();
    weights = allWeights.build().toArray();
    double[] given = allOffsets.build().toArray();
    offsets = Arrays.stream(given).allMatch(offset -> offset == 0) ? new double[0] : given;
  }

  /** Returns a hash of the rows that ignores their order, which a shuffle does not keep. */
  long fingerprint() {
    return fingerprint;
  }

  Survey survey(int partition, boolean findClasses, Run run) {
    int rows = labels.length;
    NavigableSet<Double> classes = new TreeSet<>();
    if (findClasses) {
      Arrays.stream(labels).forEach(classes::add);
    }
    Map<Integer, Survey.Partition> partitions = new HashMap<>();
    RowStatistics ofLabels = RowStatistics.EMPTY;
    if (rows > 0) {
      Quantiles thinned = Quantiles.of(labels, weights).thinned(findClasses ? 1 : LABELS_SENT);
      partitions.put(partition, new Survey.Partition(rows, fingerprint, thinned));
      ofLabels = new Blocks(List.of(new DenseBlock(MatrixView.of(labels))), 1).tally(weights, run);
    }
    return new Survey(
        rowsGiven,
        rowsGiven > 0 ? width : Integer.MAX_VALUE,
        width,
        Vectors.dot(weights, weights, 0, rows),
        new WeightUnit(weights),
        features.tally(weights, run),
        ofLabels,
        classes,
        partitions);
  }

  private static long hash(double label, double weight, int @Nullable [] indices, double[] values) {
    long sum = 0;
    for (int e = 0; e < values.length; e++) {
      long place = 2L * (indices == null ? e : indices[e]) + 1;
      sum += scramble(place * scramble(Double.doubleToRawLongBits(values[e])));
    }
    sum = scramble(sum) + Double.doubleToRawLongBits(label);
    return scramble(scramble(scramble(sum) + Double.doubleToRawLongBits(weight)));
  }

  private static long scramble(long bits) {
    return (bits ^ (bits >>> 32)) * GOLDEN;
  }
}

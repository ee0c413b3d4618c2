package io.lowspan.solver.internal.shard;

import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.OffsetColumns;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.features.MappedRows;
import io.lowspan.solver.internal.features.Mapping;
import io.lowspan.solver.internal.loss.Shares;
import io.lowspan.solver.internal.rows.LocalRows;
import io.lowspan.solver.internal.rows.LocalSketchRows;
import io.lowspan.solver.internal.rows.Products;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.rows.SketchRows;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One partition's rows of A and B, with their margins, worked on by the code that serves a single
 * machine. Any thread may use it, one at a time.
 */
final class Shard implements AutoCloseable {
  private final int partition;
  private final Run run;

  /** Holds the rows as they were read, which a feature map frees. */
  private final Allocator inputMemory;

  private final Intake intake;
  private Blocks data;
  private @Nullable SketchRows sketchRows;
  private @Nullable RowSums rows;
  private double relativeWeight = 1;

  Shard(int partition, Feed feed, Storage storage, MemoryBudget budget) {
    this.partition = partition;
    this.inputMemory = new Allocator(budget, true);
    try {
      this.intake = new Intake(feed, storage, inputMemory);
    } catch (Throwable e) { // A feed may throw a checked exception that it does not declare.
      inputMemory.close();
      throw e;
    }
    this.data = intake.features;
    this.run =
        new Run(
            Engine.shared(null, 1, budget),
            new Allocator(budget, true),
            System.nanoTime(),
            Long.MAX_VALUE,
            () -> false,
            Run.Listener.NONE);
  }

  int partition() {
    return partition;
  }

  long fingerprint() {
    return intake.fingerprint();
  }

  Run run() {
    return run;
  }

  Blocks data() {
    return data;
  }

  Survey survey(boolean findClasses) {
    return intake.survey(partition, findClasses, run);
  }

  RowStatistics tally() {
    return data.tally(intake.weights, run);
  }

  /** Replaces the rows with their features. */
  void map(Mapping mapping) {
    List<RowBlock> mapped = new ArrayList<>();
    for (RowBlock block : data.blocks()) {
      // With no limit on their room, the features are stored whole.
      mapped.add((RowBlock) MappedRows.of(block, mapping, Long.MAX_VALUE / 4, run));
    }
    data = new Blocks(mapped, mapping.count());
    inputMemory.close();
  }

  /** Starts every problem at margins of 0, with a B of no columns. */
  void pose(
      Objective objective,
      OffsetColumns offsets,
      Precision precision,
      double totalWeight,
      long totalRows) {
    Shares shares = new Shares(intake.weights, totalWeight);
    double[] weights = shares.values();
    relativeWeight = Vectors.sum(weights) * (double) totalRows / weights.length;
    Products products = new Products(run);
    LocalSketchRows held =
        new LocalSketchRows(
            data,
            offsets,
            intake.weights,
            run.memory().matrix(precision, weights.length, 0),
            products,
            run);
    sketchRows = held;
    rows =
        new LocalRows(held, objective.terms(intake.labels, intake.offsets, shares), products, run);
  }

  /** Returns the mean weight of these rows over that of all rows. */
  double relativeWeight() {
    return relativeWeight;
  }

  SketchRows sketchRows() {
    return Objects.requireNonNull(sketchRows, "no problem has been posed");
  }

  RowSums rows() {
    return Objects.requireNonNull(rows, "no problem has been posed");
  }

  @Override
  public void close() {
    run.close();
    inputMemory.close();
  }
}

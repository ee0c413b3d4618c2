package io.lowspan.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.solver.Loss;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.Trainer;
import org.junit.jupiter.api.Test;

/** How jobs are laid out. */
final class SparkClusterTest {
  @Test
  void repliesTakeAnotherLevelOnlyWhenOneMachineWouldGetTooMuch() {
    assertThat(SparkCluster.treeDepth(400, 320_000, 256 << 20)).isEqualTo(1);
    assertThat(SparkCluster.treeDepth(8000, 320_000, 256 << 20)).isEqualTo(2);
    assertThat(SparkCluster.treeDepth(8000, 8_000_000, 256 << 20)).isEqualTo(3);
  }

  /** Wide rows make large requests, which are broadcast, and replies that are added in a tree. */
  @Test
  void wideRowsInManyPartitionsMatchOneMachine() {
    Sample sample = new Sample(48, 70_000, 1e-3, 0);
    Trainer.Builder trainer = Trainer.builder(Loss.squared()).lambda(10).sketch(Sketch.none());
    RowReader reader = new RowReader("x", "y", "w", "", RowReader.Labels.NUMBERS, Double.MAX_VALUE);
    try (SparkCluster cluster =
        new SparkCluster(
            Sample.selected(sample.rdd(Sessions.local())).repartition(9), reader, 1 << 20)) {
      Sample.assertAgree(
          trainer.build().fitOn(cluster, false).model(), sample.fitOnOneMachine(trainer));
    }
  }
}

package io.lowspan.kernels.internal.leaf;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.memory.Precision;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TilesTest {
  /** Tiles of 2, 4 and 6 rows that only note which of them was asked. */
  private static final class Noting extends Tiles {
    private int last;

    Noting() {
      super(Leaves.of(Precision.F64).tiles().twin(), 2, 1, Double.BYTES, false, 21, 41, 61);
    }

    /** Returns the shape that takes so many rows, or 0 for the twin. */
    int shapeFor(int rows) {
      last = 0;
      try (Arena arena = Arena.ofConfined()) {
        MemorySegment memory = arena.allocate(1024);
        multiply(rows, 2, 1, 1, memory, 0, 8, 8, memory, 256, 16, 0, memory, 512, 16);
      }
      return last;
    }

    @Override
    protected void compute(
        int shape,
        int rows,
        int columns,
        int depth,
        double alpha,
        MemorySegment a,
        long aAt,
        long aRow,
        long aStep,
        MemorySegment b,
        long bAt,
        long bStep,
        double beta,
        MemorySegment c,
        long cAt,
        long cRow) {
      last = shape;
    }
  }

  @AfterEach
  void restore() {
    Gate.openAfter(Long.getLong("lowspan.test.switch", -1));
  }

  @Test
  void anOpenTileIsPreferredToTheTwinWhateverItsHeight() {
    int open = Platform.SIMD ? 41 : 0;
    Noting tiles = new Noting();
    Gate.openAfter(Long.MAX_VALUE);
    assertThat(tiles.shapeFor(2)).isZero();

    Gate.openAfter(0);
    assertThat(tiles.shapeFor(3)).isEqualTo(open);
    Gate.openNoMore();
    assertThat(tiles.shapeFor(2)).isEqualTo(open);
    assertThat(tiles.shapeFor(6)).isEqualTo(open);
  }
}

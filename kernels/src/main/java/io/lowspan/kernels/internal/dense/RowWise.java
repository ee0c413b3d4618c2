package io.lowspan.kernels.internal.dense;

import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/** Operations that treat each row by itself, in bands that stay in cache. */
@SuppressWarnings("NullAway.Init") // Every call sets the fields before its tasks read them.
public final class RowWise implements Engine.Task {
  private static final int TASK_ELEMENTS = 16 << 10;

  private enum Operation {
    ADD,
    GATHER,
    SOFTMAX
  }

  private Operation operation;
  private double alpha;
  private int[] indices = {};
  private Block x;
  private Block y;
  private int taskRows;

  private RowWise() {}

  /** Adds alpha times a row to every row of Y. */
  public static void add(double alpha, Block row, Block y, Engine engine) {
    RowWise job = engine.reusable(RowWise.class, RowWise::new);
    job.alpha = alpha;
    job.runTasks(Operation.ADD, Copy.staged(row, y.precision(), engine.scratch()), y, engine);
  }

  public static void gather(Block x, int[] indices, Block y, Engine engine) {
    RowWise job = engine.reusable(RowWise.class, RowWise::new);
    int[] none = job.indices;
    job.indices = indices;
    try {
      job.runTasks(Operation.GATHER, x, y, engine);
    } finally {
      job.indices = none;
    }
  }

  public static void softmax(Block x, Block y, Engine engine) {
    engine.reusable(RowWise.class, RowWise::new).runTasks(Operation.SOFTMAX, x, y, engine);
  }

  private void runTasks(Operation operation, Block x, Block y, Engine engine) {
    if (y.size() > 0) {
      this.operation = operation;
      this.x = x;
      this.y = y;
      taskRows = Math.max(1, TASK_ELEMENTS / y.columns);
      engine.forEach(Math.ceilDiv(y.rows, taskRows), this, y.size() > 2 * TASK_ELEMENTS);
    }
  }

  @Override
  public void run(int index, Engine worker) {
    Scratch scratch = worker.scratch();
    int top = index * taskRows;
    Block band = scratch.rows(y, top, Math.min(taskRows, y.rows - top));
    switch (operation) {
      case ADD -> addTo(band, scratch);
      case GATHER -> gatherInto(band, top, scratch);
      case SOFTMAX -> softmaxInto(band, top, scratch);
    }
  }

  private void addTo(Block band, Scratch scratch) {
    boolean inPlace = band.offHeap() && band.byRows();
    Block rows = inPlace ? band : Copy.staged(band, band.precision(), scratch);
    for (int i = 0; i < rows.rows; i++) {
      Line.axpby(alpha, x, 0, 1, rows, i, 0, rows.columns);
    }
    if (!inPlace) {
      Copy.copy(rows, band, scratch);
    }
  }

  private void gatherInto(Block band, int top, Scratch scratch) {
    for (int i = 0; i < band.rows; i++) {
      int mark = scratch.mark();
      Copy.copy(scratch.rows(x, indices[top + i], 1), scratch.rows(band, i, 1), scratch);
      scratch.release(mark);
    }
  }

  /** Differences and sums are f64, so that neither large scores nor long rows cost digits. */
  private void softmaxInto(Block band, int top, Scratch scratch) {
    Leaves leaves = Leaves.of(Precision.F64);
    Block rows = scratch.allocateGapless(Precision.F64, band.rows, band.columns);
    Block ones = scratch.allocate(Precision.F64, 1, band.columns);
    Line.fill(1, ones, 0);
    Copy.copy(scratch.rows(x, top, band.rows), rows, scratch);
    for (int i = 0; i < rows.rows; i++) {
      double largest = leaves.loops().max(rows.columns, rows.memory, rows.at(i, 0));
      if (!Double.isFinite(largest)) {
        throw new IllegalArgumentException(
            "row " + (top + i) + " has no softmax: its largest element is " + largest);
      }
      Line.axpby(-largest, ones, 0, 1, rows, i, 0, rows.columns);
    }
    leaves
        .functions()
        .exp(leaves.padded((int) rows.size()), rows.memory, rows.at, rows.memory, rows.at);
    for (int i = 0; i < rows.rows; i++) {
      Line.scale(
          1 / leaves.loops().dot(rows.columns, rows.memory, rows.at(i, 0), ones.memory, ones.at),
          rows,
          i,
          0,
          rows.columns);
    }
    Copy.copy(rows, band, scratch);
  }
}
